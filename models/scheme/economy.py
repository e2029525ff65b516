"""From a basis's rates and curves to the paths that money follows."""

from calc.caching import cached
from calc.valuation.indices import Index, Rate
from models.scheme.basis import Basis
from models.scheme.benefits import Rule
from models.scheme.schedule import Schedule


def discount_of(basis: Basis) -> Index:
    """After retirement, and before it too unless the basis has a rate for that."""
    return _curve(basis.yield_curve, basis.curve_margin) if basis.yield_curve else Index.of(basis.discount)


def inflation_of(basis: Basis, index: str) -> Index | None:
    """`index` is "rpi" or "cpi". None where the basis has neither a curve nor a rate for it."""
    curve, rate = (basis.rpi_curve, basis.rpi) if index == "rpi" else (basis.cpi_curve, basis.cpi)
    return _curve(curve, 0.0) if curve else None if rate is None else Index.of(rate)


def path_of(rule: Rule, basis: Basis, usual: Rate) -> Index:
    """`usual` is the basis's own rate for the purpose. It also stands in, with a warning, for a missing index."""
    path = Index.of((rule.rate or 0.0) if rule.index in ("none", "fixed") else usual)
    if rule.index in ("rpi", "cpi"):
        path = inflation_of(basis, rule.index) or path
    return path.limited(rule.floor, rule.cap)


@cached(64)
def _curve(curve: Schedule, margin: float) -> Index:
    return Index.from_spot(curve.places, curve.values + margin)
