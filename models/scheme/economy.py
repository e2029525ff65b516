"""From a basis's rates and curves to the paths that money follows."""

from calc.caching import cached
from calc.dates import calendar_time
from calc.statutory.gmp import LIMITED_RATE
from calc.valuation.indices import Index, Rate
from models.scheme.basis import Basis
from models.scheme.benefits import Rule
from models.scheme.schedule import Schedule


def discount_of(basis: Basis) -> Index:
    """After retirement, and before it too unless the basis has a rate for that."""
    return _curve(basis.yield_curve, basis.curve_margin) if basis.yield_curve else Index.of(basis.discount)


def inflation_of(basis: Basis, index: str) -> Index | None:
    """`index` is "rpi" or "cpi". None where the basis has no curve, rate or wedge for it."""
    if index == "cpi" and basis.has_wedge and (rpi := inflation_of(basis, "rpi")):
        return _less_wedge(rpi, basis)
    curve, rate = (basis.rpi_curve, basis.rpi) if index == "rpi" else (basis.cpi_curve, basis.cpi)
    return _curve(curve, 0.0) if curve else None if rate is None else Index.of(rate)


def path_of(rule: Rule, basis: Basis, usual: Rate) -> Index:
    """`usual` is the basis's own rate for the purpose. It also stands in, with a warning, for a missing index."""
    match rule.index:
        case "none" | "fixed" | "gmp-fixed":  # the fixed rate of a GMP is each member's own
            return Index.of(rule.rate or 0.0).limited(rule.floor, rule.cap)
        case "rpi" | "cpi":
            path = inflation_of(basis, rule.index) or Index.of(usual)
            return _limited(path, rule.floor, rule.cap, basis.inflation_volatility)
        case "statutory":
            return _limited(inflation_of(basis, "cpi") or Index.of(usual), None, rule.cap, 0.0)
        case "gmp-section-148" | "gmp-limited":
            return earnings_of(basis).limited(None, LIMITED_RATE if rule.index == "gmp-limited" else None)
    return Index.of(usual).limited(rule.floor, rule.cap)


def earnings_of(basis: Basis) -> Index:
    return Index.of(basis.salary_growth if basis.national_earnings is None else basis.national_earnings)


def _less_wedge(rpi: Index, basis: Basis) -> Index:
    wedge, changes, later = basis.cpi_wedge or 0.0, basis.cpi_wedge_changes, basis.later_cpi_wedge
    if changes is None or later is None:
        return rpi.less(wedge, wedge, 0.0)
    return rpi.less(wedge, later, calendar_time(changes) - calendar_time(basis.valued_at or basis.date))


_limited = cached(256)(Index.limited)


@cached(64)
def _curve(curve: Schedule, margin: float) -> Index:
    return Index.from_spot(curve.places, curve.values + margin)
