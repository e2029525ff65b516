"""Roughly where does the scheme stand at later dates, and what has moved it?"""

from collections.abc import Sequence
from typing import Any

from models import formats
from models.analyses import Analysis
from models.analyses.roll_forward.roll_notes import method_notes, warnings
from models.engine.roll_forward import positions as engine
from models.engine.roll_forward.positions import Position
from models.result import Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.members import ACTIVE
from models.scheme.scheme import Scheme

TITLE = "Approximate roll-forward"
_LABELS = {
    "interest": "Interest",
    "benefits": "Benefits paid",
    "transfers": "Transfers paid",
    "accrual": "Accrual",
    "contributions": "Contributions",
    "increases": "Actual increases",
    "discount": "Discount rate",
    "inflation": "Assumed inflation",
    "investment": "Return above interest",
}


def roll_forward(scheme: Scheme) -> Result:
    if not scheme.job.roll_forward:
        return Result(TITLE, notes=(Note("Add a later date to estimate the position without new member data."),))
    return described(scheme, engine.roll_forward(scheme))


def described(scheme: Scheme, found: engine.RollForward) -> Result:
    job, on = scheme.job, scheme.job.scheme.valuation_date
    positions, money = found.positions, formats.pounds_for(found.positions[0].liability)
    has_actives = bool((scheme.members.in_scheme(on) & (scheme.members.as_at(on).status == ACTIVE)).any())
    blocks = (
        _chart(positions, money),
        explained(positions, money),
        _positions("roll_forward_positions", positions, money, Shown.TO_READERS),
        _positions("roll_forward", positions[1:], money, Shown.JSON),
        _by_period(positions, money),
        _in_full(positions),
    )
    notes = (*method_notes(job, found, has_actives), *warnings(job, found))
    return Result(TITLE, blocks, _figures(positions[0], positions[-1], money), notes)


def _surplus(at: Position) -> float | None:
    return None if at.assets is None else at.assets - at.liability


def _figures(first: Position, last: Position, money: formats.Format) -> tuple[Figure, ...]:
    day = f"At {formats.long_date(last.date)}"
    liability = Figure("Approximate liability", last.liability, money, detail=f'On the basis "{last.basis.name}"')
    if (surplus := _surplus(last)) is None:
        return (Figure(liability.label, last.liability, money, detail=f'{day}, on the basis "{last.basis.name}"'),)
    was = f"{formats.PERCENT.show(first.funding_level)} at the valuation" if first.funding_level is not None else ""
    projected = "Projected" + ", with planned contributions" * bool(last.scheduled)
    return (
        Figure("Approximate funding level", last.funding_level, formats.PERCENT, detail=day),
        Figure(
            f"Approximate {'deficit' if surplus < 0 else 'surplus'}",
            abs(surplus),
            money,
            detail=was and f"Funded {was}",
        ),
        liability,
        Figure("Assets", last.assets, money, detail=projected if last.is_projected else "As entered"),
    )


def _chart(positions: Sequence[Position], money: formats.Format) -> Chart:
    has_level = sum(at.funding_level is not None for at in positions) > 1
    shown = (
        Column("funding_level", "Funding level", formats.PERCENT)
        if has_level
        else Column("liability", "Liability", money)
    )
    along = Column("years", f"Years after {formats.long_date(positions[0].date)}", formats.TWO_PLACES)
    rows = [{"years": at.time, shown.key: getattr(at, shown.key)} for at in positions]
    table = Table.of("roll_forward_chart", f"Approximate {shown.label.lower()}", (along, shown), rows)
    return Chart(table, shown.label, (Series(shown.key, Mark.LINE_AND_POINTS),))


def discount_in_words(basis: Basis) -> str:
    words = formats.plain_percent(basis.discount)
    if basis.yield_curve:
        name = getattr(basis.yield_curve, "name", "") or "Curve"
        words = f"{name} {formats.RATE.show(basis.curve_margin, signed=True)}" if basis.curve_margin else name
    before = basis.pre_retirement_discount
    return words if before is None else f"{formats.plain_percent(before)}, then {words}"


def _positions(name: str, positions: Sequence[Position], money: formats.Format, shown: Shown) -> Table:
    columns = (
        Column("date", "Date", formats.DATE),
        Column("liability", "Liability", money),
        Column("assets", "Assets", money),
        Column("surplus", "Surplus", money),
        Column("funding_level", "Funding level", formats.PERCENT),
        Column("assets_are", "Assets are"),
        Column("discounted_at", "Discounted at"),
    )
    rows = [
        {"date": at.date, "liability": at.liability, "assets": at.assets, "surplus": _surplus(at)}
        | {"funding_level": at.funding_level, "discounted_at": discount_in_words(at.basis)}
        | {"assets_are": None if at.assets is None else "Projected" if at.is_projected else "Entered"}
        for at in positions
    ]
    note = "The first row is the valuation. A negative surplus is a deficit."
    return Table.of(name, "Approximate position at each date", columns, rows, note=note, shown=shown)


def explained(positions: Sequence[Position], money: formats.Format) -> Table:
    first, *later = positions

    def row(label: str, liability: float, assets: float | None) -> dict[str, Any]:
        surplus = None if assets is None else assets - liability
        return {"item": label, "liability": liability, "assets": assets, "surplus": surplus}

    rows = [row(f"At {formats.long_date(first.date)}", first.liability, first.assets)]
    for key, label in _LABELS.items():
        liability = sum(at.liability_moves[key] for at in later)
        assets = None if first.assets is None else sum(at.asset_moves[key] for at in later)
        rows += [row(label, liability, assets)] if liability or assets else []
    rows.append(row(f"At {formats.long_date(later[-1].date)}", later[-1].liability, later[-1].assets))
    keys = ("liability",) if first.assets is None else ("liability", "assets", "surplus")
    columns = [Column("item", "Item"), *(Column(key, key.capitalize(), money) for key in keys)]
    return Table.of("roll_forward_summary", "Approximate change since the valuation", columns, rows, total_rows=1)


def _by_period(positions: Sequence[Position], money: formats.Format) -> Table:
    is_surplus = positions[0].assets is not None
    rows: list[dict[str, Any]] = []
    for at in positions[1:]:
        moves = {key: at.asset_moves[key] - held if is_surplus else held for key, held in at.liability_moves.items()}
        rows.append({"date": at.date, **moves, "change": sum(moves.values())})
    used = [Column(key, label, money) for key, label in _LABELS.items() if any(row[key] for row in rows)]
    columns = [Column("date", "Period to", formats.DATE), *used, Column("change", "In all", money)]
    title = f"Approximate change in the {'surplus' if is_surplus else 'liability'} in each period"
    return Table.of("roll_forward_periods", title, columns, rows, shown=Shown.TO_READERS)


def _in_full(positions: Sequence[Position]) -> Table:
    rows = [
        {"date": at.date, "item": key, "liability": held, "assets": at.asset_moves.get(key)}
        for at in positions[1:]
        for key, held in at.liability_moves.items()
    ]
    return Table.of("roll_forward_moves", TITLE, [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)


ANALYSIS = Analysis(
    roll_forward,
    order=72,
    page="Surplus",
    tab="Roll-forward",
    applies=lambda scheme: bool(scheme.job.roll_forward),
)
