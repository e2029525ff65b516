"""The rules of PPF compensation, derived from the scheme's benefits whenever they are valued."""

from calc.caching import cached
from calc.statutory.orders import HIGHER_CAP, LOWER_CAP
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits, Rule, Tranche
from models.scheme.job import Job
from models.scheme.traits import Compensation

SHARE_UNDER_PENSION_AGE = 0.9
SPOUSES_SHARE = 0.5
GUARANTEED_SHARE = 0.5  # of the value of the scheme's benefits, by the Hampshire judgment
INCREASE = Rule(index="cpi", floor=0.0, cap=0.025)
FIRST_PRE_1997_INCREASE = 2027
_LEVEL = Rule(index="none")


def as_valued(job: Job, basis: Basis) -> Basis:
    """With whatever compensation replaces. Tranches stay as written, since their rules still cover the past."""
    return _compensating(basis, job.benefits_of(basis)) if basis.compensation else basis


@cached(32)
def _compensating(basis: Basis, benefits: Benefits) -> Basis:
    paid = {"share_under_pension_age": SHARE_UNDER_PENSION_AGE, "increase_month": 1}
    benefits = benefits.model_copy(update=Benefits.defaults_with(Compensation.NOT_PAID) | paid)
    replaced = {"benefits": benefits, "actives_leave": True, "spouse_fraction": SPOUSES_SHARE}
    return basis.model_copy(update=Basis.defaults_with(Compensation.NOT_PAID) | replaced)


def is_before_1997(tranche: Tranche) -> bool:
    return tranche.before_1997 or tranche.revaluation.is_gmp


def is_from_2009(tranche: Tranche) -> bool:
    rule = tranche.revaluation
    return not is_before_1997(tranche) and rule.cap is not None and rule.cap <= LOWER_CAP


def increase_of(tranche: Tranche, basis: Basis) -> Rule:
    return INCREASE if basis.pre_1997_increases or not is_before_1997(tranche) else _LEVEL


def revaluation_of(tranche: Tranche) -> Rule:
    """From the assessment date. Like the Orders, it follows CPI with a cap on the whole period."""
    return Rule(index="statutory", cap=LOWER_CAP if is_from_2009(tranche) else HIGHER_CAP)
