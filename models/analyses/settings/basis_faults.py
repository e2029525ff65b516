"""Settings that are at odds with each other or with the members, so that the liability may be wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from calc.valuation.accrual import averaging
from models.engine.members.census import OLDEST_CHILD
from models.engine.valuation.settings_in_play import Reach
from models.formats import counted, plain_number
from models.scheme.basis import Basis
from models.scheme.benefits import Design, Tranche
from models.scheme.members import SEXES
from models.scheme.role_names import Role

# Round figures of our own, which serve only to size a warning.
_USUAL_MARRIED = {"M": 0.8, "F": 0.7}
_USUAL_FRACTION = 0.5
_USUAL_RISE = 0.025
# A pension supplied that is within this share of the one from pay is taken as the same.
_AGREEMENT = 0.01
_ONE = {"M": "man", "F": "woman"}


@dataclass(frozen=True)
class Fault:
    """`text` follows the names of the bases. An `omission` may be just how an old basis was, and is let pass there."""

    text: str
    mend: Callable[[Basis], Basis] | None = None
    omission: bool = False


def faults(reach: Reach) -> Iterator[Fault]:
    for find in (_nobody_married, _no_fraction, _children, _no_revaluation, _no_rises, _wrong_kind, _set_aside):
        yield from find(reach)


def _nobody_married(reach: Reach) -> Iterator[Fault]:
    assumed = {each.sex for each in reach.census.spouses if reach.has_fraction(each) and each.married is None}
    sexes = [sex for sex in SEXES if sex in assumed and not reach.assumes_married(sex)]
    if not sexes:
        return
    who = _ONE[sexes[0]] if len(sexes) == 1 and reach.with_spouses else "member"
    who += " with a blank marital status" * bool(reach.benefits.married_column)
    given = "there is a spouse's pension" if reach.basis.spouse_fraction else "the member file has spouses' pensions"
    usual: dict[str, object] = {
        key: value for sex in sexes for key, value in ((sex, _USUAL_MARRIED[sex]), (f"{sex}_by_age", {}))
    }
    yield Fault(
        f"{given}, but no {who} is assumed to be married, so none is valued{' for them' * bool(reach.with_spouses)}."
        " Enter the proportions married on the Financial page, or as married in the job file.",
        lambda basis: basis.changed(married=basis.married.changed(**usual)),
        omission=bool(reach.with_spouses) or not reach.basis.spouse_fraction,
    )


def _no_fraction(reach: Reach) -> Iterator[Fault]:
    kinds = reach.census.spouses
    if any(reach.is_married(each) and each.has_fraction is None for each in kinds) and not any(
        map(reach.has_fraction, kinds)
    ):
        yield Fault(
            "some members are taken to be married, but the spouse's pension is nil, so none is valued. Enter it on the"
            " Financial page, or as spouse_fraction in the job file.",
            lambda basis: basis.changed(spouse_fraction=_USUAL_FRACTION),
        )


def _children(reach: Reach) -> Iterator[Fault]:
    until = reach.benefits.children_until
    if count := int((reach.census.young_dependants >= (until or 0)).sum()):
        aged = f"from {plain_number(until)} to {OLDEST_CHILD - 1}" if until else f"under {OLDEST_CHILD}"
        yield Fault(
            f"{counted(count, 'dependant')} aged {aged} {'is' if count == 1 else 'are'} paid for life, though probably"
            f" {'a child' if count == 1 else 'children'}. {'Raise' if until else 'Enter'} the age at which children's"
            " pensions end on the Benefits tab, or as children_until in the job file.",
            lambda basis: basis.changed(benefits=reach.as_written.changed(children_until=OLDEST_CHILD)),
            omission=True,
        )


def _no_revaluation(reach: Reach) -> Iterator[Fault]:
    rises = [rise for rise in reach.rises if reach.follows(rise, "revaluation")]
    if rises and not reach.basis.revaluation:
        deferred = any(isinstance(rise.owner, Tranche) for rise in rises)
        yield Fault(
            f"revaluation is nil, so {'deferred pensions' if deferred else 'benefits earned in past years'} don't rise"
            " before retirement. Enter a rate of revaluation on the Financial page, or in the job file. If they really"
            f' are frozen, give {"their tranche a revaluation" if deferred else "their design a growth"} of "none".',
            lambda basis: basis.changed(revaluation=basis.cpi or basis.increase or _USUAL_RISE),
            omission=True,
        )


def _no_rises(reach: Reach) -> Iterator[Fault]:
    basis = reach.basis
    if reach.follows_pay and not (basis.salary_growth or basis.decrements.salary_scale):
        yield Fault(
            "salary growth is nil, so active members' pensions don't rise before retirement. Enter it on the Bases"
            ' page, or as salary_growth in the job file. If they have no link to pay, turn on "Actives leave at once".',
            lambda basis: basis.changed(salary_growth=basis.revaluation or _USUAL_RISE),
            omission=True,
        )
    curves = [curve.values.mean() for curve in (basis.cpi_curve, basis.rpi_curve) if curve]
    inflation = basis.cpi or basis.rpi or float(next(iter(curves), 0))
    if inflation and not basis.increase and not reach.benefits.tranches and reach.anyone("any"):
        yield Fault(
            "inflation is given, but no pension follows it and pension increases are nil. Enter the increases on the"
            " Financial page, or add a tranche that says how pensions rise.",
            lambda basis: basis.changed(increase=inflation),
            omission=True,
        )


def _wrong_kind(reach: Reach) -> Iterator[Fault]:
    kind, role = reach.basis.kind, reach.basis.role
    if (kind == "ppf" or role == Role.SECTION_179) and reach.benefits.share_under_pension_age == 1:
        yield Fault(
            f"the {'type' if kind == 'ppf' else 'role'} is PPF section 179, but there are no compensation rules, so the"
            " scheme's own benefits are valued"
            ' in full. Turn on "Value PPF compensation" on the Financial page, or compensation in the job file.',
            lambda basis: basis.changed(compensation=True),
        )
    if (kind in ("solvency", "ppf") or role in (Role.SOLVENCY, Role.SECTION_179)) and reach.follows_pay:
        yield Fault(
            "the scheme is taken to wind up, but active members' pensions still grow with their pay. Turn on"
            ' "Actives leave at once" on the Financial page, or actives_leave in the job file.',
            lambda basis: basis.changed(actives_leave=True),
        )


def _set_aside(reach: Reach) -> Iterator[Fault]:
    for design in reach.benefits.designs:
        if design.design != "final-salary" or design.use_supplied_pension:
            continue
        earners = reach.census.earners[design]
        # An administrator may or may not have averaged the pay.
        shares = {1.0, averaging(reach.basis.salary_growth, design.averaging_years)}
        if all(
            np.abs(share * earners.from_pay - earners.supplied).sum() > _AGREEMENT * earners.supplied.sum()
            for share in shares
        ):
            yield Fault(
                f'the design "{design.name}" sets aside the pension supplied for'
                f" {counted(earners.with_both, 'active member')}, and works out another from salary and service that"
                ' differs from it. Check the accrual rate, or turn on "Use the pension supplied"'
                " (use_supplied_pension).",
                _using_supplied(reach, design),
            )


def _using_supplied(reach: Reach, design: Design) -> Callable[[Basis], Basis]:
    designs = [each.changed(use_supplied_pension=True) if each is design else each for each in reach.benefits.designs]
    return lambda basis: basis.changed(benefits=reach.benefits.changed(designs=designs))
