"""What a reader of the proposal must be told."""

from collections.abc import Callable, Iterator

import numpy as np

from calc.dates import DAYS_IN_YEAR
from calc.rating.blend import (
    CURRENT_AS_DEATHS,
    FEWEST_DEATHS,
    NEVER_THIN_DEATHS,
    THIN_DEATHS_A_YEAR,
    is_thin,
    is_too_narrow,
)
from models.engine.rating.evidence import settings_of, study_basis
from models.engine.rating.postcode_rating import postcode_ratings
from models.engine.rating.proposal import Proposal, Row, same_mortality
from models.formats import PERCENT, listed, plain_number, plain_percent
from models.result import Note
from models.scheme.job import Job, assumption_of, same_name
from models.scheme.mortality.assumption import table_of
from models.scheme.mortality.long_term_rate import derivations
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED
from models.scheme.sections.study import Study

_FEW_RATED = 10
NEEDS_A_STUDY = Note(
    "A proposal needs an experience study: a period, and member data that includes those who died in it."
    " Start one in the window, or add [study] to the job file."
)


def study_years(study: Study) -> float:
    return ((study.end - study.start).days + 1) / DAYS_IN_YEAR


def rests_on(row: Row) -> str:
    seen = row.evidence
    postcodes = "typed postcode rating" if seen.typed else "postcodes"
    if seen.override:
        return "Override"
    if row.calculated is None:
        return "Current multiplier kept" if seen.lives else "No members: multiplier kept"
    if seen.settings.method == LIMITED:
        return "Experience alone" if row.weight == 1 else "Experience and current assumption"
    if not row.weight:
        return f"{postcodes.capitalize()} alone"
    return "Experience and current assumption" if seen.postcode is None else f"Experience and {postcodes}"


def thin_evidence(scheme: Scheme, found: Proposal) -> str:
    """Where the proposal makes no use of the scheme's deaths, or leans on the rating of a few people."""
    rows = [row for row in found.rows if row.calculated and not row.evidence.override]
    unweighted = [f'"{row.group}"' for row in rows if not row.weight]
    whose = f"deaths in {listed(unweighted)}" if any(row.weight for row in found.rows) else "scheme's own deaths"
    rated = postcode_ratings(scheme)
    few = [
        f'{rated[row.group].lives} in "{row.group}"'
        for row in rows
        if row.evidence.postcode and not row.evidence.typed and row.evidence.settings.method != LIMITED
        if rated[row.group].lives < _FEW_RATED
    ]
    return (
        f"The proposal gives the {whose} no weight." * bool(unweighted)
        + f" The postcode rating rests on very few people: {listed(few)}." * bool(few)
    ).strip()


def method_in_words(job: Job) -> str:
    settings = settings_of(job)
    parts = [
        f'Multipliers are on each group\'s table in the study\'s basis, "{study_basis(job).name}", as is "Current".'
    ]
    if settings.method == LIMITED:
        parts.append(
            "Limited fluctuation weighs experience against the current assumption, and doesn't use postcodes."
            f" After age {settings.run_off_from} the multiplier runs back to 100% at {settings.run_off_to}."
            " An interval or percentile of it holds only if the current assumption is near the truth."
        )
    elif settings.deaths == "published":
        parts.append("Every death counts in full, as in the published method.")
    taken = [f"a margin of {plain_number(100 * settings.margin)} percentage points"] if settings.margin else []
    if settings.percentile:
        taken.append(f"the step down to the {plain_percent(settings.percentile)} point of the distribution")
    if settings.extra_long_term_rate:
        taken.append(f"a long-term rate of improvement {plain_percent(settings.extra_long_term_rate)} higher")
    parts.append(f"Prudence is {' and '.join(taken)}." if taken else "No prudence is added.")
    if settings.round_to:
        parts.append(f"Proposals are rounded to the nearest {plain_percent(settings.round_to)}.")
    return " ".join(parts)


def notes(scheme: Scheme, found: Proposal) -> Iterator[Note]:
    job, settings = scheme.job, settings_of(scheme.job)
    assert job.study is not None
    years, blended = study_years(job.study), settings.method != LIMITED

    def about(applies: Callable[[Row], object], text: str, warning: bool = True) -> Iterator[Note]:
        if names := [f'"{row.group}"' for row in found.rows if applies(row)]:
            yield Note(f"{', '.join(names)}: {text}", warning)

    yield from map(Note, derivations(found.basis.mortality.values(), scheme.library))
    if found.problem:
        yield Note(f"The proposal can't be valued or adopted. {found.problem}", True)
    if differences := _differences(job, found):
        yield Note(
            f'The headline basis, "{job.headline.name}", has other {differences} than the study\'s,'
            f' "{study_basis(job).name}". The proposal keeps the study\'s, on which its multipliers were measured.'
            " To propose on the headline's, move the study to that basis.",
            True,
        )
    typed = {name.casefold(): name for name in (*settings.postcode, *settings.overrides)}
    used = {row.group.casefold() for row in found.rows if row.evidence.typed or row.evidence.override}
    if unused := [f'"{name}"' for key, name in typed.items() if key not in used]:
        reason = "it was meant for a table or group that the study's basis doesn't have"
        yield Note(f"{', '.join(unused)}: a typed postcode rating or override is not used, because {reason}.", True)
    yield from about(
        lambda row: blended and row.weight and row.evidence.postcode is None,
        "there is no postcode rating, so experience is blended with the current multiplier instead.",
    )
    yield from about(
        lambda row: blended and row.weight and row.evidence.postcode is None,
        f"the current multiplier counts only as {CURRENT_AS_DEATHS} deaths would. That is this program's own"
        " assumption, and no part of the published method.",
        False,
    )
    yield from (_conflict(row) for row in found.rows if blended and row.evidence.in_conflict)
    yield from about(
        lambda row: blended and row.best and row.evidence.postcode and is_too_narrow(row.best, row.weight),
        "the published blend understates the uncertainty of a multiplier this far above 100%, so its interval is too"
        " narrow. Choose a heavier table for the study.",
        False,
    )
    yield from about(
        lambda row: row.best is None and not row.evidence.override and _is_valued(scheme, found, row),
        f"with {'no postcode rating and too few deaths' if blended else 'no deaths'}, there is no best estimate."
        " The current multiplier is kept, with no margin or rounding.",
    )
    yield from about(
        lambda row: row.best and row.change_to is None,
        "the multiplier would be below 1% or above 1,000%, so the current one is kept. Check the data and prudence.",
    )
    yield from about(
        lambda row: (
            settings.extra_long_term_rate
            and assumption_of(found.basis, row.group).improvement == row.evidence.assumption.improvement
        ),
        "the improvements have no long-term rate that can be raised this far, so that prudence is not added.",
    )
    yield from about(
        lambda row: row.evidence.assumption.bands and row.change_to,
        'the current multiplier varies by age, and "Current" is that of the youngest band. '
        + ("The proposal replaces every band with one multiplier." if blended else "The others move in proportion."),
    )
    yield from about(
        lambda row: blended and row.best and not row.weight,
        f"with fewer than {FEWEST_DEATHS} deaths, or no experience multiplier, the postcode rating is used alone.",
        False,
    )
    yield from about(
        lambda row: row.weight and is_thin(row.evidence.deaths, years),
        f"the experience is thin, with fewer than {THIN_DEATHS_A_YEAR} deaths a year and {NEVER_THIN_DEATHS} in all.",
        False,
    )
    yield Note("Changes are measured from the headline basis, whose financial assumptions the proposal keeps.")


def _is_valued(scheme: Scheme, found: Proposal, row: Row) -> bool:
    """A group whose members have all died or left matters only if spouses are valued on it."""
    groups, present = scheme.job.groups_of(found.studied), scheme.members.in_scheme(scheme.job.scheme.valuation_date)
    held = [groups[place] for place in np.unique(scheme.group_places(found.studied)[present])]
    names = [name for group in held for name in (group.name, group.spouse) if name]
    return bool(row.evidence.lives) and any(same_name(name, row.group) for name in names)


def _conflict(row: Row) -> Note:
    """An override settles it, so it is then no longer a warning."""
    seen, (unrated, _) = row.evidence, row.evidence.unrated("amounts")
    assert unrated is not None
    mean, low, high = map(PERCENT.show, (unrated.mean, unrated.percentile(0.025), unrated.percentile(0.975)))
    text = (
        f'"{row.group}": experience and the postcode rating disagree by more than chance is likely to explain.'
        " The blend assumes that they agree, so its estimate and interval may mislead."
        f" Without the rating, the best estimate would be {mean} (95% interval {low} to {high})."
    )
    advice = " Check the deaths, pensions and postcodes, and if they stand, enter an override with your reason."
    return Note(text) if seen.override else Note(text + advice, True)


def _differences(job: Job, found: Proposal) -> str:
    """What the headline basis has that the proposal can't keep."""
    if same_mortality(job, job.headline, found.basis):
        return ""
    if job.groups_of(job.headline) != job.groups_of(found.studied):
        return "groups"
    pairs = [(row.evidence.assumption, assumption_of(job.headline, row.group)) for row in found.rows]
    kinds = []
    if any(not same_name(table_of(one), table_of(other)) for one, other in pairs):
        kinds.append("tables")
    keys = "improvement", "start_year", "use", "use_year"
    if any(getattr(one, key) != getattr(other, key) for one, other in pairs for key in keys):
        kinds.append("improvements")
    return " and ".join(kinds)
