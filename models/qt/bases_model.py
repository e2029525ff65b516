"""The bases side by side: a row for each setting, and a column for each basis."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from models import formats
from models.analyses.settings.idle_reasons import Reason
from models.errors import InputError
from models.qt.document import Document
from models.scheme.basis import Basis
from models.scheme.basis_fields import BasisField, basis_fields
from models.scheme.edits import replace_basis
from models.scheme.job import Job, place_of
from models.scheme.role_names import ROLES, Role
from models.scheme.schedule import NamedCurve
from models.scheme.setting import Kind
from models.scheme.settings import SettingError
from models.scheme.traits import FormGroup
from models.scheme.typed import as_text, read_typed, refuse_if_ambiguous

Index = QModelIndex | QPersistentModelIndex
Cell = tuple[int, int]
_Role = Qt.ItemDataRole
_LONGEST_NAME = 18
_TOP = QModelIndex()
_HEADINGS = {FormGroup.MAIN: "Main assumptions", FormGroup.SPOUSES: "Spouses", FormGroup.ABOUT: "About the basis"}


def _rows() -> list[BasisField | str]:
    """Text is a heading. The rates come first, since the head of a column already says which basis it is."""
    rows: list[BasisField | str] = []
    for group in sorted(FormGroup, key=lambda group: group is FormGroup.ABOUT):
        rows += [
            _HEADINGS.get(group, str(group.value)),
            *(field for field in basis_fields().values() if field.group is group),
        ]
    return rows


def _folded(job: Job) -> list[Basis]:
    current = {basis.name for basis in job.current_bases}
    return sorted((each for each in job.bases if each.name not in current), key=lambda each: each.date, reverse=True)


class BasesModel(QAbstractTableModel):
    """The headline basis comes first, then the comparison, then the rest by role, then any history on show."""

    explained = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.rows = document, _rows()
        self.bases: list[Basis] = []
        self.problem = ""
        self.shows_history = False
        # Those that are folded away unless history is on show, from the latest back.
        self.history: list[Basis] = []
        self._roles: Mapping[str, Role] = {}
        # What was typed in a cell and refused, with why.
        self.refused: dict[tuple[str, int], tuple[str, str]] = {}
        self._liabilities: Mapping[str, float] = {}
        self._idle: Mapping[str, Mapping[str, Reason]] = {}

    def refresh(self) -> None:
        job = self._document.scheme.job
        bases = sorted(job.current_bases, key=lambda basis: (basis is not job.headline, basis is not job.comparison))
        self.history, self._roles = _folded(job), job.roles.by_name
        bases += self.history if self.shows_history else []
        # A refused entry stays for as long as the value behind it does.
        unchanged = dict(self._refused_values(bases).items() & self._refused_values(self.bases).items())
        self.refused = {place: self.refused[place] for place in unchanged}
        self.problem, self._liabilities = "", {}
        if len(bases) == len(self.bases):
            self.bases = bases
            self._announce()
        else:
            self.beginResetModel()
            self.bases = bases
            self.endResetModel()

    def show_history(self, shown: bool) -> None:
        liabilities, self.shows_history = self._liabilities, shown
        self.refresh()
        self.show_findings(liabilities, self._idle)

    def show_findings(self, liabilities: Mapping[str, float], idle: Mapping[str, Mapping[str, Reason]]) -> None:
        """Each is by the name of the basis."""
        self._liabilities, self._idle = liabilities, idle
        self._announce()

    def field(self, row: int) -> BasisField | None:
        return held if row >= 0 and isinstance(held := self.rows[row], BasisField) else None

    def index_of(self, key: str, basis: str) -> QModelIndex:
        return self.index(self.rows.index(basis_fields()[key]), place_of(basis, self.bases))

    def why_idle(self, index: Index) -> Reason | None:
        field = self.field(index.row())
        # A mere label has no effect either, but nothing overrides it.
        if field is None or not field.is_assumption:
            return None
        return self._idle.get(self.bases[index.column()].name, {}).get(field.key)

    def refusal(self, index: Index) -> tuple[str, str] | None:
        return self.refused.get((self.bases[index.column()].name, index.row())) if index.isValid() else None

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.bases)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not self.field(index.row()):
            return Qt.ItemFlag.NoItemFlags
        usable = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return usable if self._document.is_locked else usable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            heads = {_Role.DisplayRole: self._head(section), _Role.ToolTipRole: self.bases[section].name}
            return heads.get(_Role(role))
        if (field := self.field(section)) is None:
            return self.rows[section] if role == _Role.DisplayRole else None
        unit = f" ({field.setting.unit})" if field.setting.unit else ""
        texts = {_Role.DisplayRole: f"    {field.setting.label}{unit}", _Role.ToolTipRole: field.setting.help}
        return texts.get(_Role(role))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        field = self.field(index.row())
        if field is None or role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        if refusal := self.refusal(index):
            return refusal[0]
        value = field.value_in(self.bases[index.column()])
        text = as_text(field.setting, value)
        if role == _Role.EditRole or field.setting.kind is Kind.TEXT:
            return text
        if field.setting.kind is Kind.SCHEDULE and len(value) > 1 and not isinstance(value, NamedCurve):
            return f"{len(value)} points"
        return text or field.setting.blank

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        place, text = (self.bases[index.column()].name, index.row()), str(value)
        self.refused.pop(place, None)
        try:
            self._enter({(index.row(), index.column()): text})
        except InputError as error:
            self.problem = f"{error} The figures still use the last good value."
            self.refused[place] = text, self.problem
        self._announce()
        return place not in self.refused

    def paste(self, text: str, row: int, column: int) -> None:
        """A block from a spreadsheet, as one step. A blank line of it may fall on a heading."""
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
        cells = {
            (row + down, column + along): entry
            for down, line in enumerate(lines)
            for along, entry in enumerate(line or [""])
        }
        try:
            if any(down >= len(self.rows) or along >= len(self.bases) for down, along in cells):
                raise InputError(
                    "The block runs past the edge of the grid. Add a basis, or start higher or further left."
                )
            self._enter(cells, pasted=True)
        except InputError as error:
            self.problem = f"Nothing was pasted. {error}"
        self._announce()

    def as_text(self, rows: range, columns: range) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
            [self.data(self.index(row, column), _Role.EditRole) for column in columns] for row in rows
        )
        return text.getvalue()

    def forget_refusals(self) -> None:
        self.refused, self.problem = {}, ""
        self._announce()

    def _enter(self, cells: Mapping[Cell, str], *, pasted: bool = False) -> None:
        scheme, what = self._document.scheme, ""
        places = [place_of(basis.name, scheme.job.bases) for basis in self.bases]
        for (row, column), text in cells.items():
            basis = scheme.job.bases[places[column]]
            if (field := self.field(row)) is None:
                if text.strip():
                    raise InputError(f'"{text}" falls on the heading "{self.rows[row]}". Leave that line blank.')
                continue
            try:
                if pasted:
                    refuse_if_ambiguous(field.setting, text)
                value = read_typed(field.setting, text, optional=field.optional)
                scheme = replace_basis(scheme, basis.name, field.entered(basis, value))
            except InputError as error:
                problem = error.problem if isinstance(error, SettingError) else error
                raise InputError(f'{field.setting.label}, on the basis "{basis.name}": {problem}') from None
            what = f"Change {field.setting.label.lower()} of basis {basis.name}"
        for row, column in cells:
            self.refused.pop((self.bases[column].name, row), None)
        self.problem = ""
        # A basis must not vanish under the hand that edits it.
        self.shows_history |= any(scheme.job.bases[places[column]] in _folded(scheme.job) for _, column in cells)
        self._document.apply("Paste assumptions" if pasted else what, scheme)

    def _refused_values(self, bases: list[Basis]) -> dict[tuple[str, int], Any]:
        return {
            (name, row): field.value_in(basis)
            for name, row in self.refused
            for basis in bases
            if basis.name == name and (field := self.field(row))
        }

    def _head(self, column: int) -> str:
        basis = self.bases[column]
        part = ("Headline", "Comparison")[column] if column < 2 else formats.DATE.show(basis.date)
        liability = self._liabilities.get(basis.name)
        figure = "…" if liability is None else formats.pounds_for(liability).show(liability)
        name = basis.name if len(basis.name) <= _LONGEST_NAME else f"{basis.name[: _LONGEST_NAME - 1]}…"
        what = "All benefits" if self._roles[basis.name] == Role.TRANSFER else "Liability"
        total = "Not valued" if basis in self.history else f"{what} {figure}"
        return f"{name}\n{ROLES[self._roles[basis.name]]}\n{part}\n{total}"

    def _announce(self) -> None:
        last = len(self.bases) - 1
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, last))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
        self.explained.emit()
