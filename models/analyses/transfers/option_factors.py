"""What terms for commutation, early and late retirement and transfers cost nothing, and how have they changed?"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Floats
from models import formats
from models.analyses import Analysis
from models.analyses.transfers.transfer_notes import basis_notes
from models.engine.transfers import factors as engine
from models.engine.transfers.factors import COMMUTATION, EARLY, LATE, TRANSFER, Factors
from models.engine.transfers.values import transfer_basis
from models.formats import listed, plain_number
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.basis import Basis
from models.scheme.role_names import Role
from models.scheme.roles import is_for_funding
from models.scheme.scheme import Scheme

_TITLE = "Factors"
_WHO = {"M": "Men", "F": "Women"}
_TITLES = {
    COMMUTATION: "Cost-neutral commutation factors",
    EARLY: "Cost-neutral reduction for early retirement, a year",
    LATE: "Cost-neutral increase for late retirement, a year",
    TRANSFER: "Transfer factors",
}
_DEFINITIONS = {
    COMMUTATION: "The cash for each £1 a year given up by a member who retires today at that age. The spouse's pension"
    " is not given up.",
    EARLY: "The reduction, compounded for each year early, in the pension revalued to date of a member who retires"
    " today at that age. The spouse's pension is not reduced.",
    LATE: "The increase, compounded for each year late and on top of revaluation, for a member who is due to retire"
    " today and waits until that age. The spouse's pension gets only the revaluation.",
    TRANSFER: "The transfer value of each £1 a year of deferred pension, revalued to date, with its spouse's pension.",
}


def option_factors(scheme: Scheme) -> Result:
    new, old, found = transfer_basis(scheme.job), engine.old_basis(scheme.job), engine.option_factors(scheme)
    if not found:
        reason = "Factors need a member who is not a dependant, and a pension for life that is not a GMP."
        return Result(_TITLE, notes=(Note(reason),))
    by_option = {option: [each for each in found if each.option == option] for option in engine.OPTIONS}
    tables = [_for_readers(own, new, old) for own in by_option.values() if own]
    figures = _figures(by_option[COMMUTATION], engine.specimen_retirement_age(scheme), new, old)
    notes = (*basis_notes(scheme), *map(Note, _method(scheme, new, old)))
    return Result(_TITLE, (*tables, _for_scripts(found)), tuple(figures), notes)


def _figures(commutation: Sequence[Factors], usual: float, new: Basis, old: Basis | None) -> Iterator[Figure]:
    for each in commutation[-1:]:
        place = int(abs(each.ages - usual).argmin())
        for sex, factors in each.new.items():
            was = f', against {each.old[sex][place]:.2f} on "{old.name}"' if old else ""
            label = f"Commutation at {plain_number(each.ages[place])}, {_WHO[sex].lower()}"
            detail = f'On the basis "{new.name}"{was}. Tranche: {listed(each.tranches)}'
            yield Figure(label, factors[place], formats.TWO_PLACES, detail=detail)


def _for_readers(found: Sequence[Factors], new: Basis, old: Basis | None) -> Table:
    option = found[0].option
    is_rate = option in (EARLY, LATE)
    shape = formats.RATE if is_rate else formats.TWO_PLACES
    frames = []
    for each in found:
        shown = each.yearly if is_rate else np.asarray
        name = listed(each.tranches) + f", due at {plain_number(round(each.due, 2))}" * (option != COMMUTATION)
        data: dict[str, Any] = {"tranche": name, "age": each.ages}
        for sex, factors in each.new.items():
            data[f"{sex}_new"] = now = shown(factors)
            if old:
                before = shown(each.old[sex])
                data |= {f"{sex}_old": before, f"{sex}_change": now - before if is_rate else now / before - 1}
        frames.append(pd.DataFrame(data | ({} if each.present is None else {"present": shown(each.present)})))
    frame = pd.concat(frames, ignore_index=True)
    ages = formats.WHOLE if (frame["age"] % 1 == 0).all() else formats.TWO_PLACES
    columns = [Column("tranche", "Tranche"), Column("age", "Age", ages)]
    for sex, who in _WHO.items():
        columns += [Column(f"{sex}_old", f"{who}, old", shape), Column(f"{sex}_new", who + ", new" * bool(old), shape)]
        columns.append(Column(f"{sex}_change", "Change", formats.RATE if is_rate else formats.PERCENT))
    columns = [each for each in (*columns, Column("present", "Scheme's own", shape)) if each.key in frame]
    note = _DEFINITIONS[option]
    note += f' Old is the basis "{old.name}" and new is "{new.name}".' if old else f' The basis is "{new.name}".'
    note += " Changes are in percentage points." * bool(old and is_rate)
    note += " The scheme's own terms have not been entered." * (option != TRANSFER and "present" not in frame)
    return Table(f"{option}_factors", _TITLES[option], tuple(columns), frame, note, shown=Shown.TO_READERS)


def _for_scripts(found: Sequence[Factors]) -> Table:
    frames = []
    for each in found:
        blank = np.full(len(each.ages), np.nan)
        for sex, new in each.new.items():
            factors: dict[str, Floats] = {"old": each.old.get(sex, blank), "new": new}
            factors["present"] = blank if each.present is None else each.present
            is_rate = each.option in (EARLY, LATE)
            rates = {f"{key}_rate": each.yearly(held) if is_rate else blank for key, held in factors.items()}
            for name in each.tranches:
                about = {"option": each.option, "tranche": name, "sex": sex, "age": each.ages}
                due = {"retirement_age": blank if each.option == COMMUTATION else each.due}
                frames.append(pd.DataFrame(about | due | factors | {"change": new / factors["old"] - 1} | rates))
    frame = pd.concat(frames, ignore_index=True)
    columns = [Column(key, key) for key in frame.columns]
    return Table("option_factors", _TITLE, tuple(columns), frame, shown=Shown.JSON)


def _method(scheme: Scheme, new: Basis, old: Basis | None) -> Iterator[str]:
    job, bases = scheme.job, list(filter(None, (new, old)))
    benefits = job.benefits_of(new)
    groups = {each.name: listed(f'"{g.name}"' for g in engine.specimen_groups(scheme, each).values()) for each in bases}
    where = groups[new.name] + (f" (old: {groups[old.name]})" if old and len(set(groups.values())) > 1 else "")
    yield (
        f"Each factor leaves unchanged the value of a specimen member who leaves service on"
        f" {formats.long_date(job.scheme.valuation_date)}, with the mortality of {where} and the spouse that the basis"
        " assumes. It is only approximate for other members and later years. Expenses, GMP equalisation, separate lump"
        " sums, funds and death grants are left out."
    )
    if old:
        yield "Both bases value the same benefits at that date. The change is from all assumptions, not just mortality."
        if is_for_funding(old) and job.role_of(new) == Role.TRANSFER and old.kind != new.kind:
            yield (
                f'The old basis, "{old.name}", is a funding basis, so the change includes its margins for prudence. To'
                " compare like with like, add the last transfer basis."
            )
    else:
        yield "There is no old basis to compare factors with. Add one to see the change."
    if benefits.commuted:
        share = formats.plain_percent(benefits.commuted)
        yield f"Early, late and transfer factors allow for {share} being commuted on the scheme's present terms."
    if without := [f'"{each.name}"' for each in benefits.tranches if not engine.has_factors(each)]:
        yield (
            f"There are no factors for {listed(without)}: the value of a GMP or a bridging pension turns on each"
            " member's own dates. Transfer values include it."
        )
    if any(each.compensation for each in bases):
        yield "Factors are for the scheme's benefits, even on a basis that values PPF compensation."


def _is_asked_for(scheme: Scheme) -> bool:
    return scheme.job.transfers is not None


ANALYSIS = Analysis(
    option_factors, order=69, page="Valuation", tab="Factors", section="transfers", applies=_is_asked_for
)
