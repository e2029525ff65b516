"""Applies one decision about who can be shown apart to everything in an analysis that is bound for trustees."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from models.analyses.anonymity import Personal
from models.exports.disclosure import DECIDED, Rows, withheld_rows
from models.formats import Format, is_missing
from models.result import FEWEST_SHOWN, Block, Chart, Layout, Note, Result, Shown, Table

_DOMINATED = (
    "To protect members' privacy, total pensions, expected payments and all amounts for parts of the membership are"
    " left out. The liability is given only for the whole scheme."
)


def guarded(name: str, result: Result, personal: Personal) -> Result:
    """The result of the analysis `name`, with the rows to withhold marked, and nothing else that gives them back."""
    if name == "concentration" and personal.in_payment:  # its index would be the largest pension's share
        return Result(result.title)
    if _is_one_class(name, personal):
        result = _without_pounds(result)
    blocks = [_with_data(block, _decided(_data(block), personal)) for block in result.blocks_for(Shown.WORKBOOK)]
    hiding = [block for block in blocks if isinstance(block, Table) and DECIDED in block.frame]
    if not (hiding := [table for table in hiding if table.frame[DECIDED].any()]):
        return replace(result, blocks=tuple(blocks))
    quoted = re.compile("|".join(pattern for table in hiding for pattern in _quotations(table)) or "(?!)")
    notes = [note for note in result.notes if not quoted.search(note.text)]
    return replace(
        result,
        blocks=tuple(block for block in blocks if not (_shows_parts(block) or _shows_an_age(block))),
        figures=tuple(f for f in result.figures if not quoted.search(f"{f.format.show(f.value)} {f.detail}")),
        notes=(*notes, *[Note(_DOMINATED)] * (personal.whole and name == "membership")),
    )


def _is_one_class(name: str, personal: Personal) -> bool:
    """Whether its pounds, though in no table of classes, are those of a class or the total less a class."""
    if name in ("payments", "cashflows", "roll_forward"):
        return personal.whole or personal.in_payment
    return name in ("risk_summary", "trend_risk", "runoff") and (personal.in_payment or personal.not_retired)


def _without_pounds(result: Result) -> Result:
    def unpriced(table: Table) -> Table:
        columns = (replace(c, shown=Shown.JSON) if _is_money(c.format) else c for c in table.columns)
        return replace(table, columns=tuple(columns))

    blocks = (_with_data(block, unpriced(_data(block))) for block in result.blocks)
    return replace(
        result,
        blocks=tuple(block for block in blocks if len(_data(block).columns_for(Shown.WORKBOOK)) > 1),
        figures=tuple(f for f in result.figures if not _is_money(f.format) and "£" not in f.detail),
        notes=tuple(note for note in result.notes if "£" not in note.text),
    )


def _decided(table: Table, personal: Personal) -> Table:
    """Tables by status, or of deaths, are known by their columns, so that a new one follows the same decision."""
    frame, counts = table.frame, {column.lives for column in table.columns if column.lives}
    if not counts:
        return table
    is_total = np.arange(len(frame)) >= len(frame) - table.total_rows
    rows: Rows
    if "status" in frame:
        rows = frame["status"].str.lower().isin(personal.by_sex if "sex" in frame else personal.statuses).to_numpy()
    elif counts == {"deaths"} and "group" in frame:
        rows = frame["group"].isin(personal.groups).to_numpy() | (is_total & personal.all_deaths)
    elif counts == {"deaths"} and len(frame) == 1:
        rows = np.array([personal.all_deaths])
    else:
        rows = withheld_rows(table)
    if personal.whole and any(column.lives and "pension" in column.key for column in table.columns):
        rows = np.ones(len(frame), dtype=bool)
    return replace(table, frame=frame.assign(**{DECIDED: rows}))


def _quotations(table: Table) -> Iterator[str]:
    """Patterns for a withheld figure as it would be written, and for a withheld group named beside any figure."""
    rows = table.frame[table.frame[DECIDED]]
    for column in (column for column in table.columns if column.lives):
        for cell in rows[column.key]:
            if not is_missing(cell) and cell:
                yield rf"(?<![\d.,]){re.escape(column.format.show(abs(cell)))}(?![.,]?\d)"
    for group in rows.get("group", ()):
        yield rf"^(?=.*[%£]).*(?<!\w){re.escape(group)}(?!\w)"


def _shows_parts(block: Block) -> bool:
    """A chart of the parts of a sum of money would give back what the table beside it withholds."""
    return isinstance(block, Chart) and block.layout in (Layout.WATERFALL, Layout.STACKED) and _is_money(block.y_format)


def _shows_an_age(block: Block) -> bool:
    """A bar of one or two members could give back an age that the table beside it withholds."""
    if not (isinstance(block, Chart) and block.layout is Layout.PYRAMID):
        return False
    counts = block.data.frame[[series.key for series in block.series]].to_numpy()
    return bool(((counts > 0) & (counts < FEWEST_SHOWN)).any())


def _is_money(form: Format) -> bool:
    return form.prefix == "£"


def _data(block: Block) -> Table:
    return block.data if isinstance(block, Chart) else block


def _with_data(block: Block, table: Table) -> Block:
    return replace(block, data=table) if isinstance(block, Chart) else table
