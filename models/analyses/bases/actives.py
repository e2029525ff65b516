"""What does a year of service cost, and do members leave as the basis expects?"""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, field

import numpy as np

from calc.experience.ratios import Comparison
from models import formats
from models.analyses import Analysis
from models.analyses.settings.accrual_notes import accruing_in_words
from models.engine.experience.decrements import DEATH_BEFORE_RETIREMENT, DecrementExperience, decrement_experience
from models.engine.valuation.future_service import Cost, future_service
from models.engine.valuation.settings_in_play import Reach
from models.formats import COUNT, ONE_PLACE, PERCENT, POUNDS, RATE
from models.result import Block, Chart, Column, Figure, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.decrements import Decrements
from models.scheme.members import ACTIVE
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

_AGES = np.arange(18, 71)
_COSTS = (
    Column("design", "Design"),
    Column("lives", "Members", COUNT),
    Column("pay", "Pay", POUNDS, lives="lives"),
    Column("accrual", "A year's accrual", POUNDS, lives="lives"),
    Column("death_in_service", "Death in service", POUNDS, lives="lives"),
    Column("rate", "Share of pay", PERCENT, lives="lives"),
)
_EXPERIENCE = (
    Column("decrement", "Decrement"),
    Column("exposure", "Years at risk", COUNT),
    Column("actual", "Actual", COUNT),
    Column("expected", "Expected", ONE_PLACE),
    Column("ae", "A/E", PERCENT),
    Column("ae_low", "95% from", PERCENT),
    Column("ae_high", "95% to", PERCENT),
)


@dataclass
class Leavers:
    """`needs` says what is missing from the data."""

    study: Study
    found: dict[str, Comparison] = field(default_factory=dict)
    needs: list[str] = field(default_factory=list)


def actives(scheme: Scheme) -> Result:
    basis = scheme.job.headline
    costs, experience = future_service(scheme, basis), leavers(scheme)
    blocks: list[Block] = []
    figures: tuple[Figure, ...] = ()
    # Who is left out goes wherever the figures do.
    costed = Shown.EVERYWHERE if any(cost.pay for cost in costs.values()) else Shown.SCREEN
    studied = Shown.TO_ACTUARY if experience.found and basis.decrements.has_tables else Shown.SCREEN
    notes = [Note(text, shown=costed) for text in _lacking(scheme, costs)]
    notes += [Note(text, shown=studied) for text in experience.needs]
    if any(cost.pay for cost in costs.values()):
        accruing = accruing_in_words(Reach.of(scheme, basis))
        blocks.append(table := _costs(basis, costs, accruing))
        detail = f'Members and employer together, before expenses, on the basis "{basis.name}"'
        detail += f". {accruing}" * bool(accruing)
        figures = (Figure("Future-service rate", table.frame["rate"].iloc[-1], PERCENT, "of pay", detail),)
    blocks += _charts(basis.decrements)
    if experience.found:
        blocks.append(_experience(experience, studied))
    return Result("Actives", tuple(blocks), figures, tuple(notes))


def leavers(scheme: Scheme) -> Leavers:
    experience = decrement_experience(scheme)
    return Leavers(experience.study, experience.found, list(_needs(experience)))


def _needs(experience: DecrementExperience) -> Iterator[str]:
    if not experience.usable:
        yield "Actual against expected needs each member's date of joining, and pensioners' start dates."
        return
    if experience.without_entry:
        number = formats.counted(experience.without_entry, "member")
        yield f"Left out for want of a date of joining or a start date: {number}."
    if DEATH_BEFORE_RETIREMENT not in experience.found:
        yield "Death before retirement needs the records of those who died before retiring."
    if experience.without_leaving is None:
        yield "Withdrawal and ill health need a column of dates of leaving service, such as 31/12/2024."
    elif experience.without_leaving:
        number = formats.counted(experience.without_leaving, "member")
        yield f"Withdrawal and ill health leave out {number} with no readable date of leaving service."


def _lacking(scheme: Scheme, costs: dict[str, Cost]) -> Iterator[str]:
    members = scheme.members
    active = (members.status == ACTIVE) & members.in_scheme(scheme.job.scheme.valuation_date)
    if not active.any():
        yield "The scheme has no active members."
    elif not any(cost.pay for cost in costs.values()):
        yield "The future-service rate needs actives' salaries, and a design under Benefits, Accrual."
    elif others := int(active.sum()) - sum(cost.lives for cost in costs.values()):
        yield f"The future-service rate leaves out {formats.counted(others, 'active member')} in no design."
    if not scheme.job.headline.decrements.has_tables:
        yield "This basis has no decrement tables, so actives stay in service until they retire or die."


def _costs(basis: Basis, costs: dict[str, Cost], accruing: str) -> Table:
    sums = [astuple(cost) for cost in costs.values()]
    named = [*zip(costs, sums, strict=True), ("All", tuple(map(sum, zip(*sums, strict=True))))]
    rows = [
        dict(zip((each.key for each in _COSTS), (name, lives, pay, accrual, cover, rate), strict=True))
        for name, (lives, pay, accrual, cover) in named
        for rate in [(accrual + cover) / pay if pay else None]
    ]
    note = (
        "On this basis actives leave service, so a year's accrual has no link to future pay."
        if basis.actives_leave or basis.compensation
        else f'By projected unit, on the basis "{basis.name}".'
    )
    note += " The cost includes the lump sum on death in service." * any(cost.cover for cost in costs.values())
    note += " Pay is today's, for the part of the coming year that is before retirement."
    return Table.of(
        "future_service",
        "The cost of next year's service",
        _COSTS,
        rows,
        note=f"{note} {accruing}".strip(),
        total_rows=1,
    )


def _charts(decrements: Decrements) -> Iterator[Chart]:
    charts = (
        ("decrements", "Leaving service", "Share leaving in a year", ("withdrawal", "ill_health", "death_in_service")),
        ("salary_scale", "Salary scale", "Rise beyond general growth", ("salary_scale",)),
    )
    for name, title, axis, keys in charts:
        if rates := {key: table.between(_AGES) for key in keys if (table := getattr(decrements, key))}:
            columns = [Column("age", "Age", formats.WHOLE)]
            columns += [Column(key, Decrements.setting(key).label, RATE) for key in rates]
            data = Table.of(name, title, columns, {"age": _AGES, **rates})
            yield Chart(data, axis, tuple(map(Series, rates)), shown=Shown.SCREEN)


def _experience(experience: Leavers, shown: Shown) -> Table:
    rows = [
        dict(zip((each.key for each in _EXPERIENCE), (name, *figures, *found.lives_interval()), strict=True))
        for name, found in experience.found.items()
        for figures in [(found.exposure, found.deaths, found.expected, found.by_lives)]
    ]
    period = f"{formats.long_date(experience.study.start)} to {formats.long_date(experience.study.end)}"
    note = f"By lives, from {period}. Ill health is presumed, so is studied only under the minimum pension age."
    return Table.of("decrement_experience", "Actual against expected", _EXPERIENCE, rows, note=note, shown=shown)


ANALYSIS = Analysis(actives, order=65, page="Bases", tab="Actives", rests_on_bases=False)
