"""From pay and service to a pension."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Flags, Floats

# An excess over a GMP of no more than this, in pounds a year, is only rounding.
NEGLIGIBLE = 1.0


def averaging(pay_growth: float, years: int) -> float:
    """Pay averaged over the last so many years, as a share of the last year's."""
    return float(np.mean((1 + pay_growth) ** -np.arange(years, dtype=float)))


def revalued_service(years: Floats, pay_growth: float, revaluation: float) -> Floats:
    """The sum of so many years' pay, each revalued to today, as a multiple of today's pay."""
    ratio = (1 + revaluation) / (1 + pay_growth)
    return years if abs(ratio - 1) < 1e-9 else (1 - ratio**years) / (1 - ratio)


def retirement_factor(years_late: Floats, early_reduction: float, late_increase: float) -> Floats:
    """`years_late` is negative for an early retirement."""
    return np.where(years_late < 0, 1 - early_reduction, 1 + late_increase) ** np.abs(years_late)


@dataclass(frozen=True)
class Accrual:
    """`rate` of each year's pay, revalued. With `averaging_years` it is of final pay instead, averaged over so many."""

    rate: float
    pay_growth: float
    revaluation: float
    averaging_years: int | None = None
    prefers_supplied: bool = False

    def each_year(self, pay: Floats) -> Floats:
        earned = self.rate * pay
        return earned if self.averaging_years is None else earned * averaging(self.pay_growth, self.averaging_years)

    def to_date(self, pay: Floats, service: Floats) -> Floats:
        if self.averaging_years is None:
            service = revalued_service(service, self.pay_growth, self.revaluation)
        return self.each_year(pay) * service

    def next_year(self, pay: Floats, years_to_work: Floats) -> Floats:
        return self.each_year(pay) * np.minimum(1, years_to_work)

    def by_tranche(
        self,
        supplied: Floats,
        bridges: Flags,
        from_pay: Floats,
        has_pay_and_service: Flags,
        newest: Floats,
        gmps: Flags | bool = False,
        keeps_supplied: Flags | bool = False,
    ) -> Floats:
        """A pension from pay is split as the `supplied` one for life is, or else goes where `newest` is 1.

        A tranche that `bridges` ends at an age, and is on top of it, as supplied. `gmps` are within it, as supplied.
        For a member who `keeps_supplied` no amount is scaled up, and the rest goes where `newest` is 1.
        """
        bridging = supplied * bridges[:, None] * (1 - newest)
        gmp = (supplied - bridging) * gmps
        excess = supplied - bridging - gmp
        total = excess.sum(axis=0)
        is_given = total > NEGLIGIBLE * gmp.any(axis=0)
        if self.averaging_years is None:
            uses_pay = ~is_given & (has_pay_and_service | (total == 0))
        else:
            uses_pay = has_pay_and_service & ~(self.prefers_supplied & is_given)
        earned = np.maximum(0, from_pay - gmp.sum(axis=0))
        as_split = np.where(keeps_supplied, np.minimum(earned, total), earned) * is_given
        split = excess / np.where(is_given, total, 1) * as_split + newest * (earned - as_split)
        return np.where(uses_pay, split + gmp + bridging, supplied)
