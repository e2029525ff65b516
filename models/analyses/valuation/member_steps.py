"""One tranche of one member, step by step from the amount in the file to the amount that is valued."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calc.dates import day_at_age
from calc.valuation.deferment import in_payment_after
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms
from calc.valuation.one_life import growth_to_retirement
from models import formats
from models.analyses.valuation.revaluation_steps import day_in_words, factors_from_leaving, time_revalued
from models.engine.valuation.parts import Part
from models.engine.valuation.revaluation import Deferment
from models.result import Column
from models.scheme.compensation import SHARE_UNDER_PENSION_AGE
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, PENSIONER

STEP_COLUMNS = (
    Column("step", "Step"),
    Column("working", "Working"),
    Column("factor", "Factor", formats.PROBABILITY),
    Column("amount", "Amount", formats.PENCE),
)


@dataclass(eq=False)
class Steps:
    """`life` is the one member of `part` whom `deferment` is about. `supplied` is this tranche's amount in the file."""

    part: Part
    life: Lives
    terms: Terms
    deferment: Deferment
    supplied: float
    rows: list[dict[str, Any]] = field(default_factory=list)
    _amount: float = 0.0

    def pension(self) -> None:
        self._start()
        if self.part.status >= PENSIONER:
            self._next_increase()

    def retirement(self, age: float, *, in_service: bool) -> None:
        deferment, rule = self.deferment, self.part.tranche.revaluation
        day = day_at_age(deferment.born, np.array([age]))
        growth = growth_to_retirement(self.life, self.terms)
        if in_service or self._has_retired or not (rule.is_statutory or deferment.at_leaving[0]):
            years = self.life.wait_months[0] / 12
            mean = f", averaging {formats.RATE.show(growth ** (1 / years) - 1)}" if years else ""
            self._times("Growth in service" if in_service else "Revaluation", f"{years:.2f} years{mean}", growth)
        else:
            self._to_today()
            for each in factors_from_leaving(deferment, day):
                self._times(each.step, each.working, each.size)
        self._show("At retirement", f"On {day_in_words(day)}, aged {age:.2f}", self._amount)
        sizes, whole = {key: float(np.sum(size)) for key, size in self.life.sizes.items()}, self._amount
        if sizes["own"] != 1:
            self._times("Pension paid", "After any early or late factor, and commutation", sizes["own"])
        if sizes["cash"]:
            self._show("Cash by commutation", "From the amount at retirement", whole * sizes["cash"], sizes["cash"])
        if today := sizes["lump_sum"]:
            working = f"{formats.PENCE.show(today)} today, growing as this tranche does"
            self._show("Separate lump sum", working, today * growth, growth)

    def step_up(self, step: Lives) -> None:
        deferment, column = self.deferment, self.part.tranche.gmp_age_column
        if self._has_retired and column:
            due, working = amounts_in(deferment.members, column)[deferment.positions], f'From "{column}"'
        else:
            due = self.life.pension * deferment.from_today(deferment.gmp.due)
            working = f"Revalued for {time_revalued(deferment, deferment.gmp.due)}"
        growth, increase = Index.of(self.terms.growth), Index.of(self.terms.increase)
        paid = float(in_payment_after(self.life, step.wait_months, growth, increase)[0])
        self._show("GMP at GMP age", f"{working}, on {day_in_words(deferment.gmp.due)}", float(due[0]))
        self._show("In payment by then", "This tranche, with its increases", paid)
        self._show("Step-up", "The difference, taken from no other tranche", max(0.0, float(due[0]) - paid))

    @property
    def _has_retired(self) -> bool:
        return bool(self.deferment.members.status[self.deferment.positions[0]] >= PENSIONER)

    def _start(self) -> None:
        deferment, self._amount = self.deferment, float(self.life.pension[0])
        step, day = "At the valuation date", deferment.today
        if deferment.at_leaving[0]:
            step, day, self._amount = "At leaving", deferment.left, self._amount / float(deferment.so_far[0])
        working, share = f"On {day_in_words(day)}", self._share_compensated()
        self._amount /= share
        if np.isclose(self._amount, self.supplied):
            working += ", as in the file"
        elif self.part.status == ACTIVE and self.part.design:
            working += f', by the design "{self.part.design.name}"'
        else:
            self._show("In the file", "Before the basis's rules for what is paid", self.supplied)
        self._show(step, working, self._amount)
        if share < 1:
            self._times("PPF share", "For a member under pension age", share)

    def _share_compensated(self) -> float:
        """The valuation has already applied it. An active's amount may come from pay, and so not be in the file."""
        is_cut = self.supplied > 0 and np.isclose(self._amount, SHARE_UNDER_PENSION_AGE * self.supplied)
        is_waiting = self.part.status == ACTIVE and self.life.wait_months[0] > 0
        return SHARE_UNDER_PENSION_AGE if self.deferment.rises.compensation and (is_cut or is_waiting) else 1.0

    def _to_today(self) -> None:
        """The cap is on the whole deferment, so the way to retirement starts from leaving and not from today."""
        deferment = self.deferment
        so_far, time = float(deferment.so_far[0]), time_revalued(deferment, deferment.today)
        if deferment.at_leaving[0]:
            working = f"{time}, on {day_in_words(deferment.today)}. The next step starts again from leaving"
            self._show("At the valuation date", working, self._amount * so_far, so_far)
        elif deferment.left[0] < deferment.today[0]:
            self._times("Back to leaving", f"{time} since {day_in_words(deferment.left)}", 1 / so_far)
        elif so_far != 1:
            self._times("Back to GMP age", "Less what it has gained by being late", 1 / so_far)

    def _next_increase(self) -> None:
        rises, today = self.deferment.rises, self._amount
        rate, source = rises.increase.rates[0], "assumed"
        if rises.known_next is not None:
            is_entered = rises.next_rise.year in rises.tranche.known_increases.places
            rate, source = rises.known_next, "as entered" if is_entered else "as published"
        working = f"{formats.RATE.show(rate)}, {source}, on {formats.long_date(rises.next_rise)}"
        self._times("Next increase", working, 1 + rate)
        if rises.month is not None:
            level = rises.in_payment[0]
            self._show(
                "Valued in the first year", "Today's, with the rise for the months after it", today * level, level
            )

    def _times(self, step: str, working: str, factor: float) -> None:
        self._amount *= factor
        self._show(step, working, self._amount, factor)

    def _show(self, step: str, working: str, amount: float, factor: float | None = None) -> None:
        self.rows.append({"step": step, "working": working, "factor": factor, "amount": amount})
