"""Withdrawals, ill-health retirements and deaths before retirement, against those that the basis expects."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calc.arrays import Dates, Flags, Ints
from calc.dates import DAYS_IN_YEAR
from calc.experience.exposure import Cells, Spells, count_cells
from calc.experience.ratios import Comparison, compare, competing_forces, force
from models.engine.members.ill_health import presumed_ill_health
from models.scheme.basis import Basis
from models.scheme.decrements import at_every_age
from models.scheme.members import DEFERRED, DEPENDANT, PENSIONER, SEXES, Members
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

DEATH_BEFORE_RETIREMENT = "Death before retirement"
# A pension or a death this soon after leaving service is the reason for leaving.
_AT_ONCE = np.timedelta64(31, "D")
_NEVER = np.datetime64("NaT", "D")


@dataclass(frozen=True)
class DecrementExperience:
    """`found` is by decrement, for those that the data allow. With no `usable` member it is empty.

    `without_entry` counts those who lack a date of joining or a start date, and `without_leaving` the deferred
    members who lack a date of leaving service. That is None if nobody has one.
    """

    study: Study
    found: dict[str, Comparison]
    usable: int
    without_entry: int
    without_leaving: int | None


def decrement_experience(scheme: Scheme) -> DecrementExperience:
    job, members = scheme.job, scheme.members
    study = job.study or Study.three_years_to(job.scheme.valuation_date)
    joined, started = members.dates("date_joined"), members.dates("start_date")
    retired = members.status == PENSIONER
    known = (members.status != DEPENDANT) & ~np.isnat(joined) & ~(retired & np.isnat(started))
    without_entry = int((~known & (members.status != DEPENDANT)).sum())
    if not known.any():
        return DecrementExperience(study, {}, 0, without_entry, None)
    started, died = np.where(retired, started, _NEVER), members.dates("date_of_death")
    ended = np.fmin(np.fmin(started, died), members.dates("exit_date"))
    found, without_leaving = {}, None
    if (deaths := known & ~retired & (ended == died)).any():
        found[DEATH_BEFORE_RETIREMENT] = _deaths(scheme, job.headline, study, known, ended, deaths)
    if not np.isnat(left := members.dates("date_left_service")).all():
        undated = known & (members.status == DEFERRED) & np.isnat(left)
        without_leaving = int(undated.sum())
        found.update(_from_service(scheme, study, known & ~undated, np.fmin(left, ended), started))
    return DecrementExperience(study, found, int(known.sum()), without_entry, without_leaving)


def _from_service(
    scheme: Scheme, study: Study, known: Flags, left: Dates, started: Dates
) -> Iterator[tuple[str, Comparison]]:
    members, basis = scheme.members, scheme.job.headline
    tables = basis.decrements
    ages = basis.retire_at or members.retirement_ages(basis.retirement_age)
    due = members.dates("date_of_birth") + np.rint(ages * np.full(len(members), DAYS_IN_YEAR)).astype("timedelta64[D]")
    retired, died = started <= left + _AT_ONCE, members.dates("date_of_death") <= left + _AT_ONCE
    kinds = {
        "Withdrawal": (tables.withdrawal, ~retired & ~died),
        "Ill-health retirement": (tables.ill_health, retired & presumed_ill_health(members)),
    }
    if tables.death_in_service:
        kinds["Death in service"] = (tables.death_in_service, died & ~retired)
    by_age = competing_forces(np.array([at_every_age(table) for table, _ in kinds.values()]))
    for (name, (_, events)), forces in zip(kinds.items(), by_age, strict=True):
        cells = _cells(members, study, known, np.fmin(left, due), events & (left < due), 0 * members.sex)
        if name == "Ill-health retirement":  # it can be told from other retirement only under the minimum pension age
            cells = cells.where(cells.age < np.where(cells.year > 2010, 55, 50))
        yield name, compare(cells, forces.take(cells.age, mode="clip"))


def _deaths(scheme: Scheme, basis: Basis, study: Study, known: Flags, ended: Dates, died: Flags) -> Comparison:
    members, groups, total = scheme.members, scheme.job.groups_of(basis), Comparison()
    cells = _cells(members, study, known, ended, died, 2 * scheme.group_places(basis) + members.sex)
    for label in np.unique(cells.label):
        own, held = cells.where(cells.label == label), basis.decrements.mortality_before_retirement
        given = getattr(held, SEXES[label % 2])
        mortality = mortality_for(given, scheme.library) if given else scheme.mortality(basis, groups[label // 2].name)
        total += compare(own, force(own, mortality))
    return total


def _cells(members: Members, study: Study, chosen: Flags, ended: Dates, events: Flags, labels: Ints) -> Cells:
    dates = (members.dates("date_of_birth"), members.dates("date_joined"), np.where(events, ended, _NEVER), ended)
    born, joined, event, end = (each[chosen] for each in dates)
    return count_cells(Spells.of(born, joined, event, end, study.start, study.end), np.ones(len(born)), labels[chosen])
