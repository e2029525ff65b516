"""From the last surplus to this one: experience on the last basis, and then the changes of basis."""

from dataclasses import dataclass

import numpy as np

from models.engine.surplus.liability_trace import Movements, movements
from models.engine.valuation.liabilities import value
from models.scheme.basis import Basis
from models.scheme.job import Details, Job
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.surplus import Surplus
from models.scheme.traits import Nature

_INCOME = ("normal_contributions", "deficit_contributions")
_OUTGO = ("benefits_paid", "cash_paid", "transfers_paid", "expenses_paid")


@dataclass(frozen=True)
class Line:
    """A gain is positive. It is NaN where the line `needs` inputs, which are named by their keys."""

    gain: float
    needs: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class SurplusAnalysis:
    """A surplus is NaN without its assets. `untraced` has the parts of what no line explains."""

    moved: Movements
    liability: float
    opening: float
    closing: float
    lines: dict[str, Line]
    untraced: dict[str, float]


def analyse(scheme: Scheme, old: Basis) -> SurplusAnalysis:
    job, inputs = scheme.job, scheme.job.surplus or Surplus()
    moved = trace(scheme, old)
    given = {key: np.nan if held is None else held for key, held in inputs if key != "basis"}
    given["assets"] = np.nan if job.scheme.assets is None else job.scheme.assets

    def line(gain: float, *keys: str) -> Line:
        return Line(float(gain), tuple(key for key in keys if np.isnan(given[key])))

    gains, evenly, before = moved.gains, moved.period.carry_evenly, moved.opening.liability
    carry = float(moved.period.carry(0.0))
    growth = carry + (moved.extra_interest / before if before else 0)
    opening = given["opening_assets"] - before
    net = sum(given[key] for key in _INCOME) - sum(given[key] for key in _OUTGO)
    commutation, cash = _commutation(moved, job.benefits_of(old).commuted, given["cash_paid"])
    from_data = not inputs.has_increases
    reserves = moved.opening.expenses * carry - moved.closing.expenses
    has_factors = bool(job.benefits_of(old).commutation_factors) or not given["cash_paid"] > 0
    levels = _changes_of_basis(scheme, moved.closing.basis)
    changes = -np.diff([moved.closing.liability, *levels])
    lines = {
        "interest": line(opening * (growth - 1), "opening_assets"),
        "investment": line(
            given["assets"] - given["opening_assets"] * growth - net * evenly,
            "opening_assets",
            "assets",
            *_INCOME,
            *_OUTGO,
        ),
        "accrual": line(given["normal_contributions"] * evenly + gains["accrual"], "normal_contributions"),
        "deficit_contributions": line(given["deficit_contributions"] * evenly, "deficit_contributions"),
        "expenses": line(reserves - given["expenses_paid"] * evenly, "expenses_paid"),
        "increases": line(gains.get("increases", 0) + gains.get("amounts", 0) * from_data),
        **{key: line(gains.get(key, 0)) for key in ("salaries", "mortality", "withdrawals")},
        "transfers": line(gains.get("transfers", 0) - given["transfers_paid"] * evenly),
        "retirements": line(gains.get("retirements", 0) - cash * evenly - np.nan_to_num(commutation)),
        "commutation": line(commutation, "cash_paid") if has_factors else Line(np.nan, ("commutation_factors",)),
        "spouses": line(gains.get("new_spouses", 0) + gains.get("married", 0)),
        **({"funds": line(gains["funds"])} if gains["funds"] else {}),
        **{key: line(gain) for key, gain in zip(("benefits", "financial", "demographic"), changes, strict=True)},
    }
    closing = given["assets"] - levels[-1]
    untraced = {
        "amounts": gains.get("amounts", 0) * (not from_data),
        "members": gains.get("members", 0),
        "paid": moved.paid - given["benefits_paid"] * evenly,
        "approximation": gains["approximation"],
    }
    untraced = {key: float(held) for key, held in untraced.items() if not np.isnan(held)}
    if any(each.needs for each in lines.values()) and not np.isnan(closing - opening):
        explained = np.nansum([each.gain for each in lines.values()]) + sum(untraced.values())
        untraced["lacking"] = float(closing - opening - explained)
    return SurplusAnalysis(moved, levels[-1], opening, closing, lines, untraced)


def trace(scheme: Scheme, old: Basis) -> Movements:
    """Only what bears on the liabilities is passed on, so that editing an amount paid repeats none of the work."""
    job, inputs = scheme.job, scheme.job.surplus or Surplus()
    assert scheme.previous is not None
    rates = {key: rate for key, rate in inputs if key in Basis.keys_with(Nature.FINANCIAL) and rate is not None}
    actual = old.changed(**rates, **{f"{key}_curve": Schedule() for key in ("rpi", "cpi") if key in rates})
    details = Details(name="Last valuation", valuation_date=job.scheme.valuation_date)
    bare = Job(scheme=details, previous=job.previous, groups=job.groups_of(old), benefits=job.benefits, bases=(old,))
    return movements(bare, scheme.previous, scheme.members, scheme.library, actual)


def _commutation(moved: Movements, assumed_share: float, cash: float) -> tuple[float, float]:
    """The gain on cash beyond that assumed for those who retired, and the cash: as assumed if it isn't known."""
    if np.isnan(cash):
        return np.nan, moved.commutable * assumed_share / max(1 - assumed_share, 1e-9)
    if not moved.commutable:
        return 0.0, cash
    extra = cash - assumed_share * (moved.commutable + cash)
    return extra * (moved.commutable_cost / moved.commutable - moved.period.carry_evenly), cash


def _changes_of_basis(scheme: Scheme, old: Basis) -> list[float]:
    """The liability with the new benefits, then the new financial assumptions too, and then the whole new basis."""
    new = scheme.job.headline
    benefits = old.taking(Nature.BENEFITS, new.valuing(scheme.job.benefits_of(new)))
    financial = benefits.taking(Nature.FINANCIAL, new)
    return [value(scheme, basis).liability for basis in (benefits, financial, new)]
