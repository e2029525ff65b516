"""Equivalent-reserve ratings of the pensions in payment."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from calc.dates import calendar_time, exact_age
from calc.mortality.rates import Mortality
from calc.rating.classes import HEALTH_UNKNOWN, SIZE_UNKNOWN, ClassRates, class_of, on_table
from calc.rating.reserve import Terms, at_whole_ages, equivalent_multiplier, reserve
from calc.valuation.timing import TIMINGS
from models.engine.members.profile import profile
from models.engine.valuation.revaluation import current_pensions
from models.scheme.basis import Basis
from models.scheme.built_in_rating import class_rates
from models.scheme.job import assumption_of
from models.scheme.members import PENSIONER
from models.scheme.mortality.rates import find_table
from models.scheme.scheme import Scheme
from models.scheme.sections.rating import Rating

_USUAL_TABLES = (("S1PMA", "S1PML", "S1NMA", "PCMA00"), ("S1PFA", "S1PFL", "S1NFA", "PCFA00"))


@dataclass(frozen=True)
class Rated:
    """`matched` is the share of its `lives` that have a decile, and `reserve` their liability on the model."""

    table: str
    lives: int = 0
    matched: float | None = None
    reserve: float | None = None
    multiplier: float | None = None


@dataclass(frozen=True, eq=False)
class _Lives:
    """By member. `paid` are those with a pension in payment."""

    paid: Flags
    matched: Flags
    classes: Ints
    ages: Floats
    pensions: Floats


def settings_of(scheme: Scheme) -> Rating:
    return scheme.job.rating or Rating()


def rates_of(scheme: Scheme) -> ClassRates:
    settings = settings_of(scheme)
    return class_rates(settings, settings.saved_model(scheme.library))


def rating_basis(scheme: Scheme) -> Basis:
    return scheme.job.basis(scheme.job.study.basis if scheme.job.study else None)


@cached(4)
def postcode_ratings(scheme: Scheme) -> dict[str, Rated]:
    """By group. A multiplier takes the place of the group's own, and keeps its age rating and improvements."""
    basis, lives = rating_basis(scheme), _lives(scheme)
    places, ratings = scheme.group_places(basis), {}
    for place, group in enumerate(scheme.job.groups_of(basis)):
        own, table = scheme.mortality(basis, group.name), assumption_of(basis, group.name).table
        ratings[group.name] = _rated(scheme, lives, places == place, own, {table: own})[0]
    return ratings


def ratings_by_sex(scheme: Scheme) -> list[tuple[str, list[Rated]]]:
    """For men, then women: the group whose improvements are used, which has most of their pensions, and ratings."""
    basis, lives, settings = rating_basis(scheme), _lives(scheme), settings_of(scheme)
    found = []
    for sex, chosen in enumerate((settings.men_table, settings.women_table)):
        among = lives.paid & (scheme.members.sex == sex)
        largest = np.bincount(scheme.group_places(basis)[among], lives.pensions[among], 1).argmax()
        group = scheme.job.groups_of(basis)[largest].name
        like = scheme.mortality(basis, group)
        tables = (find_table(name, scheme.library) for name in (chosen, *_USUAL_TABLES[sex]) if name)
        standards = {table.name: on_table(like, table.rates, calendar_time(table.base_date)) for table in tables}
        found.append((group, _rated(scheme, lives, among, like, standards)))
    return found


def _rated(
    scheme: Scheme, lives: _Lives, among: Flags, like: Mortality, standards: dict[str, Mortality]
) -> list[Rated]:
    rows = np.flatnonzero(among & lives.paid)
    matched = float(lives.matched[rows].mean()) if len(rows) else None
    if not matched or not lives.pensions[rows].any():
        return [Rated(name, len(rows), matched) for name in standards]
    basis, rates = rating_basis(scheme), rates_of(scheme)
    time = calendar_time(scheme.job.scheme.valuation_date)
    terms = Terms(time, basis.discount, basis.increase, TIMINGS[basis.timing])
    classes, pensions = at_whole_ages(lives.classes[rows], lives.ages[rows], lives.pensions[rows])
    wanted = reserve([rates.mortality(number, like) for number in classes.tolist()], pensions, terms)
    return [
        Rated(name, len(rows), matched, wanted, equivalent_multiplier(standard, pensions, wanted, terms))
        for name, standard in standards.items()
    ]


def _lives(scheme: Scheme) -> _Lives:
    members, day, found = scheme.members, scheme.job.scheme.valuation_date, profile(scheme, current_pensions(scheme))
    pensions = np.nan_to_num(current_pensions(scheme))
    # A file with no pensions gives everyone 1, which says nothing of their size.
    size_band = SIZE_UNKNOWN if (pensions == 1).all() else found.size_band
    can_tell = (members.status == PENSIONER) & ~np.isnat(members.dates("start_date"))
    health = np.where(can_tell | found.ill_health, found.ill_health, HEALTH_UNKNOWN)
    classes = class_of(members.sex, found.rated_decile, size_band, health)
    paid = members.in_scheme(day) & (members.as_at(day).status >= PENSIONER)
    return _Lives(paid, found.matched, classes, exact_age(members.dates("date_of_birth"), day), pensions)
