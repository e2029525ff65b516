"""Two bases or two projects, figure by figure and setting by setting."""

from collections.abc import Callable
from dataclasses import dataclass

from models import formats
from models.analyses import starter_warning
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.valuation.liabilities import funding_level, value
from models.formats import Format, counted
from models.result import Column, Note, Result, Table
from models.scheme.basis import Basis
from models.scheme.listing import Lines, basis_lines, job_lines
from models.scheme.scheme import Scheme

ABSENT = "Not set"
Figures = dict[str, float | None]


@dataclass(frozen=True)
class Side:
    title: str
    scheme: Scheme
    basis: Basis


def compare_bases(scheme: Scheme, first: str, second: str) -> Result:
    one, other = (Side(basis.name, scheme, basis) for basis in map(scheme.job.basis, (first, second)))
    return _compared(one, other, basis_lines(scheme.job, one.basis), basis_lines(scheme.job, other.basis))


def compare_projects(one: Side, other: Side) -> Result:
    """Each on its own members, at its own date."""
    first, second = ({each.name for each in side.scheme.job.bases if each is not side.basis} for side in (one, other))
    return _compared(one, other, *(job_lines(side.scheme.job, side.basis, first & second) for side in (one, other)))


def _compared(one: Side, other: Side, first: Lines, second: Lines) -> Result:
    titles = (one.title, other.title) if one.title != other.title else (f"{one.title} (1)", f"{other.title} (2)")

    def figures(name: str, title: str, format: Format, find: Callable[[Side], Figures]) -> Table:
        before, after = find(one), find(other)
        pairs = {label: (before.get(label), after.get(label)) for label in before | after}
        rows = [
            {"figure": label, "first": a, "second": b, "change": None if a is None or b is None else b - a}
            for label, (a, b) in pairs.items()
            if (a, b) != (None, None)
        ]
        sides = (Column("first", titles[0], format), Column("second", titles[1], format))
        return Table.of(name, title, (Column("figure", "Figure"), *sides, Column("change", "Change", format)), rows)

    rows = [
        {"setting": " > ".join(place), "first": first.get(place, ABSENT), "second": second.get(place, ABSENT)}
        for place in first | second
    ]
    different = [row for row in rows if row["first"] != row["second"]]
    same = [{"setting": row["setting"], "value": row["first"]} for row in rows if row["first"] == row["second"]]
    setting, sides = Column("setting", "Setting"), (Column("first", titles[0]), Column("second", titles[1]))
    tables = (
        figures("compared_amounts", "Amounts", formats.POUNDS, _amounts),
        figures("compared_funding", "Funding", formats.PERCENT, _funding),
        Table.of("settings_that_differ", "Settings that differ", (setting, *sides), different),
        figures("compared_years", "Duration and life expectancy, in years", formats.TWO_PLACES, _years),
        figures("compared_records", "Member records", formats.COUNT, _records),
        Table.of("settings_that_agree", "Settings that agree", (setting, Column("value", "Both")), same),
    )
    count = counted(len(different), "setting differs", "settings differ")
    warnings = dict.fromkeys(starter_warning(side.scheme) for side in (one, other) if side.basis.starter)
    notes = (
        Note(f"{count}. Each change is {titles[1]} less {titles[0]}."),
        *(Note(text, True) for text in warnings if text),
    )
    return Result("Comparison", tuple(table for table in tables if len(table.frame)), notes=notes)


def _amounts(side: Side) -> Figures:
    liability, assets = value(side.scheme, side.basis).liability, side.scheme.job.scheme.assets
    return {"Liability": liability, "Assets": assets, "Surplus": None if assets is None else assets - liability}


def _funding(side: Side) -> Figures:
    return {"Funding level": funding_level(side.scheme, value(side.scheme, side.basis).liability)}


def _years(side: Side) -> Figures:
    job = side.scheme.job
    found: Figures = {"Duration": value(side.scheme, side.basis).duration}
    for group in job.groups_of(side.basis):
        now, later = now_and_later(side.scheme.mortality(side.basis, group.name), job.scheme.valuation_date)
        found |= {f"{group.name}: at 65, now 65": now, f"{group.name}: at 65, now 45": later}
    return found


def _records(side: Side) -> Figures:
    return {"In use": len(side.scheme.members), "Rejected": len(side.scheme.members.rejects)}
