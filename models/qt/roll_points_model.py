"""The roll-forward's points as a grid: a row for each, and a blank one in which to start another."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from models.errors import InputError, at, suggest
from models.qt.document import Document
from models.qt.group_grid import block_in
from models.scheme.job import Job
from models.scheme.roll_points import check_points
from models.scheme.sections.roll_forward import RollPoint
from models.scheme.settings import SettingError
from models.scheme.typed import as_text, read_typed, refuse_if_ambiguous

Index = QModelIndex | QPersistentModelIndex
KEYS = [key for key, _ in RollPoint.declared()]
_BY_HEADING = {name.casefold(): key for key, setting in RollPoint.declared() for name in (key, setting.label)}
_TOP = QModelIndex()


class RollPointsModel(QAbstractTableModel):
    """`said` gives the reason that an edit was refused, or nothing once one is taken."""

    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._points = document, document.scheme.job.roll_forward

    def refresh(self) -> None:
        """Without a reset, which would lose the current cell."""
        old, new = len(self._points), self._document.scheme.job.roll_forward
        if len(new) > old:
            self.beginInsertRows(_TOP, old + 1, len(new))
            self._points = new
            self.endInsertRows()
        elif len(new) < old:
            self.beginRemoveRows(_TOP, len(new) + 1, old)
            self._points = new
            self.endRemoveRows()
        self._points = new
        self.dataChanged.emit(self.index(0, 0), self.index(len(new), len(KEYS) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(new))

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._points) + 1

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(KEYS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            name = str(section + 1) if section < len(self._points) else "New"
            return name if role == Qt.ItemDataRole.DisplayRole else None
        setting = RollPoint.setting(KEYS[section])
        if role == Qt.ItemDataRole.ToolTipRole:
            return setting.help + f" If blank: {setting.blank.lower()}." * bool(section)
        return setting.label if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        key, row = KEYS[index.column()], index.row()
        return as_text(RollPoint.setting(key), getattr(self._points[row], key)) if row < len(self._points) else ""

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        return value == self.data(index) or self.enter(index.row(), [{KEYS[index.column()]: value}])

    def paste(self, text: str, top: int, left: int) -> None:
        """A first row of headings says which columns the others are for."""
        block, keys = block_in(text), KEYS[left:]
        if block and block[0][0].strip().casefold() in _BY_HEADING:
            headings = [each.strip() for each in block.pop(0)]
            if unknown := next((each for each in headings if each.casefold() not in _BY_HEADING), None):
                labels = (setting.label for _, setting in RollPoint.declared())
                self.said.emit(f'Nothing was pasted: there is no column "{unknown}". {suggest(unknown, labels)}')
                return
            keys = [_BY_HEADING.get(each.casefold(), "") for each in headings]
        if any(cell.strip() for cells in block for cell in cells[len(keys) :]):
            self.said.emit("Nothing was pasted: there are too many columns. Start further left, or copy fewer.")
        else:
            rows = [{key: cell for key, cell in zip(keys, cells, strict=False) if key} for cells in block]
            self.enter(top, rows, pasted=True)

    def enter(self, top: int, rows: Sequence[dict[str, str]], *, pasted: bool = False) -> bool:
        """All as one step, or none of it."""
        scheme, points = self._document.scheme, list(self._points)
        try:
            for row, texts in enumerate(rows, top):
                if row < len(points):
                    points[row] = _point(dict(points[row]), texts, row, pasted)
                elif any(text.strip() for text in texts.values()):
                    points.append(_point({}, texts, len(points), pasted))
            changed = scheme.changed(roll_forward=points)
            if _is_sound(scheme.job):  # otherwise it may take several edits to mend
                check_points(changed.job)
        except InputError as error:
            self.said.emit(f"{error} Nothing was changed.")
            return False
        self.said.emit("")
        self._document.apply(f"{'Paste' if pasted else 'Change'} roll-forward points", changed)
        return True

    def remove(self, rows: set[int]) -> None:
        kept = [point for row, point in enumerate(self._points) if row not in rows]
        self.said.emit("" if len(kept) < len(self._points) else "Select a cell in each point that is to be removed.")
        self._document.apply("Remove roll-forward points", self._document.scheme.changed(roll_forward=kept))


def _point(held: dict[str, Any], texts: dict[str, str], row: int, pasted: bool) -> RollPoint:
    place = f"Roll-forward point {row + 1}"
    for key, text in texts.items():
        setting = RollPoint.setting(key)
        with at(f"{place}, {setting.label}"):
            if pasted:
                refuse_if_ambiguous(setting, text)
            held[key] = read_typed(setting, text, optional=key != "date")
    if "date" not in held:
        raise InputError(f"{place}: It has no date. Enter that first.")
    try:
        return RollPoint.read(held)
    except SettingError as error:
        raise InputError(f"{place}, {RollPoint.setting(str(error.path[0])).label}: {error.problem}") from None


def _is_sound(job: Job) -> bool:
    try:
        check_points(job)
    except InputError:
        return False
    return True
