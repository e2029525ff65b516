"""The liability released by the study's deaths and by those expected, from summary figures and life by life."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR, ONE_DAY, calendar_time, day_numbers, year_of
from calc.experience.ratios import HIGHEST_RATE
from calc.progress import checkpoint
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE, wait_in_months
from calc.valuation.strain import Couples, summary_strain
from calc.valuation.timing import TIMINGS
from models.engine.experience.restating import increase_factors
from models.engine.surplus.strain_cells import GainCells, gain_cells
from models.scheme.basis import Basis
from models.scheme.benefits import WHOLE_PENSION, Benefits
from models.scheme.economy import discount_of, path_of
from models.scheme.groups import Group
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

CONTINUOUS = TIMINGS["continuous"]
CELLS_IN_BATCH = 1024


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


@dataclass(frozen=True)
class Gain:
    """For one group's pensioners, or its dependants, of one sex."""

    group: str
    sex: int
    is_dependant: bool
    actual: Release
    expected: Release

    def by(self, method: str) -> float:
        return float(getattr(self.actual, method) - getattr(self.expected, method))


@cached(1)
def _restating_undone(study: Study) -> Floats:
    """For each calendar year of the study: what a pension of 1, as the study counts it, was on average then."""
    days = np.arange(np.datetime64(study.start), np.datetime64(study.end) + ONE_DAY)
    factors = 1 / increase_factors(days, study.restate_to, study) if study.restate_to else np.ones(len(days))
    years = year_of(day_numbers(days)) - study.start.year
    return np.bincount(years, factors) / np.bincount(years)


def gains(scheme: Scheme, study: Study) -> list[Gain]:
    job = scheme.job
    basis = job.basis(study.basis)
    groups, benefits = job.groups_of(basis), job.benefits_of(basis)
    both = gain_cells(scheme.members, groups, study, benefits, basis.spouse_fraction, job.scheme.valuation_date)
    kinds = [(cells.group * 2 + cells.is_dependant) * 2 + cells.sex for cells in both]
    found = []
    for kind in np.union1d(*kinds):
        place, is_dependant, sex = map(int, np.unravel_index(kind, (len(groups), 2, 2)))
        valuer = _Valuer(scheme, study, basis, benefits, groups[place], sex, bool(is_dependant))
        deaths, exposure = (cells.where(own == kind) for cells, own in zip(both, kinds, strict=True))
        releases = valuer.release(deaths), valuer.release(valuer.expected_deaths(exposure))
        found.append(Gain(groups[place].name, sex, bool(is_dependant), *releases))
    return found


@dataclass(frozen=True, eq=False)
class _Valuer:
    scheme: Scheme
    study: Study
    basis: Basis
    benefits: Benefits
    group: Group
    sex: int
    is_dependant: bool

    def expected_deaths(self, cells: GainCells) -> GainCells:
        """Central exposure times the force of mortality, whatever the study's options: only that averages out."""
        rates = self.scheme.mortality(self.basis, self.group.name).q(cells.age, cells.year.astype(float))
        force = -np.log1p(-np.minimum(HIGHEST_RATE, rates))
        sums = ("lives", "pension_squared", "pensions", "spouse_pensions")
        return replace(cells, **{name: getattr(cells, name) * force for name in sums})

    def release(self, cells: GainCells) -> Release:
        if not cells.lives.any():
            return Release()
        pensions, order = cells.pensions.sum(axis=0), np.argsort(cells.exact_age)
        cells, pensions = cells.where(order), pensions[order]
        batches = np.array_split(np.arange(len(order)), -(-len(order) // CELLS_IN_BATCH))
        plain, detailed = np.hstack([self._strains(cells.where(batch)) for batch in batches])
        years_after = (cells.day - day_numbers(self.scheme.job.scheme.valuation_date)) / DAYS_IN_YEAR
        carry = 1 / discount_of(self.basis).at(years_after)
        carried = detailed * carry * _restating_undone(self.study)[cells.year - self.study.start.year]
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
        share = float(self.basis.spouse_fraction * self._married(age)[0])
        strain = summary_strain(total, own, reversion, spouse, share)
        found = Release(pension=total, age=float(age[0]), annuity=own, summary=strain)
        if self.is_dependant:
            return found
        return replace(found, reversion=reversion, spouse_annuity=spouse, spouse_share=share)

    def _strains(self, cells: GainCells) -> Floats:
        """By cell: on the summary's assumptions, and on the valuation's."""
        checkpoint()
        ages, benefits, timing = cells.exact_age, self.benefits, TIMINGS[self.basis.timing]
        couples, married = self._couples(ages, cells.day), self._married(ages)
        own, reversion, spouse = self._plain_factors(couples, cells.pensions)
        plain = own + self.basis.spouse_fraction * married * (reversion - spouse)

        if not np.isnan(cells.gap).all():
            couples = self._couples(ages, cells.day, cells.gap)
        # What is guaranteed is paid either way, so a death releases only what comes after it.
        guaranteed = np.rint(12 * cells.guarantee_left).astype(np.int64)
        to_spouses = cells.spouse_pensions * np.where(cells.married_is_known, 1, married)
        detailed = benefits.death_grant * (not self.is_dependant) * cells.lives * (couples.assurance() - 1)
        for place, tranche in enumerate(benefits.tranches or (WHOLE_PENSION,)):
            increase, stop = self._increases[place], np.full(len(ages), FOR_LIFE)
            if self.is_dependant:
                until = benefits.children_until or 0
                stop = np.where(ages < until, wait_in_months(ages, until), stop)
            elif tranche.ends_at_age is not None:
                stop = wait_in_months(ages, tranche.ends_at_age)
            else:
                detailed += to_spouses[place] * (couples.reversion(increase, timing) - couples.spouse(increase, timing))
            detailed += cells.pensions[place] * couples.own(increase, timing, (guaranteed, stop))
        return np.array([plain, detailed])

    @property
    def _increases(self) -> list[Index]:
        tranches = self.benefits.tranches or (WHOLE_PENSION,)
        return [path_of(tranche.increase, self.basis, self.basis.increase) for tranche in tranches]

    def _plain_factors(self, couples: Couples, pensions: Floats) -> Floats:
        """Continuous a, c and s, each times the pensions and summed over tranches."""
        kinds = (couples.own, couples.reversion, couples.spouse)
        factors = np.array([[factor(increase, CONTINUOUS) for increase in self._increases] for factor in kinds])
        return np.asarray((factors * pensions).sum(axis=1))

    def _couples(self, ages: Floats, days: Floats, gaps: Floats | float = np.nan) -> Couples:
        scheme, basis, on = self.scheme, self.basis, self.scheme.job.scheme.valuation_date
        spouses = None if self.is_dependant else self.group.spouse
        assumed_gap = basis.spouse_age_gap if self.sex else -basis.spouse_age_gap
        return Couples.of(
            scheme.mortality(basis, self.group.name),
            scheme.mortality(basis, spouses) if spouses else None,
            ages,
            np.maximum(0, ages + np.nan_to_num(gaps, nan=assumed_gap)),
            calendar_time(on) + (days - day_numbers(on)) / DAYS_IN_YEAR,
            discount_of(basis),
        )

    def _married(self, ages: Floats) -> Floats:
        married = self.basis.married
        flat, table = ((married.M, married.M_by_age), (married.F, married.F_by_age))[self.sex]
        return (table.between(ages) if table else np.full(len(ages), flat)) * (not self.is_dependant)
