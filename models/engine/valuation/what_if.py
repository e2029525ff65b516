"""The headline basis with every group's multiplier scaled and its long-term rate replaced."""

from dataclasses import dataclass

from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.scheme import edits
from models.scheme.basis import Basis
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import at_rate
from models.scheme.scheme import Scheme

# Enough to keep 95% of 103% exact, and few enough to drop a float's noise.
_PLACES = 10


@dataclass(frozen=True)
class Outcome:
    """A figure is None where the scheme has nobody of that sex, or a multiplier would be out of range."""

    liability: float | None = None
    men_65: float | None = None
    women_65: float | None = None


def varied(scheme: Scheme, scale: float, rate: float | None) -> Basis:
    """With no `rate`, each group keeps its own. So does a group that can't take it."""

    def vary(old: Assumption) -> Assumption:
        new = (None if rate is None else at_rate(old, rate, scheme.library)) or old
        if scale == 1:
            return new
        bands = {age: round(band * scale, _PLACES) for age, band in old.bands.points}
        return new.changed(multiplier=round(old.multiplier * scale, _PLACES), bands=bands)

    basis = scheme.job.headline
    return basis.changed(mortality={group: vary(old) for group, old in basis.mortality.items()})


def outcome(scheme: Scheme, scale: float, rate: float | None) -> Outcome:
    try:
        basis = varied(scheme, scale, rate)
    except InputError:
        return Outcome()
    on, groups = scheme.job.scheme.valuation_date, main_groups(scheme, basis)
    men, women = (now_and_later(scheme.mortality(basis, groups[sex]), on)[0] if sex in groups else None for sex in "MF")
    return Outcome(value(scheme, basis).liability, men, women)


def adopt(scheme: Scheme, scale: float, rate: float | None) -> Scheme:
    return edits.replace_basis(scheme, scheme.job.headline.name, varied(scheme, scale, rate))
