"""The one page that a trustee must read: the position, what changed, and what is to be decided."""

from collections.abc import Iterator
from dataclasses import replace

from models import formats
from models.analyses import starter_warning
from models.analyses.bases.role_notes import liability_name, unusual_headline
from models.analyses.claims import earlier_basis, has_pensions, states_provisions
from models.analyses.headline import headlines
from models.analyses.narrative import Answer, Commentary, answers, sentences
from models.analyses.narrative.reconciling import PEOPLE, mortality_first
from models.analyses.summary import summary
from models.analyses.warnings.warning_list import open_for_trustees
from models.engine.expectancy.bridge import predecessor
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.rating.proposal import proposal, same_mortality
from models.engine.valuation.liabilities import funding_level, value
from models.engine.valuation.recovery import funding_basis
from models.result import FEWEST_SHOWN, Column, Figure, Note, Result, Shown, Table
from models.scheme.job import assumption_of
from models.scheme.mortality.notation import labelled_notation
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme

SUMMARY = "Summary"
_STANDS = "Where the scheme stands"
_TOO_FEW = (
    f"The scheme has fewer than {FEWEST_SHOWN} members, so its liability and funding level are personal data and are"
    " left out."
)
_NO_PENSIONS = "The data give no pensions, so this report gives no liability or funding level."
_BEFORE_THE_PROPOSAL = "The contributions above do not allow for the proposal."
_NO_POSITION = (Role.LAST_TIME, Role.HISTORY, Role.ALTERNATIVE)
_TILES, _MOST_GROUPS = 4, 5


def front_page(scheme: Scheme, tables: answers.Tables) -> Result:
    """`tables` are those in the pack, so a section that is left out is not spoken of."""
    job = scheme.job
    valuation = value(scheme, job.headline)
    overall = summary(scheme)
    warnings = [Note(text, True) for text in (starter_warning(scheme), *open_for_trustees(scheme)) if text]
    advice = job.report and job.report.recommendation
    closing = [Commentary(advice, heading="The actuary's recommendation")] if advice else []
    if 0 < valuation.lives < FEWEST_SHOWN:
        return Result(SUMMARY, notes=(Answer(_TOO_FEW, heading=_STANDS), *warnings, *closing))
    proposed = tuple(_side_by_side(scheme)) if "blend" in tables else ()
    if has_money := bool(valuation.liability) and has_pensions(scheme):
        expenses = f", and include {sentences.pounds(valuation.expenses)} for expenses" if valuation.expenses else ""
        basis = f'The figures are on the basis "{job.headline.name}"{expenses}.'
        if states_provisions(job) and not (job.headline.role or job.headline.kind):
            basis += " It is taken as the funding basis."
        needed, cost = answers.contributions_needed(scheme, tables), answers.proposal_cost(scheme, tables)
        is_unfunded = bool(needed and cost and proposed) and funding_basis(job) is job.headline
        passages = {
            _STANDS: sentences.paragraph(answers.standing(scheme), basis, unusual_headline(job)),
            "What has changed, and why": answers.movement(scheme, tables) or _against_basis(scheme),
            "The contributions needed": needed,
            "What is proposed, and what it costs": sentences.paragraph(cost, _BEFORE_THE_PROPOSAL * is_unfunded),
        }
    else:
        passages = {
            _STANDS: answers.standing(scheme) if has_pensions(scheme) else _NO_PENSIONS,
            "Life expectancy": answers.expected_ages(scheme),
            "Deaths": answers.experience(scheme, tables),
            "What is proposed": answers.proposal(scheme, tables),
        }
    lead = (Answer(text, heading=heading) for heading, text in passages.items() if text)
    warnings += [note for note in overall.notes_for(Shown.WORKBOOK) if note.warning]
    blocks = (*(_positions(scheme) if has_money else ()), *proposed)
    return Result(SUMMARY, blocks, _tiles(scheme, overall, has_money), (*lead, *warnings, *closing))


def _tiles(scheme: Scheme, overall: Result, has_money: bool) -> tuple[Figure, ...]:
    """Without their comparisons: today's members on the old basis would be taken for last time's result."""
    liability, *others = (replace(figure, detail="") for figure in overall.figures)
    if not has_money:
        return tuple(figure for figure in others if figure.label.startswith(("Life expectancy", "Members")))
    named = replace(liability, label="Technical provisions") if states_provisions(scheme.job) else liability
    return (named, *others)[:_TILES]


def _positions(scheme: Scheme) -> Iterator[Table]:
    job, assets = scheme.job, scheme.job.scheme.assets
    bases = [each for each in job.current_bases if each is job.headline or job.role_of(each) not in _NO_POSITION]
    if len(bases) < 2:
        return
    money = formats.pounds_for(value(scheme, job.headline).liability)
    rows = [
        {
            "basis": liability_name(job, basis),
            "liability": (liability := value(scheme, basis).liability),
            "surplus": None if assets is None else assets - liability,
            "funding_level": funding_level(scheme, liability),
        }
        for basis in bases
    ]
    columns = [Column("basis", "Basis"), Column("liability", "Liability", money)]
    note = "Figures are rounded, so may not add up exactly."
    if assets is not None:
        columns += [Column("surplus", "Surplus", money), Column("funding_level", "Funding level", formats.PERCENT)]
        note = f"A negative surplus is a deficit. {note}"
    yield Table.of("positions", "The position on each basis", columns, rows, note=note)


def _side_by_side(scheme: Scheme) -> Iterator[Table]:
    job, found = scheme.job, proposal(scheme)
    if found is None or found.problem or same_mortality(job, job.headline, found.basis):
        return
    groups = [group.name for group in job.groups_of(found.basis)]
    note = "Years are life expectancy at 65."
    if len(groups) > _MOST_GROUPS:
        groups = list(dict.fromkeys(main_groups(scheme, found.basis).values()))
        note += " The other groups are in the section on the proposal."
    rows = []
    for group in groups:
        row: dict[str, object] = {"group": group}
        was = predecessor(scheme, found.basis, group, job.headline)
        for key, basis, name in (("current", job.headline, was), ("proposed", found.basis, group)):
            held = assumption_of(basis, name)
            if basis is found.basis and not held.bands:  # to the places that the proposal's own table gives
                held = held.changed(multiplier=round(found.row(group).proposed, 3))
            row[key] = labelled_notation(held, scheme.library)
            row[f"{key}_years"], _ = now_and_later(scheme.mortality(basis, name), job.scheme.valuation_date)
        rows.append(row)
    columns = [Column(key, key.capitalize()) for key in ("group", "current", "proposed")]
    columns += [Column(f"{key}_years", f"Years: {key}", formats.TWO_PLACES) for key in ("current", "proposed")]
    yield Table.of("current_and_proposed", "Current and proposed mortality", columns, rows, note=note)


def _against_basis(scheme: Scheme) -> str:
    if (old := earlier_basis(scheme.job)) is None:
        return ""
    changes = {key: headline.change for key, headline in headlines(scheme).items()}
    years = {who: change for sex, who in PEOPLE.items() if (change := changes.get(sex)) is not None}
    return sentences.against_basis(old.name, years, *mortality_first(scheme, old))
