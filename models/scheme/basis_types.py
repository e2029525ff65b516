"""Starting points for the usual kinds of basis.

We hold no market rate and no prescribed figure. Each is the headline basis moved by round steps of our own.
"""

from datetime import date
from typing import Any

from models.formats import long_date
from models.scheme.basis import BASIS_KINDS, Basis
from models.scheme.benefits import WHOLE_PENSION, Benefits, Rule
from models.scheme.compensation import INCREASE, SHARE_UNDER_PENSION_AGE
from models.scheme.scheme import Scheme
from models.scheme.traits import Compensation, FormGroup

WRITTEN = date(2026, 12, 21)
_REMEDIES = {
    "funding": "Enter the trustees' own rates before and after retirement, or a curve.",
    "low-dependency": "Enter the gilt curve at the valuation date, and a small margin.",
    "solvency": "Enter insurers' pricing and the expenses of winding up.",
    "accounting": "Enter the AA corporate yield, and remove any prudence from the mortality.",
    "transfer": "Enter the trustees' best-estimate rates, and remove any prudence from the mortality.",
    "ppf": "Enter the yields, mortality and expenses of the current section 179 guidance.",
}


def starting_point(scheme: Scheme, kind: str) -> Basis:
    headline = scheme.job.headline
    source = (
        f'Our own illustration, written on {long_date(WRITTEN)} as steps from the basis "{headline.name}". It holds no'
        f" market rate or prescribed figure. {_REMEDIES[kind]}"
    )
    about = {"name": BASIS_KINDS[kind], "kind": kind, "date": scheme.job.scheme.valuation_date, "source": source}
    is_copied = headline.kind == "ppf" and not headline.compensation
    ongoing = headline.changed(
        role=None,
        actives_leave=False,
        benefits=None if is_copied else headline.benefits,
        **Basis.defaults_with(FormGroup.COMPENSATION),
    )
    changes = _changes(kind, ongoing)
    ours = [key for key, value in changes.items() if key != "compensation" and value is not None]
    basis = ongoing.changed(**about, starter=True, **changes)
    return basis.with_placeholders([*ours, *headline.placeholders_left]) if ours else basis


def _changes(kind: str, headline: Basis) -> dict[str, Any]:
    def discount(step: float) -> dict[str, Any]:
        key = "curve_margin" if headline.yield_curve else "discount"
        return {key: round(getattr(headline, key) + step, 6), "pre_retirement_discount": None}

    match kind:
        case "funding" if headline.yield_curve or headline.pre_retirement_discount is not None:
            return {}
        case "funding":
            return discount(0) | {"pre_retirement_discount": round(headline.discount + 0.01, 6)}
        case "low-dependency":
            return discount(-0.005)
        case "solvency":
            return discount(-0.01) | {"actives_leave": True, "expenses": 0.02}
        case "ppf":
            return discount(-0.0075) | {"compensation": True, "retire_at": None, "expenses": 0.03}
    return discount(0) | Basis.defaults_with(FormGroup.EXPENSES)


def compensation(benefits: Benefits) -> Benefits:
    """A fixed copy with the share paid and the increases only, for scripts. `Basis.compensation` has all the rules."""
    tranches = [
        tranche.changed(increase=Rule(index="none") if tranche.before_1997 else INCREASE)
        for tranche in benefits.tranches or (WHOLE_PENSION,)
    ]
    not_paid = Benefits.defaults_with(Compensation.NOT_PAID)
    return benefits.changed(tranches=tranches, share_under_pension_age=SHARE_UNDER_PENSION_AGE, **not_paid)
