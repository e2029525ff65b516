"""What did the study's deaths gain or lose the scheme?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import pairwise

from models import formats
from models.analyses import Analysis
from models.analyses.study.study_notes import restating_caveat, study_date_notes
from models.engine.surplus.mortality_gain import Gain, gains
from models.result import FEWEST_SHOWN, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

TITLE = "Mortality gain"
_METHODS = ("summary", "at_own_ages", "on_own_benefits", "life_by_life")
# Each leads from one of the methods to the next.
_STEPS = {"ages": "Spread of ages", "benefits": "Benefit details", "interest": "Interest and timing"}
_KINDS = (("Retired men", "Retired women"), ("Male dependants", "Female dependants"))
_BY_SIZE = "It follows the size of the pensions that ceased, as well as their number."
_DIFFERENCE = (
    "Spread of ages: the summary values all deaths at one average age, but an annuity doesn't fall in a straight line"
    " with age. Benefit details: when pensions are paid, members' own spouse details, guarantees, death grants and"
    " pensions that end. Interest and timing: each release is carried to the valuation date, with any restating of"
    " pensions taken out."
)


def mortality_gain(scheme: Scheme) -> Result:
    job, study = scheme.job, scheme.job.study
    assert study is not None
    basis, found = job.basis(study.basis), gains(scheme, study)
    rows = [
        {"group": group.name, **_totals([gain for gain in found if gain.group == group.name])}
        for group in job.groups_of(basis)
    ]
    total = _totals(found)
    about = (
        f"Pensioners and dependants, {formats.long_date(study.start)} to {formats.long_date(study.end)}, on the basis"
        f' "{basis.name}". A gain means that deaths released more liability than expected. A loss is negative.'
    )
    group, deaths = Column("group", "Group"), Column("deaths", "Deaths", formats.COUNT)
    summary, in_full = _money("summary", "Summary gain"), _money("life_by_life", "Life-by-life gain")
    released = (_money("released", "Released"), Column("expected_release", "Expected release", formats.POUNDS))
    columns = (group, deaths, Column("expected", "Expected", formats.ONE_PLACE), *released, in_full, summary)
    steps = (group, deaths, summary, *(_money(*step) for step in _STEPS.items()), in_full)
    blocks = (
        Table.of("mortality_gain", "Gain by group", columns, rows, note=about),
        Table.of(
            "mortality_gain_difference",
            "Why the two methods differ",
            steps,
            [*rows, {"group": "All", **total}],
            note=_DIFFERENCE,
            total_rows=1,
        ),
        _waterfall(total),
        _summary_figures(found),
        Table.of(
            "mortality_gain_in_all",
            "What the deaths meant for the funding",
            (*columns[1:3], _money("life_by_life", "Gain")),
            [total],
            note=f"{about} {_BY_SIZE} {restating_caveat(scheme, study, 'the gain')}".strip(),
            shown=Shown.WORKBOOK,
        ),
    )
    is_thin = 0 < total["deaths"] < FEWEST_SHOWN
    return Result(TITLE, blocks, () if is_thin else _figures(total), tuple(_notes(scheme, study, total)))


def _money(key: str, label: str) -> Column:
    return Column(key, label, formats.POUNDS, lives="deaths")


def _totals(found: Sequence[Gain]) -> dict[str, float]:
    by_method = [math.fsum(gain.by(method) for gain in found) for method in _METHODS]
    return {
        "deaths": round(sum(gain.actual.deaths for gain in found)),
        "expected": math.fsum(gain.expected.deaths for gain in found),
        "released": math.fsum(gain.actual.life_by_life for gain in found),
        "expected_release": math.fsum(gain.expected.life_by_life for gain in found),
        "chance": 1.96 * math.sqrt(sum(gain.expected.variance for gain in found)),
        "summary": by_method[0],
        "life_by_life": by_method[-1],
        **{step: after - before for step, (before, after) in zip(_STEPS, pairwise(by_method), strict=True)},
    }


def _figures(total: dict[str, float]) -> tuple[Figure, ...]:
    def figure(amount: float, how: str, detail: str) -> Figure:
        return Figure(f"{'Loss' if amount < 0 else 'Gain'}, {how}", abs(amount), formats.POUNDS, detail=detail)

    verdict = "within" if abs(total["life_by_life"]) <= total["chance"] else "outside"
    chance = f"Either way, 19 times in 20. The result is {verdict} this"
    return (
        figure(total["life_by_life"], "life by life", "Carried to the valuation date"),
        figure(total["summary"], "from summary figures", "At average ages, without interest"),
        Figure("Chance alone could give", total["chance"], formats.POUNDS, detail=chance),
    )


def _waterfall(total: dict[str, float]) -> Chart:
    names = {"summary": "Summary gain", **_STEPS, "life_by_life": "Life-by-life gain"}
    columns = (Column("step", "Step"), Column("gain", "Gain", formats.POUNDS))
    rows = [{"step": name, "gain": total[key]} for key, name in names.items()]
    table = Table.of("mortality_gain_steps", "From one method to the other", columns, rows, total_rows=1)
    return Chart(table, "Gain", (Series("gain", Mark.BARS),), Layout.WATERFALL, shown=Shown.SCREEN)


def _summary_figures(found: Sequence[Gain]) -> Table:
    columns = (
        Column("group", "Group"),
        Column("kind", "Lives"),
        Column("side", "Deaths"),
        Column("pension", "B", formats.POUNDS),
        Column("age", "Age", formats.ONE_PLACE),
        Column("annuity", "a", formats.TWO_PLACES),
        Column("reversion", "c", formats.TWO_PLACES),
        Column("spouse_annuity", "s", formats.TWO_PLACES),
        Column("spouse_share", "\N{GREEK SMALL LETTER ALPHA}p", formats.PERCENT),
        Column("summary", "Released", formats.POUNDS),
    )
    rows = [
        {"group": gain.group, "kind": _KINDS[gain.is_dependant][gain.sex], "side": side, **asdict(release)}
        for gain in found
        for side, release in (("Actual", gain.actual), ("Expected", gain.expected))
    ]
    note = (
        "Released is B[a + \N{GREEK SMALL LETTER ALPHA}p(c − s)]. B is the pension that ceased. At the average age,"
        " weighted by pension, a is the continuous annuity, c the reversion to the spouse and s the spouse's own."
    )
    return Table.of("mortality_gain_figures", "The summary figures", columns, rows, note=note, shown=Shown.TO_ACTUARY)


def _notes(scheme: Scheme, study: Study, total: dict[str, float]) -> Iterator[Note]:
    job = scheme.job
    if not total["deaths"]:
        yield Note("No deaths are recorded in the study. If the data leave out the dead, this loss is not real.", True)
    elif caveat := restating_caveat(scheme, study, "the gain"):
        remedy = " Revalue deceased members' pensions on the Experience page." * (not study.restate_to)
        yield Note(caveat + remedy, shown=Shown.TO_ACTUARY)
    # The experience study carries these to the exports.
    for note in study_date_notes(scheme.members, job.scheme.valuation_date, study):
        yield Note(note.text, note.warning, Shown.SCREEN)
    benefits = job.benefits_of(job.basis(study.basis))
    if benefits.increase_month:
        yield Note("Life by life, the next increase is taken to come six months after each death, at the assumed rate.")
    if any(tranche.gmp_age_column for tranche in benefits.tranches):
        yield Note("The mortality gain leaves out step-ups at GMP age that were still to come.")
    if job.basis(study.basis).compensation:
        yield Note("The mortality gain is on the scheme's own benefits, and not on PPF compensation.", True)
    elif benefits.share_under_pension_age < 1:
        yield Note("The mortality gain takes pensions in full, without the reduction under pension age.", True)


ANALYSIS = Analysis(mortality_gain, order=70, page="Surplus", tab=TITLE, applies=lambda s: s.job.study is not None)
