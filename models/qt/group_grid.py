"""The grid of groups: each one's mortality, last time's, and what the change does."""

import csv
import io
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from calc.caching import constant
from models import formats
from models.engine.valuation.group_effects import GroupRow, Pair, group_rows
from models.errors import InputError
from models.qt.table_model import Index, Role, as_pasted
from models.scheme.job import same_name
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import derivation
from models.scheme.mortality.notation import write_notation
from models.scheme.mortality_cells import CELLS, CellError, cell_text, read_cells
from models.scheme.mortality_edits import for_group
from models.scheme.scheme import Scheme

HEADINGS = {
    "group": "Group",
    "lives": "Lives",
    **CELLS,
    "now": "e65 now",
    "later": "e65 in 20 years",
    "effect": "Effect on liability",
}
KEYS = tuple(HEADINGS)
FIGURES = ("now", "later", "effect")
# The second line of a cell: last time's value, or the change since.
BELOW = Role.UserRole
_WORDS = ("group", "table", "improvement")
_HELP = {
    "lives": "Members in the scheme at the valuation date.",
    "rating": "Years added to the age.",
    "now": "Cohort life expectancy of someone who is 65 at the valuation date, and its change from the comparison.",
    "later": "The same for someone who is 65 twenty years later.",
    "effect": "The liability, less what it would be if this group alone kept the comparison basis's mortality.",
}
_ROOT = QModelIndex()


class GroupGrid(QAbstractTableModel):
    """Typing changes nothing here. It is passed on by `typed`, with the row, the column's key and the text."""

    typed = Signal(int, str, str)

    def __init__(self, scheme: Scheme, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.rows: list[GroupRow] = []
        self.expectancies: Mapping[str, tuple[Pair, Pair | None]] = {}
        self.effects: Mapping[str, float | None] = {}
        self.stale: set[str] = set(FIGURES)
        # An entry that was refused stays in its cell.
        self.refused: dict[tuple[int, str], str] = {}
        self._settings: dict[tuple[int, str], tuple[str, str]] = {}
        self._shown: dict[tuple[int, str], tuple[tuple[str, str], bool, bool, bool]] = {}
        self.show_scheme(scheme)

    def show_scheme(self, scheme: Scheme) -> None:
        rows = group_rows(scheme)
        regrouped = [row.name for row in rows] != [row.name for row in self.rows]
        if regrouped:
            self.beginResetModel()
        self.scheme, self.rows, self.refused = scheme, rows, {}
        self._settings = {(place, key): self._setting(row, key) for place, row in enumerate(rows) for key in CELLS}
        self._redraw(quietly=regrouped)
        if regrouped:
            self.endResetModel()

    def show_expectancies(self, found: Mapping[str, tuple[Pair, Pair | None]]) -> None:
        self.expectancies, self.stale = found, self.stale - {"now", "later"}
        self._redraw()

    def show_effects(self, found: Mapping[str, float | None]) -> None:
        self.effects, self.stale = found, self.stale - {"effect"}
        self._redraw()

    def mark_stale(self, *keys: str) -> None:
        self.stale |= set(keys)
        self._redraw()

    def keep_refused(self, row: int, key: str, text: str) -> None:
        self.refused = {(row, key): text}
        self._redraw()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(KEYS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        key = KEYS[section]
        found = {
            Role.DisplayRole: HEADINGS[key],
            Role.ToolTipRole: _HELP.get(key),
            Role.TextAlignmentRole: side_of(key),
        }
        return found.get(Role(role))

    def flags(self, index: Index) -> Qt.ItemFlag:
        fixed = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return fixed | Qt.ItemFlag.ItemIsEditable if self.is_editable(KEYS[index.column()]) else fixed

    def is_editable(self, key: str) -> bool:
        return key in CELLS and self.scheme.job.signed is None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole, BELOW):
            return self.lines(index.row(), KEYS[index.column()])[role == BELOW]
        if role == Role.ToolTipRole and KEYS[index.column()] in ("group", *CELLS):
            row = self.rows[index.row()]
            return write_notation(row.new) + (f"\nwas {write_notation(row.old)}" if row.old else "")
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit(index.row(), KEYS[index.column()], str(value))
        return True

    def lines(self, place: int, key: str) -> tuple[str, str]:
        """A cell's text, and what goes below it."""
        return self._shown[place, key][0]

    def _lines(self, place: int, key: str) -> tuple[str, str]:
        row = self.rows[place]
        if key in CELLS:
            text, below = self._settings[place, key]
            return self.refused.get((place, key), text), below
        if key == "group":
            return row.name, f"was in {row.old_group}" if row.old and not same_name(row.old_group, row.name) else ""
        if key == "lives":
            return formats.COUNT.show(row.lives), ""
        value, change = self._figure(row, key)
        if key != "effect":
            return formats.TWO_PLACES.show(value), formats.TWO_PLACES.show(change, signed=True)
        largest = max((abs(effect or 0) for effect in self.effects.values()), default=0)
        return (formats.MILLIONS if largest >= 1e6 else formats.POUNDS).show(value, signed=True), ""

    def as_text(self, rows: Sequence[int], keys: Sequence[str]) -> str:
        """Tab-separated, with figures unrounded, for pasting into a spreadsheet."""

        def cell(place: int, key: str) -> str:
            row = self.rows[place]
            if key in FIGURES or key in ("lives", "rating"):
                plain = {"lives": row.lives, "rating": row.new.rating}
                return as_pasted(plain[key] if key in plain else self._figure(row, key)[0])
            return as_pasted(self.lines(place, key)[0]) if key in _WORDS else self.lines(place, key)[0]

        lines = io.StringIO()
        csv.writer(lines, delimiter="\t", lineterminator="\n").writerows([cell(at, key) for key in keys] for at in rows)
        return lines.getvalue()

    def read_entry(self, places: Sequence[int], key: str, text: str) -> dict[str, Assumption]:
        """One entry for each of those rows. Where there are several, each keeps its own sex's improvements."""
        scheme, changes = self.scheme, {}
        for row in (self.rows[place] for place in places):
            try:
                new = read_cells(row.new, {key: text}, scheme.library)
            except CellError as error:
                raise error.at(f"{row.name}, {HEADINGS[key].lower()}") from None
            if key == "improvement" and len(places) > 1:
                new = new.changed(improvement=for_group(scheme, scheme.job.headline, row.name, new.improvement))
            changes[row.name] = new
        return changes

    def read_block(self, top: int, left: int, block: Sequence[Sequence[str]]) -> dict[str, Assumption]:
        """Whole rows may be pasted back as they were copied, with their names and figures."""
        if top + len(block) > len(self.rows):
            room = formats.counted(len(self.rows) - top, "group")
            raise InputError(f"The block has {len(block)} rows, but there is room for {room} from here.")
        changes = {}
        for line, (row, cells) in enumerate(zip(self.rows[top:], block, strict=False), 1):
            if left + len(cells) > len(KEYS):
                raise InputError(f"Row {line} of the block runs past the last column.")
            texts = dict(zip(KEYS[left:], cells, strict=False))
            try:
                _check_fixed_cells(row, texts)
                changes[row.name] = read_cells(row.new, texts, self.scheme.library)
            except CellError as error:
                place = f"Row {line}, column {KEYS.index(error.key) - left + 1} of the block"
                raise error.at(f"{place} ({row.name}, {HEADINGS[error.key].lower()})") from None
        return changes

    def _setting(self, row: GroupRow, key: str) -> tuple[str, str]:
        new, old = (each and cell_text(each, key, self.scheme.library) for each in (row.new, row.old))
        notes = ["has age bands"] if key == "multiplier" and row.new.bands else []
        if key == "long_term_rate" and derivation(row.new, self.scheme.library):
            notes.append("derived")
        if old is not None and old != new:
            notes.append(f"was {old or 'none'}")
        return new or "", "; ".join(notes)

    def _figure(self, row: GroupRow, key: str) -> tuple[float | None, float | None]:
        if key == "effect":
            return self.effects.get(row.name), None
        if row.name not in self.expectancies:
            return None, None
        (new, old), when = self.expectancies[row.name], FIGURES.index(key)
        return new[when], None if old is None else new[when] - old[when]

    def _redraw(self, *, quietly: bool = False) -> None:
        """Only the cells that have changed, since painting them holds up the valuation."""
        before, self._shown = self._shown, {}
        for place, key in product(range(len(self.rows)), KEYS):
            looks = key in self.stale, (place, key) in self.refused, self.is_editable(key)
            self._shown[place, key] = self._lines(place, key), *looks
        for (place, key), shown in () if quietly else self._shown.items():
            if shown != before[place, key]:
                cell = self.index(place, KEYS.index(key))
                self.dataChanged.emit(cell, cell)


@constant
def side_of(key: str) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignLeft if key in _WORDS else Qt.AlignmentFlag.AlignRight
    return side | Qt.AlignmentFlag.AlignVCenter


def block_in(text: str) -> list[list[str]]:
    """The cells of what a spreadsheet puts on the clipboard."""
    return [cells or [""] for cells in csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter="\t")]


def _check_fixed_cells(row: GroupRow, texts: Mapping[str, str]) -> None:
    for key, text in texts.items():
        if key == "group" and not same_name(text.strip(), row.name):
            raise CellError(key, InputError(f'"{text}" is not this group. Put the rows in the order of the grid.'))
        is_as_copied = "group" in texts and (key != "lives" or text.replace(",", "").strip().isdigit())
        if key not in CELLS and not is_as_copied:
            raise CellError(key, InputError("This column is worked out, and can't be changed."))
