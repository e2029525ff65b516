"""The mortality gain by the summary method, from figures that the user types in."""

from typing import Any

from calc.valuation.strain import summary_strain
from models import formats
from models.analyses import Analysis
from models.result import Column, Figure, Note, Result, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.mortality_gain import GainLine

TITLE = "Gain from typed figures"
_COLUMNS = (
    Column("name", "Line"),
    Column("released", "Released", formats.POUNDS),
    Column("expected_release", "Expected release", formats.POUNDS),
    Column("gain", "Gain", formats.POUNDS),
)
_METHOD = (
    "Deaths release B[a + \N{GREEK SMALL LETTER ALPHA}p(c − s)], where \N{GREEK SMALL LETTER ALPHA} is the spouse's"
    " fraction and p the proportion married. The gain is the release on actual deaths less that on expected deaths."
    " A loss is negative. Only the figures typed in are used."
)


def typed_gain(scheme: Scheme) -> Result:
    if not (lines := typed_lines(scheme)):
        return Result(TITLE, notes=(Note("Add a line for each kind of pensioner, and type in its summary figures."),))
    rows = [_row(line) for line in lines]
    total = {column.key: sum(row[column.key] for row in rows) for column in _COLUMNS[1:]}
    rows.append({"name": "All", **total})
    table = Table.of("typed_mortality_gain", "Gain by line", _COLUMNS, rows, note=_METHOD, total_rows=1)
    figure = Figure("Mortality loss" if total["gain"] < 0 else "Mortality gain", abs(total["gain"]), formats.POUNDS)
    notes = tuple(Note(f'"{line.name}" {doubt}', True) for line in lines if (doubt := _doubt(line)))
    return Result(TITLE, (table,), (figure,), notes)


def typed_lines(scheme: Scheme) -> tuple[GainLine, ...]:
    return scheme.job.mortality_gain.lines if scheme.job.mortality_gain else ()


def _sides(line: GainLine) -> list[tuple[float, float, float, float]]:
    return [
        (line.actual_pension, line.actual_annuity, line.actual_reversion, line.actual_spouse),
        (line.expected_pension, line.expected_annuity, line.expected_reversion, line.expected_spouse),
    ]


def _row(line: GainLine) -> dict[str, Any]:
    actual, expected = (summary_strain(*side, line.spouse_fraction * line.married) for side in _sides(line))
    return {"name": line.name, "released": actual, "expected_release": expected, "gain": actual - expected}


def _doubt(line: GainLine) -> str:
    for pension, own, reversion, spouse in _sides(line):
        if pension and not own:
            return "has a pension that ceased but no annuity. Enter one."
        if reversion > spouse:
            return "has a reversion worth more than the spouse's own annuity, which can't be. Check c and s."
        if pension and bool(spouse) != bool(line.spouse_fraction * line.married):
            return "allows nothing for spouses. That needs a fraction, a proportion married and the spouse's annuity."
    return ""


ANALYSIS = Analysis(typed_gain, order=71, applies=lambda scheme: bool(typed_lines(scheme)), rests_on_bases=False)
