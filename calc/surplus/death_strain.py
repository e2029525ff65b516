"""The liability that some deaths release, from summary figures and life by life."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from datetime import date

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.dates import DAYS_IN_YEAR, calendar_time, day_numbers
from calc.experience.ratios import HIGHEST_RATE
from calc.mortality.rates import Mortality
from calc.progress import checkpoint
from calc.valuation.benefits import BENEFITS, Entitlement, Shape
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE, wait_in_months
from calc.valuation.marriage import Marriage, survival_since
from calc.valuation.strain import Couples, summary_strain
from calc.valuation.timing import TIMINGS, Timing

CONTINUOUS = TIMINGS["continuous"]
CELLS_IN_BATCH = 1024


@dataclass(frozen=True, eq=False)
class GainCells:
    """Sums over deaths, or over years at risk. The exact age, day, gap and guarantee are means, weighted by pension.

    `gap` is how much older the spouse is, and NaN if that is to be assumed. `pensions` and `spouse_pensions` are by
    tranche. The latter have yet to be multiplied by the proportion married, unless `married_is_known`.
    """

    group: Ints
    sex: Ints
    is_dependant: Flags
    married_is_known: Flags
    age: Ints
    year: Ints
    exact_age: Floats
    day: Floats
    gap: Floats
    guarantee_left: Floats
    lives: Floats
    pension_squared: Floats
    pensions: Floats
    spouse_pensions: Floats

    def where(self, chosen: Flags | Ints) -> "GainCells":
        return GainCells(*(getattr(self, field.name)[..., chosen] for field in fields(self)))


@dataclass(frozen=True)
class Release:
    """What some deaths release: by the `summary` method, then with one refinement after another."""

    deaths: float = 0.0
    pension: float = 0.0
    age: float | None = None
    annuity: float | None = None
    reversion: float | None = None
    spouse_annuity: float | None = None
    spouse_share: float | None = None
    summary: float = 0.0
    at_own_ages: float = 0.0
    on_own_benefits: float = 0.0
    life_by_life: float = 0.0
    variance: float = 0.0


@dataclass(frozen=True, eq=False)
class DeathStrain:
    """The terms on which pensioners, or dependants, of one group and sex are valued `on` a date.

    `increases`, `ends_at_age` and `entitlements` are by tranche. `married` gives the proportion at each age, and
    `spouse_gap` is how much older a spouse is assumed to be. `levels` are each tranche's first year's payments against
    the pension at death, where there is a date of increases. The proportion married may apply `at_death`.
    If it applied at retirement, the cells have allowed for it up to `married_until`.
    """

    on: date
    mortality: Mortality
    discount: Index
    timing: Timing
    increases: tuple[Index, ...]
    ends_at_age: tuple[float | None, ...]
    is_dependant: bool
    children_until: float
    entitlements: tuple[Entitlement, ...]
    spouse_mortality: Mortality | None
    spouse_fraction: float
    spouse_gap: float
    married: Callable[[Floats], Floats]
    levels: tuple[float, ...] = ()
    at_death: bool = False
    married_until: date | None = None

    def expected_deaths(self, cells: GainCells) -> GainCells:
        """Central exposure times the force of mortality, whatever the study's options: only that averages out."""
        rates = self.mortality.q(cells.age, cells.year.astype(float))
        force = -np.log1p(-np.minimum(HIGHEST_RATE, rates))
        sums = ("lives", "pension_squared", "pensions", "spouse_pensions")
        return replace(cells, **{name: getattr(cells, name) * force for name in sums})

    def release(self, cells: GainCells, then_paid: Floats) -> Release:
        """`then_paid` is, for each cell, what a pension of 1 as the cells count it was at the time."""
        if not cells.lives.any():
            return Release()
        pensions, order = cells.pensions.sum(axis=0), np.argsort(cells.exact_age)
        cells, pensions = cells.where(order), pensions[order]
        batches = np.array_split(np.arange(len(order)), -(-len(order) // CELLS_IN_BATCH))
        plain, detailed = np.hstack([self._strains(cells.where(batch)) for batch in batches])
        years_after = (cells.day - day_numbers(self.on)) / DAYS_IN_YEAR
        carry = 1 / self.discount.at(years_after)
        carried = detailed * carry * then_paid[order]
        for_each_pound = np.divide(carried, pensions, out=np.zeros(len(order)), where=pensions > 0)
        return replace(
            self._summary(cells) if pensions.any() else Release(),
            deaths=float(cells.lives.sum()),
            at_own_ages=float(plain.sum()),
            on_own_benefits=float(detailed.sum()),
            life_by_life=float(carried.sum()),
            variance=float(cells.pension_squared @ for_each_pound**2),
        )

    def _summary(self, cells: GainCells) -> Release:
        weights, total = cells.pensions.sum(axis=0), float(cells.pensions.sum())
        age, day = (np.average(each, weights=weights, keepdims=True) for each in (cells.exact_age, cells.day))
        factors = self._plain_factors(self._couples(age, day), cells.pensions.sum(axis=1, keepdims=True) / total)
        own, reversion, spouse = map(float, factors[:, 0])
        share = float(self.spouse_fraction * self._married(age)[0])
        strain = summary_strain(total, own, reversion, spouse, share)
        found = Release(pension=total, age=float(age[0]), annuity=own, summary=strain)
        if self.is_dependant:
            return found
        return replace(found, reversion=reversion, spouse_annuity=spouse, spouse_share=share)

    def _strains(self, cells: GainCells) -> Floats:
        """By cell: on the summary's assumptions, and on the valuation's."""
        checkpoint()
        ages, timing = cells.exact_age, self.timing
        couples, married = self._couples(ages, cells.day), self._married(ages)
        own, reversion, spouse = self._plain_factors(couples, cells.pensions)
        plain = own + self.spouse_fraction * married * (reversion - spouse)

        if not np.isnan(cells.gap).all():
            couples = self._couples(ages, cells.day, cells.gap)
        # What is guaranteed is paid either way, so a death releases only what comes after it.
        guaranteed = np.rint(12 * cells.guarantee_left).astype(np.int64)
        to_spouses = cells.spouse_pensions * np.where(cells.married_is_known, 1, self._with_spouse(cells, married))
        detailed = np.zeros(len(ages))
        for place, (increase, ends_at_age) in enumerate(zip(self.increases, self.ends_at_age, strict=True)):
            stop = np.full(len(ages), FOR_LIFE)
            if self.is_dependant:
                stop = np.where(ages < self.children_until, wait_in_months(ages, self.children_until), stop)
            elif ends_at_age is not None:
                stop = wait_in_months(ages, ends_at_age)
            entitlement = self.entitlements[place]
            for key, size in reversed(entitlement.sizes().items()):
                if BENEFITS[key].shape is Shape.SPOUSES_PENSION:
                    held = to_spouses[place] * entitlement.for_life
                else:
                    held = cells.lives if BENEFITS[key].in_pounds else cells.pensions[place]
                level = self.levels[place] if self.levels and BENEFITS[key].shape.grows else 1.0
                if (amounts := size * held * level).any():
                    detailed += amounts * couples.strain(key, increase, timing, (guaranteed, stop))
                if self.at_death and BENEFITS[key].shape is Shape.SPOUSES_PENSION:
                    assumed = cells.spouse_pensions[place] * entitlement.for_life * ~cells.married_is_known
                    detailed += size * assumed * level * self._more_at_death(couples, ages, increase)
        return np.array([plain, detailed])

    def _with_spouse(self, cells: GainCells, married: Floats) -> Floats:
        if self.married_until is None or self.spouse_mortality is None:
            return married
        ages = np.maximum(0, cells.exact_age + np.nan_to_num(cells.gap, nan=self.spouse_gap))
        years = (cells.day - day_numbers(self.married_until)) / DAYS_IN_YEAR
        return survival_since(self.spouse_mortality, ages, calendar_time(self.married_until) + years, years)

    def _more_at_death(self, couples: Couples, ages: Floats, increase: Index) -> Floats:
        """What the reversion gains by the proportion's applying at the member's later death, and not today."""
        dying = np.arange(0.5, len(couples.alive) - 1)[:, None]
        weights = Marriage().by_year(ages, 0, FOR_LIFE, couples.spouse_alive) * self._married(ages + dying)
        return couples.reversion_at_death(increase, self.timing, weights - self._married(ages))

    def _plain_factors(self, couples: Couples, pensions: Floats) -> Floats:
        """Continuous a, c and s, each times the pensions and summed over tranches."""
        kinds = (couples.own, couples.reversion, couples.spouse)
        factors = np.array([[factor(increase, CONTINUOUS) for increase in self.increases] for factor in kinds])
        return np.asarray((factors * pensions).sum(axis=1))

    def _couples(self, ages: Floats, days: Floats, gaps: Floats | float = np.nan) -> Couples:
        return Couples.of(
            self.mortality,
            None if self.is_dependant else self.spouse_mortality,
            ages,
            np.maximum(0, ages + np.nan_to_num(gaps, nan=self.spouse_gap)),
            calendar_time(self.on) + (days - day_numbers(self.on)) / DAYS_IN_YEAR,
            self.discount,
        )

    def _married(self, ages: Floats) -> Floats:
        return self.married(ages) * (not self.is_dependant)
