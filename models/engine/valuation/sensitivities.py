"""A basis with one assumption moved, and the liability that follows."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from calc.solving import search
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.scheme.basis import Basis
from models.scheme.decrements import BySex
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import can_move, raised
from models.scheme.mortality.rates import mortality_for
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.sensitivities import Sensitivities
from models.scheme.traits import MovesWith

_REBUILT_FROM_PAST_GROWTH = ("career-average", "cash-balance")


class _OutOfReach(Exception):
    """No multiplier gives that life expectancy, or the long-term rate is beyond its limits."""


def shifted_liability(scheme: Scheme, asked: Sensitivities, key: str, step: float) -> float | None:
    """`key` is one of `asked`'s. None if the assumption can't be moved that far."""
    basis = scheme.job.basis(asked.basis)
    try:
        moved = value(scheme, basis.changed(**_changes(scheme, basis, asked, key, step)))
    except (InputError, _OutOfReach):
        return None
    if key in ("inflation", "salaries"):
        # What has been earned already doesn't change with a view of the future.
        as_earned = value(scheme, moved.basis, earned_on=basis)
        parts = tuple(
            (old if old.design and old.design.design in _REBUILT_FROM_PAST_GROWTH else new, terms)
            for (old, _), (new, terms) in zip(as_earned.parts, moved.parts, strict=True)
        )
        moved = replace(moved, parts=parts)
    return moved.liability


def _changes(scheme: Scheme, basis: Basis, asked: Sensitivities, key: str, step: float) -> dict[str, Any]:
    def added(*keys: str) -> dict[str, Any]:
        return {key: _each(getattr(basis, key), lambda rate: rate + step) for key in keys}

    pay = [] if basis.actives_leave or basis.compensation else Basis.keys_with(MovesWith.PAY)
    match key:
        case "discount":
            return added(*Basis.keys_with(MovesWith.DISCOUNT))
        case "inflation":
            own = Basis.keys_with(MovesWith.LINKED_RATES) + pay if asked.rates_follow_inflation else []
            return added(*Basis.keys_with(MovesWith.INFLATION), *(key for key in own if getattr(basis, key)))
        case "volatility":
            return added("inflation_volatility")
        case "salaries":
            return added(*pay)
        case "married":
            shares = {name: _each(held, lambda x: x and min(1, max(0, x + step))) for name, held in basis.married}
            return {"married": shares}
        case "multiplier":
            return _every_assumption(basis, lambda old: _scaled(old, 1 + step))
        case "long_term_rate":
            return _every_assumption(basis, lambda old: _improving_faster(scheme, old, step))
    return _every_assumption(basis, lambda old: _living_longer(scheme, old, step))


def _each(held: float | Schedule | None, change: Callable[[float], float]) -> Any:
    if isinstance(held, Schedule):
        return {place: change(entry) for place, entry in held.points}
    return None if held is None else change(held)


def _every_assumption(basis: Basis, change: Callable[[Assumption], Assumption]) -> dict[str, Any]:
    others = {
        key: {sex: old and change(old) for sex, old in held}
        for key, held in basis.decrements
        if isinstance(held, BySex)
    }
    mortality = {group: change(old) for group, old in basis.mortality.items()}
    return {"mortality": mortality, "decrements": basis.decrements.changed(**others)}


def _scaled(old: Assumption, scale: float) -> Assumption:
    return old.changed(multiplier=old.multiplier * scale, bands=_each(old.bands, lambda band: band * scale))


def _improving_faster(scheme: Scheme, old: Assumption, step: float) -> Assumption:
    if not can_move(old, scheme.library):
        return old
    if (new := raised(old, step, scheme.library)) is None:
        raise _OutOfReach
    return new


def _living_longer(scheme: Scheme, old: Assumption, years: float) -> Assumption:
    """By the multiplier that adds exactly so many years to life expectancy at 65."""

    def expectancy(scale: float) -> float:
        bands = tuple((age, band * scale) for age, band in start.bands)
        trial = replace(start, multiplier=start.multiplier * scale, bands=bands)
        return now_and_later(trial, scheme.job.scheme.valuation_date)[0]

    start = mortality_for(old, scheme.library)
    if (scale := search(expectancy, expectancy(1) + years, 0.1, 5, 1).root) is None:
        raise _OutOfReach
    return _scaled(old, scale)
