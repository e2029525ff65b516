"""From the last surplus to this one: experience on the last basis, and then the changes of basis."""

from dataclasses import dataclass, field

import numpy as np

from calc.surplus.accounts import Interest, unexplained
from calc.surplus.movements import Movement
from models.engine.surplus.liability_trace import LiabilityTrace, trace_liability
from models.engine.valuation.liabilities import value
from models.scheme.basis import Basis
from models.scheme.compensation import as_valued
from models.scheme.job import Details, Job
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.surplus import Surplus
from models.scheme.traits import Nature

_INCOME = ("normal_contributions", "deficit_contributions")
_OUTGO = ("benefits_paid", "cash_paid", "transfers_paid", "expenses_paid")
# Separate lump sums are traced only roughly, so a little more cash than that is no sign of commutation.
_LEEWAY = 1.05
# As a share of the liability. Children whose pensions end, for one, release next to nothing.
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Line:
    """A gain is positive. It is NaN where the line `needs` inputs, which are named by their keys."""

    gain: float
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Unpaid:
    """What the members' data imply about an amount that is blank or nil."""

    lives: int
    amount: float


@dataclass(frozen=True, eq=False)
class SurplusAnalysis:
    """A surplus is NaN without its assets. `untraced` has the parts of what no line explains.

    `unpaid` has, by key, the amounts that are taken as missing because the data show that something was paid.
    """

    moved: LiabilityTrace
    liability: float
    opening: float
    closing: float
    lines: dict[str, Line]
    untraced: dict[str, float]
    unpaid: dict[str, Unpaid] = field(default_factory=dict)


def analyse(scheme: Scheme, old: Basis) -> SurplusAnalysis:
    job, inputs = scheme.job, scheme.job.surplus or Surplus()
    old = as_valued(job, old)
    moved = trace(scheme, old)
    given = {key: np.nan if held is None else held for key, held in inputs if key != "basis"}
    given["assets"] = np.nan if job.scheme.assets is None else job.scheme.assets
    implied = _implied_payments(moved, job.benefits_of(old).commuted)
    unpaid = {key: each for key, each in implied.items() if not getattr(inputs, key)}
    given |= dict.fromkeys(unpaid, np.nan)

    def line(gain: float, *keys: str) -> Line:
        return Line(float(gain), tuple(key for key in keys if np.isnan(given[key])))

    gains, evenly, before = moved.gains, moved.period.carry_evenly, moved.opening.liability
    interest = Interest(float(moved.period.carry(0.0)), evenly)
    required = interest.with_extra(moved.extra_interest, before)
    opening = given["opening_assets"] - before
    net = sum(given[key] for key in _INCOME) - sum(given[key] for key in _OUTGO)
    benefits_paid = given["benefits_paid"] * moved.period.carry_pensions
    net += given["benefits_paid"] - benefits_paid / evenly
    separate = float(np.fmin(moved.separate_cash, given["cash_paid"]))
    commutation, cash = interest.commutation(
        given["cash_paid"] - separate, job.benefits_of(old).commuted, moved.commutable, moved.commutable_cost
    )
    from_data = old.compensation or not inputs.has_increases  # the scheme's own rises aren't those of compensation
    # A pension that was commuted would otherwise look like a gain.
    lacks_cash = np.isnan(given["cash_paid"]) and (moved.retired > 0 or "cash_paid" in unpaid)
    retirements = gains.get("retirements", 0) - (cash + separate) * evenly - np.nan_to_num(commutation)
    expenses = interest.expenses_gain(moved.opening.expenses, moved.closing.expenses, given["expenses_paid"])
    equalised = moved.opening.for_equalisation, moved.closing.for_equalisation
    has_factors = bool(job.benefits_of(old).commutation_factors) or not given["cash_paid"] > separate * _LEEWAY
    levels = _changes_of_basis(scheme, moved.closing.basis)
    changes = -np.diff([moved.closing.liability, *levels])
    lines = {
        "interest": line(required.on_surplus(opening), "opening_assets"),
        "investment": line(
            required.investment_gain(given["opening_assets"], given["assets"], net),
            "opening_assets",
            "assets",
            *_INCOME,
            *_OUTGO,
        ),
        "accrual": line(given["normal_contributions"] * evenly + gains["accrual"], "normal_contributions"),
        "deficit_contributions": line(given["deficit_contributions"] * evenly, "deficit_contributions"),
        "expenses": line(expenses, "expenses_paid"),
        "increases": line(gains.get("increases", 0) + gains.get("amounts", 0) * from_data),
        **({"timing": line(gains["timing"])} if "timing" in gains else {}),
        **{key: line(gains.get(key, 0)) for key in ("salaries", "mortality", "withdrawals")},
        "transfers": line(gains.get("transfers", 0) - given["transfers_paid"] * evenly, "transfers_paid"),
        "retirements": line(np.nan, "cash_paid") if lacks_cash else line(retirements),
        "commutation": line(commutation, "cash_paid") if has_factors else Line(np.nan, ("commutation_factors",)),
        "spouses": line(gains.get("new_spouses", 0) + gains.get("married", 0)),
        **({"equalisation": line(interest.expenses_gain(*equalised, 0))} if any(equalised) else {}),
        **({"funds": line(gains["funds"])} if gains["funds"] else {}),
        **{key: line(gain) for key, gain in zip(("benefits", "financial", "demographic"), changes, strict=True)},
    }
    closing = given["assets"] - levels[-1]
    untraced = {
        "amounts": gains.get("amounts", 0) * (not from_data),
        "members": gains.get("members", 0),
        "paid": moved.paid - benefits_paid,
        "approximation": gains["approximation"],
    }
    untraced = {key: float(held) for key, held in untraced.items() if not np.isnan(held)}
    if any(each.needs for each in lines.values()) and not np.isnan(closing - opening):
        untraced["lacking"] = unexplained(
            opening, closing, [each.gain for each in lines.values()], sum(untraced.values())
        )
    return SurplusAnalysis(moved, levels[-1], opening, closing, lines, untraced, unpaid)


def _implied_payments(moved: LiabilityTrace, commuted: float) -> dict[str, Unpaid]:
    """For transfers it is the liability released, and for cash what was due by right or assumed."""
    exits = int((moved.fates.before == Movement.EXITED).sum())
    assumed_cash = moved.commutable * commuted / max(1 - commuted, 1e-9)
    found = {
        "transfers_paid": Unpaid(exits, moved.gains.get("transfers", 0)),
        "cash_paid": Unpaid(moved.retired or exits, moved.separate_cash + assumed_cash),
        "benefits_paid": Unpaid(moved.opening.lives, moved.paid / moved.period.carry_pensions),
    }
    return {key: each for key, each in found.items() if each.amount > _NEGLIGIBLE * moved.opening.liability}


def trace(scheme: Scheme, old: Basis) -> LiabilityTrace:
    """Only what bears on the liabilities is passed on, so that editing an amount paid repeats none of the work."""
    job, inputs = scheme.job, scheme.job.surplus or Surplus()
    assert scheme.previous is not None
    rates = {key: rate for key, rate in inputs if key in Basis.keys_with(Nature.FINANCIAL) and rate is not None}
    actual = old.changed(**rates, **{f"{key}_curve": Schedule() for key in ("rpi", "cpi") if key in rates})
    actual = actual.changed(cpi_wedge=None) if "cpi" in rates else actual
    details = Details(name="-", valuation_date=job.scheme.valuation_date)
    bare = Job(
        scheme=details,
        previous=job.previous,
        groups=job.groups_of(old),
        benefits=job.benefits,
        bases=(old,),
        statutory=job.statutory,
    )
    return trace_liability(bare, scheme.previous, scheme.members, scheme.library, actual, frozenset(rates))


def _changes_of_basis(scheme: Scheme, old: Basis) -> list[float]:
    """The liability with the new benefits, then the new financial assumptions too, and then the whole new basis."""
    new = scheme.job.headline
    benefits = old.taking(Nature.BENEFITS, new.valuing(scheme.job.benefits_of(new)))
    financial = benefits.taking(Nature.FINANCIAL, new)
    return [value(scheme, basis).liability for basis in (benefits, financial, new)]
