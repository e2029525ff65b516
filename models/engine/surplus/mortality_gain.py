"""The liability released by the study's deaths and by those expected, for each group and sex."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.dates import ONE_DAY, day_numbers, year_of
from calc.surplus.death_strain import DeathStrain, Release
from calc.valuation.timing import TIMINGS
from models.engine.experience.restating import increase_factors
from models.engine.members.marrying import marrying_of
from models.engine.surplus.strain_cells import gain_cells
from models.engine.valuation.parts import entitlement_to
from models.scheme.basis import Basis
from models.scheme.benefits import WHOLE_PENSION
from models.scheme.economy import discount_of, path_of
from models.scheme.groups import Group
from models.scheme.members import DEPENDANT, PENSIONER
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study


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
    on, retiring = job.scheme.valuation_date, marrying_of(scheme, basis) if basis.married_at == "retirement" else None
    both = gain_cells(
        scheme.members, groups, study, benefits, basis.spouse_fraction, on, basis.past_commutation, retiring
    )
    kinds = [(cells.group * 2 + cells.is_dependant) * 2 + cells.sex for cells in both]
    found = []
    for kind in np.union1d(*kinds):
        place, is_dependant, sex = map(int, np.unravel_index(kind, (len(groups), 2, 2)))
        strain = _death_strain(scheme, basis, groups[place], sex, bool(is_dependant))
        strain = replace(strain, married_until=study.start) if retiring else strain
        deaths, exposure = (cells.where(own == kind) for cells, own in zip(both, kinds, strict=True))
        releases = (
            strain.release(cells, _restating_undone(study)[cells.year - study.start.year])
            for cells in (deaths, strain.expected_deaths(exposure))
        )
        found.append(Gain(groups[place].name, sex, bool(is_dependant), *releases))
    return found


def _death_strain(scheme: Scheme, basis: Basis, group: Group, sex: int, is_dependant: bool) -> DeathStrain:
    benefits, married = scheme.job.benefits_of(basis), basis.married
    tranches = benefits.tranches or (WHOLE_PENSION,)
    flat, by_age = ((married.M, married.M_by_age), (married.F, married.F_by_age))[sex]
    status = DEPENDANT if is_dependant else PENSIONER
    paths = [path_of(tranche.increase, basis, basis.increase) for tranche in tranches]
    # Deaths fall all through the year, so on average the next rise is six months off.
    rising = [path.rising_after(0.5) if benefits.increase_month else (1.0, path) for path in paths]
    return DeathStrain(
        on=scheme.job.scheme.valuation_date,
        mortality=scheme.mortality(basis, group.name),
        discount=discount_of(basis),
        timing=TIMINGS[basis.timing],
        increases=tuple(path for _, path in rising),
        levels=tuple(level for level, _ in rising),
        ends_at_age=tuple(tranche.ends_at_age for tranche in tranches),
        is_dependant=is_dependant,
        children_until=benefits.children_until or 0,
        entitlements=tuple(entitlement_to(benefits, place, status, _not_in_cells) for place in range(len(tranches))),
        spouse_mortality=scheme.mortality(basis, group.spouse) if group.spouse else None,
        spouse_fraction=basis.spouse_fraction / (1 - basis.past_commutation),
        spouse_gap=basis.spouse_age_gap if sex else -basis.spouse_age_gap,
        married=lambda ages: by_age.between(ages) if by_age else np.full(ages.shape, flat),
        at_death=basis.married_at == "death",
    )


def _not_in_cells(field: str) -> Floats:
    """A benefit in payment that read the member data would otherwise be left out of the strain in silence."""
    raise NotImplementedError(field)
