"""The rates at which each tranche is taken to rise, and the published figures behind them."""

from collections.abc import Iterator

import numpy as np

from calc.valuation.indices import Index
from models import formats
from models.analyses.bases.basis_in_words import AFTER_GMP_AGE
from models.engine.valuation.rises import Rises, rises_of
from models.result import Column, Shown, Table
from models.scheme.basis import Basis
from models.scheme.members import ACTIVE
from models.scheme.scheme import Scheme
from models.scheme.sections.statutory import NOTHING_ADDED

_YEARS_AVERAGED = 20


def tranche_rates(scheme: Scheme, basis: Basis, shown: Shown) -> Table:
    every = rises_of(scheme.job, basis)
    rows = [
        {
            "tranche": each.tranche.name,
            "revaluation": None if _is_members_own(each) else _mean(each.growth),
            "increase": _mean(each.increase),
            "next_increase": each.known_next,
        }
        for each in every
    ]
    columns = [
        Column("tranche", "Tranche"),
        Column("revaluation", "Future revaluation", formats.RATE, "a year"),
        Column("increase", "Increases in payment", formats.RATE, "a year"),
    ]
    if any(each.known_next is not None for each in every):
        columns.append(Column("next_increase", "Next increase, as known", formats.RATE))
    title = f'The rates for each tranche on the basis "{basis.name}"'
    return Table.of("tranche_rates", title, columns, rows, note=" ".join(_notes(scheme, basis, every)), shown=shown)


def _is_members_own(rises: Rises) -> bool:
    return rises.tranche.revaluation.index == "gmp-fixed" and not rises.compensation


def _mean(path: Index) -> float:
    return path.rates[0] if len(set(path.rates)) == 1 else float(path.spot(np.array([float(_YEARS_AVERAGED)]))[0])


def _notes(scheme: Scheme, basis: Basis, every: tuple[Rises, ...]) -> Iterator[str]:
    first, members, added = every[0], scheme.members, scheme.job.statutory or NOTHING_ADDED
    indices = {each.tranche.revaluation.index for each in every}
    if any(len(set(path.rates)) > 1 for each in every for path in (each.growth, each.increase)):
        yield f"Rates that follow a curve are averaged over {_YEARS_AVERAGED} years."
    rules = [each.tranche.increase for each in every]
    if basis.compensation or any(
        rule.index in ("rpi", "cpi") and (rule.floor, rule.cap) != (None, None) for rule in rules
    ):
        yield (
            f"Yearly caps and floors allow for volatility of {formats.plain_percent(basis.inflation_volatility)} a"
            " year. A cap on the whole period of revaluation does not."
            if basis.inflation_volatility
            else "Caps and floors apply to the inflation assumed, with no allowance for its varying."
        )
    yield f"Pensions in payment are taken to rise next on {formats.long_date(first.next_rise)}."
    present = members.in_scheme(first.on)
    if count := int((members.at_leaving & present).sum()):
        yield f"The amounts of {formats.counted(count, 'deferred member')} are revalued from their dates of leaving."
    if "statutory" in indices:
        known = first.tables.septembers_known(first.on)
        source = "published or entered" if added.september_inflation else "published"
        yield f"The Revaluation Orders use {source} inflation up to September {max(known)}." if known else ""
        yield "Years below a statutory cap leave room for more than the rate shown."
    if any(map(_is_members_own, every)):
        yield "A GMP's fixed rate is that for each member's date of leaving."
    if indices & {"gmp-section-148", "gmp-limited"} and (known := first.tables.orders_known(first.on)):
        source = "published or entered" if added.section_148 else "published"
        yield f"Section 148 orders are as {source} up to that of {max(known)}."
    if "statutory" in indices:
        yield "Revaluation by the Orders runs on past retirement age."
    if any(each.tranche.revaluation.is_gmp for each in every):
        yield f"{AFTER_GMP_AGE} Contracted-out service is taken to have ended on leaving."
        if not (basis.actives_leave or basis.compensation) and (present & (members.status == ACTIVE)).any():
            yield "GMP age is ignored for active members."
    if basis.compensation:
        yield "The scheme's own revaluation runs only to the valuation date, and the PPF's from then."
    if any(each.tranche.revaluation.is_statutory for each in every):
        yield "Benefits on death before retirement are run back from the amount at retirement."
