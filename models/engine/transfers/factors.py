"""Cost-neutral factors, found by valuing specimen deferred members who each have a pension of 1 a year."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Floats
from calc.caching import cached
from calc.valuation import pensions
from calc.valuation.accrual import retirement_factor
from models.engine.transfers.values import transfer_basis
from models.engine.valuation.liabilities import value
from models.scheme.basis import Basis
from models.scheme.benefits import WHOLE_PENSION, Benefits, Tranche
from models.scheme.economy import discount_of
from models.scheme.groups import Group
from models.scheme.job import Job
from models.scheme.members import DEFERRED, DEPENDANT, PENSIONER, SEXES, STATUSES, Members
from models.scheme.role_names import Role
from models.scheme.roles import is_for_funding
from models.scheme.scheme import Scheme
from models.scheme.sections.transfers import Transfers

OPTIONS = COMMUTATION, EARLY, LATE, TRANSFER = "commutation", "early", "late", "transfer"
YOUNGEST_TRANSFER, EARLIEST, LATEST = 25, 55, 75
# An early or late factor multiplies these, and leaves the spouse's pension and sums on death as they are.
_SCALED = ("own", "cash")
_AS_DUE: dict[str, Any] = {"early_reduction": 0.0, "late_increase": 0.0, "share_under_pension_age": 1.0}


@dataclass(frozen=True, eq=False)
class Factors:
    """One option, for the `tranches` that share its factors. `new` and `old` are by sex, and then by age.

    `due` is the age at which the pension is paid unreduced. `present` are the scheme's own factors, if it has any.
    """

    option: str
    tranches: tuple[str, ...]
    due: float
    ages: Floats
    new: dict[str, Floats]
    old: dict[str, Floats]
    present: Floats | None

    def yearly(self, factors: Floats) -> Floats:
        """Early or late factors as the compound rate that `early_reduction` or `late_increase` would be."""
        each_year = np.where(factors > 0, factors, np.nan) ** (1 / abs(self.ages - self.due))
        return np.asarray(1 - each_year if self.option == EARLY else each_year - 1)


def old_basis(job: Job) -> Basis | None:
    if job.transfers and job.transfers.old_basis:
        return job.basis(job.transfers.old_basis)
    new = transfer_basis(job)
    earlier = [each for each in job.oldest_first if Role.TRANSFER in (each.kind, each.role) and each.date < new.date]
    # Unless it was chosen, the comparison may be just the next in the list, such as today's solvency basis.
    other = job.comparison
    is_like = other and (job.scheme.comparison or is_for_funding(other) or other.kind == new.kind)
    choices = (*earlier[-1:], other if is_like else None, job.basis_for(Role.LAST_TIME))
    return next((each for each in choices if each and each.name != new.name), None)


def has_factors(tranche: Tranche) -> bool:
    """A GMP's value turns on the date of leaving and its step-up, and a bridging pension's on when it ends."""
    return not tranche.revaluation.is_gmp and tranche.ends_at_age is None


def specimen_groups(scheme: Scheme, basis: Basis) -> dict[str, Group]:
    """For each sex, the group with most of those yet to retire, or else with most pensioners."""
    members, groups, places = scheme.members, scheme.job.groups_of(basis), scheme.group_places(basis)
    present, found = members.in_scheme(scheme.job.scheme.valuation_date), {}
    for code, sex in enumerate(SEXES):
        for below in (PENSIONER, DEPENDANT):
            if sex not in found and (chosen := present & (members.sex == code) & (members.status < below)).any():
                found[sex] = groups[int(np.bincount(places[chosen]).argmax())]
    return found


def specimen_retirement_age(scheme: Scheme) -> float:
    job, members = scheme.job, scheme.members
    if job.transfers and job.transfers.retirement_age:
        return float(job.transfers.retirement_age)
    usual = transfer_basis(job).retirement_age
    waiting = members.in_scheme(job.scheme.valuation_date) & (members.status < PENSIONER)
    ages, counts = np.unique(np.rint(members.retirement_ages(usual)[waiting] * 12) / 12, return_counts=True)
    return float(ages[counts.argmax()]) if len(ages) else usual


@cached(2)
def option_factors(scheme: Scheme) -> tuple[Factors, ...]:
    """Both bases value the new one's benefits at the valuation date, so that only the assumptions differ."""
    job, new, old = scheme.job, transfer_basis(scheme.job), old_basis(scheme.job)
    benefits, usual, found = job.benefits_of(new), specimen_retirement_age(scheme), []
    for option in OPTIONS if specimen_groups(scheme, new) else ():
        for tranches in _alike(benefits, option):
            due = tranches[0].retirement_age or usual
            if len(ages := _ages(option, due, (job.transfers or Transfers()).age_step)):
                by_sex = [
                    _FINDERS[option](_Specimens(scheme, basis, benefits, tranches[0], usual), ages) if basis else {}
                    for basis in (new, old)
                ]
                names, present = tuple(each.name for each in tranches), _present(option, benefits, ages, due)
                found.append(Factors(option, names, due, ages, by_sex[0], by_sex[1], present))
    return tuple(found)


def _alike(benefits: Benefits, option: str) -> Iterator[list[Tranche]]:
    found: dict[Hashable, list[Tranche]] = {}
    for each in filter(has_factors, benefits.tranches or (WHOLE_PENSION,)):
        if option != COMMUTATION:
            commutes = each.commutable and bool(benefits.commuted)
            found.setdefault((each.increase, each.revaluation, each.retirement_age, commutes), []).append(each)
        elif each.commutable:
            found.setdefault(each.increase, []).append(each)
    yield from found.values()


def _ages(option: str, due: float, step: int) -> Floats:
    ages = np.arange(YOUNGEST_TRANSFER, LATEST + 1, step, dtype=float)
    ages = np.union1d(ages, [EARLIEST, due])
    wanted = {
        COMMUTATION: ages >= min(EARLIEST, due),
        EARLY: (ages >= EARLIEST) & (ages < due),
        LATE: ages > due,
        TRANSFER: ages <= due,
    }
    return np.asarray(ages[wanted[option]])


def _present(option: str, benefits: Benefits, ages: Floats, due: float) -> Floats | None:
    if option == COMMUTATION:
        return benefits.commutation_factors.between(ages) if benefits.commutation_factors else None
    if {EARLY: benefits.early_reduction, LATE: benefits.late_increase}.get(option):
        return retirement_factor(ages - due, benefits.early_reduction, benefits.late_increase)
    return None


@dataclass(frozen=True)
class _Specimens:
    """Men and women whose whole pension is in one tranche, and who have the `usual` retirement age."""

    scheme: Scheme
    basis: Basis
    benefits: Benefits
    tranche: Tranche
    usual: float

    def commutation(self, ages: Floats) -> dict[str, Floats]:
        values = self._starting(ages, ages, commuted=0.0)
        return self._by_sex(values["own"])

    def early(self, ages: Floats) -> dict[str, Floats]:
        return self._moved(ages, ages)

    def late(self, ages: Floats) -> dict[str, Floats]:
        return self._moved(np.full(len(ages), self._due), ages)

    def transfer(self, ages: Floats) -> dict[str, Floats]:
        values = self._values(ages, np.full(len(ages), self.usual), self.tranche, self.basis.retire_at)
        return self._by_sex(np.sum(list(values.values()), axis=0))

    @property
    def _due(self) -> float:
        return self.tranche.retirement_age or self.usual

    def _moved(self, ages: Floats, starts: Floats) -> dict[str, Floats]:
        """What makes a pension that `starts` at another age worth the same as one that starts when it is due."""
        as_due, moved = self._starting(ages, np.full(len(ages), self._due)), self._starting(ages, starts)
        scaled = np.sum([held for key, held in moved.items() if key in _SCALED], axis=0)
        gain = np.sum(list(as_due.values()), axis=0) - np.sum(list(moved.values()), axis=0)
        return self._by_sex(1 + gain / np.where(scaled > 0, scaled, np.nan))

    def _starting(self, ages: Floats, starts: Floats, **rules: float) -> dict[str, Floats]:
        return self._values(ages, starts, self.tranche.changed(retirement_age=None), None, **_AS_DUE, **rules)

    def _values(
        self, ages: Floats, due: Floats, tranche: Tranche, retire_at: float | None, **rules: float
    ) -> dict[str, Floats]:
        """By benefit, for each sex in turn."""
        job, chosen = self.scheme.job, specimen_groups(self.scheme, self.basis)
        whole = tranche.changed(column=None, share=None, where={}, twin_column=None, equalised_column=None)
        alone = {"tranches": (whole,), "designs": (), "married_column": None, "death_grant": 0.0}
        groups = [each.changed(where={"group": each.name}) for each in job.groups_of(self.basis)]
        own = {"benefits": self.benefits.model_copy(update=alone | rules), "groups": tuple(groups)}
        basis = self.basis.model_copy(update=own | {"retire_at": retire_at, "compensation": False})
        on = job.scheme.valuation_date
        born = [pd.Timestamp(on) - pd.DateOffset(months=round(12 * age)) for age in ages]
        frame = pd.DataFrame(
            {
                "id": np.arange(len(ages) * len(chosen)).astype(str),
                "sex": pd.Categorical(np.repeat(list(chosen), len(ages)), SEXES),
                "status": pd.Categorical([STATUSES[DEFERRED]] * len(ages) * len(chosen), STATUSES),
                "date_of_birth": np.array(born * len(chosen), dtype="datetime64[s]"),
                "date_left_service": np.datetime64(on, "s"),
                "pension": 1.0,
                "retirement_age": np.tile(due, len(chosen)),
                # A group with no spouses' group has only members who leave no spouse's pension.
                "spouse_fraction": np.repeat([np.nan if each.spouse else 0 for each in chosen.values()], len(ages)),
                "group": np.repeat([each.name for each in chosen.values()], len(ages)),
            }
        )
        details = job.scheme.changed(basis=None, comparison=None)
        specimens = Scheme(
            Job(scheme=details, bases=(basis,), statutory=job.statutory), Members(frame), self.scheme.library
        )
        valuation, found = value(specimens, specimens.job.headline), dict[str, Floats]()
        for part, terms in valuation.parts:
            values = pensions.member_values(part.lives, valuation.for_discounting(part, terms), discount_of(basis))
            for benefit, held in values.items():
                found.setdefault(benefit, np.zeros(len(frame)))[part.positions] += held
        specimens.close()
        return found

    def _by_sex(self, values: Floats) -> dict[str, Floats]:
        sexes = specimen_groups(self.scheme, self.basis)
        return dict(zip(sexes, values.reshape(len(sexes), -1), strict=True))


_FINDERS: dict[str, Callable[[_Specimens, Floats], dict[str, Floats]]] = {
    COMMUTATION: _Specimens.commutation,
    EARLY: _Specimens.early,
    LATE: _Specimens.late,
    TRANSFER: _Specimens.transfer,
}
