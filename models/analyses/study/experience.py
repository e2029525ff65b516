"""Did members die as expected?"""

from collections.abc import Iterable, Iterator

import numpy as np

from calc.experience.ratios import FEWEST_FOR_NORMAL, Comparison, compare, experience_rating
from models import formats
from models.analyses import Analysis
from models.analyses.settings.idle_sections import noting_idle
from models.analyses.study.study_notes import merging_notes, restating_caveat, restating_notes, study_date_notes
from models.analyses.study.verdict import has_amounts, verdict, verdict_figures
from models.engine.experience.study import GroupExperience, group_experience, spells_in, whole_experience
from models.engine.members.ages import AGE_BAND, OLDEST_BAND, age_band_labels
from models.result import Block, Chart, Column, Finding, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

LONG_STUDY_YEARS = 5

RATIO_COLUMNS = (
    Column("exposure", "Time at risk", formats.COUNT, "years"),
    Column("deaths", "Deaths", formats.COUNT),
    Column("expected", "Expected deaths", formats.ONE_PLACE),
    Column("ae_lives", "A/E by lives", formats.PERCENT),
    Column("ae_lives_low", "95% interval from", formats.PERCENT),
    Column("ae_lives_high", "95% interval to", formats.PERCENT),
    Column("deaths_amount", "Pensions ceased", formats.POUNDS, lives="deaths"),
    Column("expected_amount", "Expected to cease", formats.POUNDS, lives="deaths"),
    Column("ae_amounts", "A/E by amounts", formats.PERCENT, lives="deaths"),
    Column("ae_amounts_low", "95% interval from", formats.PERCENT, lives="deaths"),
    Column("ae_amounts_high", "95% interval to", formats.PERCENT, lives="deaths"),
    Column("assumed_multiplier", "Multiplier assumed", formats.PERCENT),
    Column("multiplier", "Experience multiplier", formats.PERCENT, lives="deaths"),
)
_GROUP = Column("group", "Group")
_RATING = Column("rating", "Equivalent age rating", formats.TWO_PLACES, "years", lives="deaths")
_EXPOSURE_NOTES = {
    "initial": "Expected deaths are initial exposure times q: the dead stay at risk for their year of age.",
    "central_q": "Expected deaths are central exposure times q, as in some old reports. That overstates A/E.",
}


@noting_idle("study")
def experience(scheme: Scheme) -> Result:
    study = scheme.job.study
    assert study is not None
    basis = scheme.job.basis(study.basis)
    studied = group_experience(scheme)
    rated = study.adjustment == "rating"
    rows = [
        {
            "group": group.name,
            **ratios_of(group.comparison),
            "assumed_multiplier": None if group.mortality.bands else group.mortality.multiplier,
            "multiplier": group.multiplier,
            "rating": experience_rating(group.cells, group.mortality, group.method) if rated else None,
        }
        for group in studied
    ]
    total = whole_experience(scheme)
    caveat = restating_caveat(scheme, study, "A/E by amounts")
    skew = skew_note([total, *(group.comparison for group in studied)])
    whole, by_lives, by_amounts = _tables(
        rows, {"group": "All", **ratios_of(total)}, rated, f"{skew} {caveat}".rstrip()
    )
    halves = (by_amounts, by_lives) if has_amounts(scheme) else (by_lives, by_amounts)
    blocks = (whole, *halves, *(_by_age(studied) if total.exposure else ()))
    period = f"{formats.long_date(study.start)} to {formats.long_date(study.end)}"
    scope = Note(f'The study covers pensioners and dependants from {period}, against the basis "{basis.name}".')
    notes = (Finding(verdict(scheme), shown=Shown.SCREEN), scope, *_cautions(scheme, study, studied, rows, total))
    return Result("Experience", blocks, verdict_figures(scheme), notes)


def ratios_of(comparison: Comparison) -> dict[str, object]:
    lives, amounts = comparison.lives_interval(), comparison.amounts_interval()
    return {
        "exposure": comparison.exposure,
        "deaths": round(comparison.deaths),
        "expected": comparison.expected,
        "ae_lives": comparison.by_lives,
        "ae_lives_low": lives[0],
        "ae_lives_high": lives[1],
        "deaths_amount": comparison.deaths_amount,
        "expected_amount": comparison.expected_amount,
        "ae_amounts": comparison.by_amounts,
        "ae_amounts_low": amounts[0],
        "ae_amounts_high": amounts[1],
    }


def skew_note(comparisons: Iterable[Comparison]) -> str:
    """To follow a table's note. It names no row, since that would say whose pensions are unequal."""
    if not any(each.is_skewed for each in comparisons):
        return ""
    return (
        f" Where the deaths tell less than {FEWEST_FOR_NORMAL} on equal pensions would, the interval by amounts is from"
        " a gamma distribution, and reaches further above A/E than below."
    )


def _tables(rows: list[dict[str, object]], total: dict[str, object], rated: bool, caveats: str) -> list[Block]:
    """One wide table for scripts, and its two halves for people."""
    last = (_RATING,) if rated else ()
    meaning = "age rating, on 100% of the table," if rated else "experience multiplier"
    return [
        Table.of("experience", "Experience", (_GROUP, *RATIO_COLUMNS, *last), rows, shown=Shown.JSON),
        Table.of(
            "experience_by_lives",
            "Actual deaths against expected (A/E), by lives",
            (_GROUP, *RATIO_COLUMNS[:6]),
            [*rows, total],
            note="Above 100%, more members died than the basis expected.",
            total_rows=1,
            shown=Shown.TO_READERS,
        ),
        Table.of(
            "experience_by_amounts",
            "Actual deaths against expected (A/E), by amounts of pension",
            (
                _GROUP,
                Column("deaths", "Deaths", formats.COUNT, shown=Shown.JSON),
                *RATIO_COLUMNS[6:-1],
                *(last or RATIO_COLUMNS[-1:]),
            ),
            [*rows, total],
            note=f"The {meaning} is the one that would have made A/E by amounts 100%. It is blank where nobody died."
            + caveats,
            total_rows=1,
            shown=Shown.TO_READERS,
        ),
    ]


def _by_age(studied: list[GroupExperience]) -> list[Block]:
    bands = [np.minimum(group.cells.age, OLDEST_BAND) // AGE_BAND for group in studied]
    first, last = int(np.concatenate(bands).min()), int(np.concatenate(bands).max())
    rows = []
    for band, label in enumerate(age_band_labels(first, last), first):
        chosen = [(group, own == band) for group, own in zip(studied, bands, strict=True)]
        found = sum((compare(group.cells.where(cell), group.rates[cell]) for group, cell in chosen), Comparison())
        rows.append({"age": label, **ratios_of(found), "assumed": 1.0})
    age = Column("age", "Age")
    by_age = Table.of(
        "experience_by_age", "Actual and expected deaths at each age, by lives", (age, *RATIO_COLUMNS[:6]), rows
    )
    # With less than one death expected the interval is so wide that it would flatten the rest of the chart.
    telling = [row for row in rows if row["expected"] >= 1]  # type: ignore[operator]
    columns = (age, *RATIO_COLUMNS[3:6], Column("assumed", "As assumed", formats.PERCENT))
    ratios = Table.of("ae_by_age", "A/E by lives and age, with 95% intervals", columns, telling)
    ratio_series = (
        Series("ae_lives", Mark.POINTS, interval=("ae_lives_low", "ae_lives_high")),
        Series("assumed", Mark.DASHED),
    )
    return [
        Chart(by_age, "Deaths", (Series("deaths", Mark.BARS), Series("expected", Mark.LINE_AND_POINTS))),
        *([Chart(ratios, "Actual over expected", ratio_series)] if telling else []),
        by_age,
    ]


def restating_is_advised(scheme: Scheme, study: Study) -> bool:
    is_long = (study.end - study.start).days > LONG_STUDY_YEARS * 366
    return is_long and not study.restate_to and has_amounts(scheme)


def option_notes(scheme: Scheme, study: Study) -> Iterator[Note]:
    if study.exposure in _EXPOSURE_NOTES:
        yield Note(_EXPOSURE_NOTES[study.exposure], warning=study.exposure == "central_q")
    if study.age == "nearest":
        yield Note("Ages are at the nearest birthday, and the table's rates are taken half a year younger to match.")
    if study.restate_to:
        yield from restating_notes(study.start, study.restate_to, study)
        if study.restate_to != scheme.job.scheme.valuation_date:
            yield Note(
                "The dead are not restated to the valuation date. Check the date of the living's pensions.", True
            )


def _cautions(
    scheme: Scheme, study: Study, studied: list[GroupExperience], rows: list[dict[str, object]], total: Comparison
) -> Iterator[Note]:
    if not total.exposure:
        yield Note("No pensioner or dependant was at risk in the study. Check its dates.", warning=True)
    elif not total.deaths:
        yield Note("Nobody died in the study. Check that the member data includes those who died.", warning=True)
    if study.end > scheme.job.scheme.valuation_date:
        yield Note(
            "The study ends after the valuation date. If deaths are not recorded that far, A/E is too low.", True
        )
    yield from study_date_notes(scheme.members, scheme.job.scheme.valuation_date, study)
    yield from merging_notes(scheme.members, study)
    positions, spells = spells_in(scheme.members, study.start, study.end)
    if undated := int((spells.in_study & np.isnat(scheme.members.dates("start_date")[positions])).sum()):
        lives = formats.counted(undated, "life has no start date and is", "lives have no start date and are")
        yield Note(f"{lives} counted from the study's first day. If any retired later, A/E is too low.", warning=True)
    yield from option_notes(scheme, study)
    if restating_is_advised(scheme, study):
        yield Note(
            "Administrators usually give the dead their last pension and the living today's."
            " Over a study this long, that understates A/E by amounts. The study can restate the pensions of the dead."
        )
    places = scheme.group_places(scheme.job.basis(study.basis))[positions]
    entry_ages = spells.birthdays.age_last_birthday(spells.entry)
    for place, (group, row) in enumerate(zip(studied, rows, strict=True)):
        if young := int((spells.in_study & (places == place) & group.mortality.below_table(entry_ages)).sum()):
            lives = formats.counted(young, "life", "lives")
            yield Note(f'{lives} in "{group.name}" entered the study below the table\'s first age, and took its rate.')
        if row["deaths_amount"] and row["multiplier"] is None:
            yield Note(f'"{group.name}" has too little time at risk for any multiplier to explain its deaths.', True)


ANALYSIS = Analysis(experience, order=30, page="Experience", applies=lambda scheme: scheme.job.study is not None)
