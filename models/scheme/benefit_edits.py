"""Edits to the benefits that the headline basis values."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from models.errors import InputError
from models.scheme.benefits import USUAL_DESIGN, Benefits, Design, Rule, Tranche
from models.scheme.edits import replace_basis, unused_name
from models.scheme.groups import column_label
from models.scheme.member_columns import amounts_in
from models.scheme.members import FIELDS, TIMES_A_YEAR_ENDING
from models.scheme.scheme import Scheme

USUAL_FIXED_RATE = 0.03


def set_benefits(scheme: Scheme, benefits: Benefits) -> Scheme:
    """The headline basis's own, if it has them, or else the scheme's."""
    basis = scheme.job.headline
    if basis.benefits is None:
        return scheme.changed(benefits=benefits)
    return replace_basis(scheme, basis.name, basis.changed(benefits=benefits))


def keep_benefits_apart(scheme: Scheme, apart: bool) -> Scheme:
    basis = scheme.job.headline
    return replace_basis(scheme, basis.name, basis.changed(benefits=scheme.job.benefits_of(basis) if apart else None))


def new_tranche(scheme: Scheme, columns: Sequence[str] | None = None) -> Tranche:
    """The first takes the whole pension. Each later one takes the next of the `columns` that could be a part of what
    is left, or else a share, which starts at nil."""
    benefits = scheme.job.benefits_of(scheme.job.headline)
    names = [tranche.name for tranche in benefits.tranches]
    if not any(tranche.takes_the_rest and not tranche.where for tranche in benefits.tranches):
        return Tranche(name=unused_name("The rest", names))
    for column in filter(_is_further, scheme.members.frame.columns if columns is None else columns):
        with suppress(InputError):
            tranche = Tranche(name=unused_name(column_label(column), names), column=column)
            set_benefits(scheme, benefits.changed(tranches=[*benefits.tranches, tranche]))
            if amounts_in(scheme.members, column).any():
                return tranche
    return Tranche(name=unused_name("New tranche", names), share=0)


def _is_further(name: str) -> bool:
    return name not in FIELDS and not name.endswith(TIMES_A_YEAR_ENDING)


def tranche_changes(key: str, value: Any) -> dict[str, Any]:
    """That edit, and the clearing of whatever can't stand beside it."""
    cleared: dict[str, Any] = {}
    if key in ("column", "share") and value is not None:
        cleared = {"column": None, "share": None}
    elif key == "revaluation" and value.is_gmp:
        cleared = {"accrues": False, "takes_unsplit": False}
    return cleared | {key: value}


def with_index(rule: Rule, index: str) -> Rule:
    """A floor and a cap are kept only from one yearly rate of inflation to another."""
    if index == rule.index:
        return rule
    if {rule.index, index} <= {"basis", "rpi", "cpi"}:
        return rule.changed(index=index)
    return Rule(index=index, rate=USUAL_FIXED_RATE if index == "fixed" else None)


def new_design(scheme: Scheme) -> Design:
    names = (design.name for design in scheme.job.benefits_of(scheme.job.headline).designs)
    return USUAL_DESIGN.changed(name=unused_name(USUAL_DESIGN.name, names))
