"""A valuation's payments, ready to be followed through time."""

from dataclasses import replace

from calc.arrays import Floats
from calc.solving import search
from calc.valuation.indices import Index
from calc.valuation.pensions import timing_of
from calc.valuation.run_off import RunOff
from calc.valuation.timing import TIMINGS
from models import formats
from models.engine.valuation.liabilities import Valuation
from models.scheme.basis import Basis
from models.scheme.economy import discount_of, inflation_of
from models.scheme.members import PENSIONER

_YEARS_COMPARED = 150


def run_off(valuation: Valuation) -> RunOff:
    """Rates before and after retirement give way to the one rate that puts the same value on the benefits."""
    found = _at(valuation, discount_of(valuation.basis))
    if not _has_two_rates(valuation):
        return found
    rates = [*found.discount.yearly(_YEARS_COMPARED).tolist(), valuation.basis.pre_retirement_discount or 0.0]
    benefits = valuation.benefits

    def share(rate: float) -> float:
        return float(replace(found, discount=Index.of(rate)).yearly_values().sum()) / benefits

    rate = search(share, 1.0, min(rates) - 0.01, max(rates) + 0.01, rates[0]).root
    assert rate is not None  # it lies between the lowest rate and the highest
    return replace(found, discount=Index.of(rate))


def one_rate_in_words(valuation: Valuation, found: RunOff) -> str:
    if not _has_two_rates(valuation):
        return ""
    rate = formats.RATE.show(found.discount.rates[0])
    return f" The rates before and after retirement are replaced by {rate}, which gives the same liability today."


def price_index(basis: Basis) -> str | None:
    return next((index for index in ("cpi", "rpi") if inflation_of(basis, index)), None)


def real_cashflows(valuation: Valuation) -> Floats | None:
    """In prices at the valuation date. None where the basis has no inflation."""
    index = price_index(valuation.basis)
    prices = inflation_of(valuation.basis, index) if index else None
    return _at(valuation, prices).yearly_values() if prices else None


def _has_two_rates(valuation: Valuation) -> bool:
    waiting = any(part.status < PENSIONER for part, _ in valuation.parts)
    return waiting and valuation.basis.pre_retirement_discount is not None and valuation.benefits > 0


def _at(valuation: Valuation, discount: Index) -> RunOff:
    usual = TIMINGS[valuation.basis.timing]
    payments = (each for part, terms in valuation.parts for each in part.payments(terms).items())
    return RunOff(tuple((paid, timing_of(name, usual)) for name, paid in payments), discount)
