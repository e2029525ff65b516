"""The library."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QAbstractItemView

from calc.mortality.extension import ends_with_survivors
from models.analyses.bases.library_contents import (
    Listed,
    as_item,
    comparison,
    contents_table,
    everything,
    extent,
    kind_of,
)
from models.files import user_library
from models.files.item_data import same_figures
from models.qt.document import Document
from models.result import Note, Result
from models.scheme.library import ImportedTable, Item, Library
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.pages.library_actions import LibraryActions
from ui.pages.page import Page
from ui.views.busy import BusyBar
from ui.views.table_view import TableCard
from ui.widgets import button, column, holder, label, row, viewing

BUILT_IN, SHARED, SCHEME_ONLY, LIBRARY_ONLY = "Lifebasis", "Your library", "This scheme only", "Library, not scheme"
DIFFERS = "This scheme; yours differs"

_SHORTEST_LIST, _CHART_ROOM = 215, 560


class LibraryPage(Page):
    title = "Library"
    question = "Which tables can the bases use?"
    icon = "bookshelf"
    manual = "tables.md"
    order = 990

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.listed: dict[str, Listed] = {}
        self._held: dict[str, str] = {}
        self._choice: dict[str, str | None] = {"shown": None, "against": None}
        self.files = files = LibraryActions(self, document)
        files.done.connect(self._follow_change)
        self.status.layout().addWidget(BusyBar(files.runner))  # type: ignore[union-attr]
        self.chooser = viewing(Form(self._choose))
        self.chooser.add("shown", "Show", ChoiceEditor({}))
        self.chooser.add("against", "Against", ChoiceEditor({}))
        self.about = label("", "muted", wrap=True)
        self.buttons = {
            "export": viewing(button("Export…", lambda: files.export(self.item))),
            "remove": button("Remove…", lambda: files.remove(self.item)),
            "extend": button("Extend to age 120", lambda: files.extend(self.item)),
            "keep": button("Put this scheme's copy in your library", lambda: files.add([self.item])),
            "use": button("Use your library's copy in this scheme", lambda: files.use_library_copy(self.item)),
        }
        export, remove, *occasional = self.buttons.values()
        self.set_form(
            label("Import", "heading"),
            label("Base tables, such as S3PMA or an ONS life table, and grids of improvements.", "muted", wrap=True),
            row(button("From a file…", files.choose_file, primary=True), button("Paste from Excel…", files.paste)),
            label("Deaths and exposures, for an improvement model.", "muted", wrap=True),
            button("Population data…", files.choose_population),
            label("Look and compare", "heading"),
            self.chooser,
            self.about,
            row(export, remove),
            *occasional,
        )
        self.contents = TableCard(fit_rows=False)
        self.contents.setFixedHeight(_SHORTEST_LIST)
        self.contents.grid.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.contents.grid.selectionModel().currentRowChanged.connect(self._follow_row)
        self.set_results_widget(holder(column(self.contents, self.view, spacing=8)))

    @property
    def item(self) -> Item:
        return as_item(self.listed[self._choice["shown"] or ""])

    def fit_to(self, height: int) -> None:
        self.contents.setFixedHeight(max(_SHORTEST_LIST, height - _CHART_ROOM))
        super().fit_to(height)

    def refresh_form(self) -> None:
        mine = user_library.load()
        self.listed = {_label(each): each for each in everything(mine.plus(self.document.scheme.library.items))}
        self._held = {key: self._held_in(each, mine) for key, each in self.listed.items()}
        self.contents.set_block(contents_table(list(self.listed.values()), list(self._held.values())))
        names = {key: key.removesuffix(" (Base table)") for key in self.listed}
        self.chooser.set_choices("shown", names)
        self.chooser.set_choices("against", {None: "Nothing", **names})
        self._show_choice()

    def work(self) -> Callable[[], Sequence[Result]]:
        chosen = [self.listed[key] for key in dict.fromkeys(self._choice.values()) if key]
        return partial(_results, chosen, self.document.scheme.job.scheme.valuation_date.year)

    def _held_in(self, listed: Listed, mine: Library) -> str:
        if not isinstance(listed, Item):
            return BUILT_IN
        own, stored = (each.find(type(listed), listed.name) for each in (self.document.scheme.library, mine))
        if own is None or stored is None:
            return LIBRARY_ONLY if own is None else SCHEME_ONLY
        return SHARED if same_figures(own, stored) else DIFFERS

    def _show_choice(self) -> None:
        for key, default in (("shown", next(iter(self.listed))), ("against", None)):
            if self._choice[key] not in self.listed:
                self._choice[key] = default
        self.chooser.show_values(self._choice)
        item, held = self.item, self._held[self._choice["shown"] or ""]
        self.about.setText(f"{extent(item)}.\nSource: {item.source}.")
        is_short = held != BUILT_IN and isinstance(item, ImportedTable) and ends_with_survivors(item.rates)
        self.buttons["remove"].setEnabled(held != BUILT_IN)
        self.buttons["extend"].setVisible(is_short)
        self.buttons["keep"].setVisible(held in (SCHEME_ONLY, DIFFERS))
        self.buttons["use"].setVisible(held in (LIBRARY_ONLY, DIFFERS))

    def _choose(self, key: str, value: Any) -> None:
        self._choice[key] = value
        self._show_choice()
        self.calculate()

    def _follow_row(self, index: QModelIndex) -> None:
        if index.isValid():
            name, kind = (self.contents.model.text(index.row(), place) for place in (0, 1))
            self._choose("shown", f"{name} ({kind})")

    def _follow_change(self, item: Item) -> None:
        self._choice["shown"] = _label(item)
        self.refresh_form()
        self.calculate()


def _label(listed: Listed) -> str:
    return f"{listed.name} ({kind_of(listed)})"


def _results(chosen: Sequence[Listed], year: int) -> list[Result]:
    result = comparison(chosen, year)
    return [replace(result, notes=(*(Note(text, warning=True) for text in user_library.problems()), *result.notes))]
