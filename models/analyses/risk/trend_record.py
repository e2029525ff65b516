"""How the trend's range did in back-tests, which is said wherever a figure rests on it."""

from models import formats
from models.result import Column, Table
from models.scheme.sections.trend_risk import TrendRisk
from models.scheme.trend_fits import BACK_TEST_STARTS, FIRST_YEAR_JUDGED, PEOPLE, coverage_of, widening_of


def record(asked: TrendRisk) -> str:
    years, before = _total(asked, "years"), _total(asked, "unwidened")
    text = (
        f"In back-tests on England and Wales from {len(BACK_TEST_STARTS)} starting years, {BACK_TEST_STARTS[0]} to"
        f" {BACK_TEST_STARTS[-1]}, life expectancy {FIRST_YEAR_JUDGED} or more years on fell outside the trend model's"
        f" 1st to 99th percentiles in {before} of {years} cases, leaving out 2020 to 2022. We widened the range until"
        f" only {_total(asked, 'shorter', 'longer')} did, or {_total(asked, 'held_out')} when each starting year was"
        " tested on a range set from the others. Overlapping tests of one population can't establish a probability, so"
        " the trend is a stress."
    )
    return text + _untested(asked)


def record_in_brief(asked: TrendRisk) -> str:
    text = (
        "The trend is from our own statistical projection. Its range proved too narrow when tested on the past in"
        " England and Wales, so we widened it. Such tests can't say how likely it is to be exceeded."
    )
    return text + _untested(asked)


def _untested(asked: TrendRisk) -> str:
    return f' That widening is used for "{asked.population}" too, untested.' * bool(asked.population)


def coverage(asked: TrendRisk) -> Table:
    columns = (
        Column("sex", "Sex"),
        Column("start", "Data up to", formats.WHOLE),
        Column("years", "Years judged", formats.COUNT),
        Column("unwidened", "Outside, before widening", formats.COUNT),
        Column("shorter", "Below, after", formats.COUNT),
        Column("longer", "Above, after", formats.COUNT),
        Column("held_out", "Outside, if held out", formats.COUNT),
    )
    rows = [vars(each) | {"sex": PEOPLE[each.sex].capitalize()} for each in coverage_of(asked.penalty)]
    rows.append({"sex": "All", "start": None} | {column.key: _total(asked, column.key) for column in columns[2:]})
    note = (
        "The widening is a lasting error in the rate of improvement, with a standard deviation of"
        f' {formats.plain_percent(widening_of(asked.penalty))} a year. "Held out" sets it from the other starting years'
        f" alone. Not judged above: the first {FIRST_YEAR_JUDGED - 1} years of each test, of which"
        f" {_total(asked, 'early_outside')} of {_total(asked, 'early_years')} fell outside the widened range, and 2020"
        f" to 2022, of which {_total(asked, 'pandemic_outside')} of {_total(asked, 'pandemic_years')} did."
    )
    title = "Back-tests on England and Wales: years outside the 1st to 99th percentiles"
    return Table.of("trend_coverage", title, columns, rows, note=note, total_rows=1)


def _total(asked: TrendRisk, *counts: str) -> int:
    return sum(getattr(each, count) for each in coverage_of(asked.penalty) for count in counts)
