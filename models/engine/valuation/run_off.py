"""A valuation's payments, ready to be followed through time."""

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.pensions import timing_of
from calc.valuation.run_off import RunOff
from calc.valuation.timing import TIMINGS
from models.engine.valuation.liabilities import Valuation
from models.scheme.basis import Basis
from models.scheme.economy import discount_of, inflation_of
from models.scheme.members import PENSIONER


def run_off(valuation: Valuation) -> RunOff:
    """Rates before and after retirement give way to the one rate that puts the same value on the benefits."""
    found = _at(valuation, discount_of(valuation.basis))
    if not has_two_rates(valuation):
        return found
    paid = valuation.benefits + valuation.for_equalisation
    return found.at_one_rate(paid, valuation.basis.pre_retirement_discount or 0.0)


def price_index(basis: Basis) -> str | None:
    return next((index for index in ("cpi", "rpi") if inflation_of(basis, index)), None)


def real_cashflows(valuation: Valuation) -> Floats | None:
    """In prices at the valuation date. None where the basis has no inflation."""
    index = price_index(valuation.basis)
    prices = inflation_of(valuation.basis, index) if index else None
    return _at(valuation, prices).yearly_values() if prices else None


def has_two_rates(valuation: Valuation) -> bool:
    waiting = any(part.status < PENSIONER for part, _ in valuation.parts)
    return waiting and valuation.basis.pre_retirement_discount is not None and valuation.benefits > 0


def _at(valuation: Valuation, discount: Index) -> RunOff:
    usual = TIMINGS[valuation.basis.timing]
    parts = [*(part.payments(terms) for part, terms in valuation.parts), *valuation.equalisation_payments]
    payments = (each for part in parts for each in part.items())
    return RunOff(tuple((paid, timing_of(name, usual)) for name, paid in payments), discount)
