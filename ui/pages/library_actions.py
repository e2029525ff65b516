"""Importing, exporting and removing, for the Library. The scheme's side of each can be undone."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from models.errors import InputError, at
from models.files import user_library
from models.files.item_data import same_figures
from models.files.populations import read_population
from models.files.safe_write import write_file
from models.files.sheets import read_sheets, sheet_from_text
from models.files.tables.blocks import Block
from models.files.tables.candidates import blocks_of
from models.files.tables.writing import item_to_csv
from models.formats import counted
from models.qt.document import Document
from models.qt.runner import Runner
from models.scheme.imported import check_name, extended_table
from models.scheme.library import ImportedTable, Item, Missing, Population
from models.scheme.settings import SettingError
from ui.faults import explain
from ui.importing.table_dialog import ImportDialog
from ui.preferences import Preferences
from ui.widgets import message_box, tell

SPREADSHEETS = "Workbooks and text (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
Button = QMessageBox.StandardButton


class LibraryActions(QObject):
    """`done` gives an item that has just been added, changed or removed."""

    done = Signal(object)

    def __init__(self, page: QWidget, document: Document) -> None:
        super().__init__(page)
        self._page, self._document = page, document
        self.runner = Runner(self)
        self.dialog: ImportDialog | None = None

    def choose_file(self, wanted: Sequence[Missing] = ()) -> None:
        title = f"Import {' or '.join(each.name for each in wanted) or 'tables'}"
        name, _ = QFileDialog.getOpenFileName(self._page, title, str(Preferences().folder), SPREADSHEETS)
        if name:
            path = Path(name)
            self._read(lambda: _blocks_in_file(path), lambda blocks: self._look_over(path.name, blocks, wanted))

    def choose_missing(self, wanted: Sequence[Missing]) -> None:
        if tables := [each for each in wanted if each.kind is not Population]:
            self.choose_file(tables)
        elif wanted:
            self.choose_population(wanted[0].name)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        self._read(lambda: _blocks_in_paste(text), lambda blocks: self._look_over("Pasted cells", blocks))

    def choose_population(self, wanted: str = "") -> None:
        title = "Choose a file of deaths and exposures, or a file of each"
        names, _ = QFileDialog.getOpenFileNames(self._page, title, str(Preferences().folder), SPREADSHEETS)
        if names:
            likely = wanted or Path(names[0]).stem
            name, chosen = QInputDialog.getText(self._page, "Import population data", "Name", text=likely)
            if chosen:
                self._read(lambda: _population(name.strip(), list(map(Path, names))), lambda item: self.add([item]))

    def add(self, items: Sequence[Item]) -> None:
        """To the user's library and to the scheme."""
        held = (*user_library.load().items, *self._document.scheme.library.items)
        lost = [new.name for new in items if any(old.key == new.key and not same_figures(old, new) for old in held)]
        question = f"You already have other figures under {', '.join(lost[:8])}{' and more' if lost[8:] else ''}."
        if not lost or self._confirm(f"{question} Replace them, in your library and this scheme?"):
            what = items[0].name if len(items) == 1 else counted(len(items), "table")
            self._attempt("Not imported", lambda: self._put(f"Import {what}", items, items))

    def use_library_copy(self, item: Item) -> None:
        if stored := user_library.load().find(type(item), item.name):
            self._attempt("Not used", lambda: self._put(f"Use the library's {item.name}", [stored], []))

    def extend(self, table: Item) -> None:
        """The library's copy follows, unless it is a different table."""

        def extend() -> None:
            assert isinstance(table, ImportedTable)
            longer, stored = [extended_table(table)], user_library.load().find(ImportedTable, table.name)
            self._put(f"Extend {table.name}", longer, longer if stored and same_figures(stored, table) else [])

        self._attempt("Not extended", extend)

    def remove(self, item: Item) -> None:
        scheme = self._document.scheme
        is_used = scheme.imports_used().find(type(item), item.name) is not None
        if is_used and user_library.load().find(type(item), item.name) is None:
            tell(self._page, "Not removed", f"A basis uses {item.name}. Change that first.")
            return

        def remove() -> None:
            user_library.remove(item)
            if not is_used:
                self._document.apply(f"Remove {item.name}", replace(scheme, library=scheme.library.without(item)))
            self.done.emit(item)

        keeps = "This scheme uses it, so keeps its own copy." if is_used else "Saved projects keep their own copies."
        if self._confirm(f"Remove {item.name} from your library? {keeps}"):
            self._attempt("Not removed", remove)

    def export(self, item: Item) -> None:
        proposed = Preferences().folder / f"{user_library.file_stem(item)}.csv"
        name, _ = QFileDialog.getSaveFileName(self._page, f"Export {item.name}", str(proposed), "CSV files (*.csv)")
        path = Path(name if name.lower().endswith(".csv") else f"{name}.csv")
        if name and (path == Path(name) or not path.exists() or self._confirm(f"{path.name} exists. Replace it?")):
            self._attempt("Not exported", lambda: write_file(path, item_to_csv(item)))

    def _put(self, description: str, items: Sequence[Item], to_store: Sequence[Item]) -> None:
        scheme = self._document.scheme
        changed = replace(scheme, library=scheme.library.plus(items))
        self._document.apply(description, changed)
        try:
            with at("It is in this scheme, but not in your library"):
                for item in to_store:
                    user_library.add(item)
        finally:
            self.done.emit(items[0])

    def _look_over(self, origin: str, blocks: list[Block], wanted: Sequence[Missing] = ()) -> None:
        if self.dialog is not None:
            self.dialog.deleteLater()
        year = self._document.scheme.job.scheme.valuation_date.year
        self.dialog = dialog = ImportDialog(self._page, origin, blocks, year, wanted)
        dialog.accepted.connect(lambda: self.add(dialog.items))
        dialog.open()

    def _read(self, work: Callable[[], Any], on_done: Callable[[Any], None]) -> None:
        self.runner.start(work, on_done, lambda error: tell(self._page, "Nothing was imported", *explain(error)))

    def _attempt(self, failure: str, work: Callable[[], None]) -> None:
        try:
            work()
        except InputError as error:
            tell(self._page, failure, error.problem if isinstance(error, SettingError) else str(error))

    def _confirm(self, question: str) -> bool:
        box = message_box(self._page, "Library", question)
        box.setStandardButtons(Button.Yes | Button.No)
        return box.exec() == Button.Yes


def _blocks_in_file(path: Path) -> list[Block]:
    sheets = read_sheets(path)
    with at(path):
        return blocks_of(sheets)


def _blocks_in_paste(text: str) -> list[Block]:
    if not text.strip():
        raise InputError("There is nothing to paste. In Excel, copy the ages and rates with their headings.")
    return blocks_of([sheet_from_text(text)])


def _population(name: str, paths: list[Path]) -> Population:
    check_name(Population, name)
    if len(paths) == 1:
        return read_population(name, file=paths[0])
    deaths = [path for path in paths if "death" in path.name.lower()]
    if len(paths) > 2 or len(deaths) != 1:
        raise InputError('Choose one file, or two of which only the file of deaths has "deaths" in its name.')
    return read_population(name, deaths=deaths[0], exposures=next(path for path in paths if path not in deaths))
