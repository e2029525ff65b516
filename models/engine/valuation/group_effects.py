"""Each group of the headline basis beside its counterpart on the comparison basis."""

from dataclasses import dataclass

import numpy as np

from calc.caching import cached
from calc.experience.exposure import Cells
from calc.experience.ratios import Method, compare, experience_multiplier
from calc.mortality.rates import Mortality
from calc.progress import checkpoint
from models.engine.expectancy.bridge import predecessor
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.experience.study import cells_by_group, method_of
from models.engine.valuation.liabilities import value
from models.scheme.job import assumption_of, same_name
from models.scheme.mortality.assumption import Assumption
from models.scheme.scheme import Scheme

Pair = tuple[float, float]


@dataclass(frozen=True)
class GroupRow:
    """`old` is the assumption of `old_group`, on the comparison basis."""

    name: str
    lives: int
    new: Assumption
    old_group: str | None
    old: Assumption | None


def group_rows(scheme: Scheme) -> list[GroupRow]:
    job = scheme.job
    basis, other, groups = job.headline, job.comparison, job.groups_of(job.headline)
    present = scheme.members.in_scheme(job.scheme.valuation_date)
    counts = np.bincount(scheme.group_places(basis)[present], minlength=len(groups)).tolist()
    rows = []
    for group, lives in zip(groups, counts, strict=True):
        origin = predecessor(scheme, basis, group.name, other) if other else None
        old = assumption_of(other, origin) if other and origin else None
        rows.append(GroupRow(group.name, lives, assumption_of(basis, group.name), origin, old))
    return rows


def expectancies(scheme: Scheme, row: GroupRow) -> tuple[Pair, Pair | None]:
    """At 65, now and in twenty years: on the headline basis, and on the comparison."""
    job, on, other = scheme.job, scheme.job.scheme.valuation_date, scheme.job.comparison
    new = now_and_later(scheme.mortality(job.headline, row.name), on)
    if other is None or row.old_group is None:
        return new, None
    return new, now_and_later(scheme.mortality(other, row.old_group), on)


def liability_effect(scheme: Scheme, row: GroupRow) -> float | None:
    """The headline liability, less what it would be if this group alone kept its old mortality."""
    if row.old is None:
        return None
    checkpoint()
    basis = scheme.job.headline
    kept = {name: row.old if same_name(name, row.name) else own for name, own in basis.mortality.items()}
    return value(scheme, basis).liability - value(scheme, basis.changed(mortality=kept)).liability


def supported_multipliers(scheme: Scheme) -> dict[str, Pair]:
    """The 95% interval by amounts, on each group's own table. A group with no deaths, or with age bands, has none."""
    if (study := scheme.job.study) is None:
        return {}
    basis, method = scheme.job.headline, method_of(study)
    groups, found = scheme.job.groups_of(basis), {}
    for group, cells in zip(groups, cells_by_group(scheme.members, groups, study, method), strict=True):
        mortality = scheme.mortality(basis, group.name)
        if not mortality.bands and (interval := _supported(cells, mortality.at_multiplier(1.0), method)):
            found[group.name] = interval
    return found


@cached(64)
def _supported(cells: Cells, mortality: Mortality, method: Method) -> Pair | None:
    checkpoint()
    if (best := experience_multiplier(cells, mortality, method)) is None:
        return None
    low, high = compare(cells, method.rates(cells, mortality.at_multiplier(best))).amounts_interval()
    return None if low is None or high is None else (best * low, best * high)
