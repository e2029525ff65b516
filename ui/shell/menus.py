"""The menus and their shortcuts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar

from ui.preferences import Preferences
from ui.shell.controllers import Controllers
from ui.shell.open_project import OpenProject
from ui.shell.valuation_actions import ValuationActions
from ui.theme import THEMES


class MenuHost(Protocol):
    """The window's own commands."""

    preferences: Preferences
    histories: QUndoGroup

    @property
    def widget(self) -> QMainWindow: ...

    def close_scheme(self) -> None: ...

    def go_to(self, title: str) -> None: ...

    def set_theme(self, name: str) -> None: ...

    def show_manual(self) -> None: ...

    def show_about(self) -> None: ...


class Menus:
    def __init__(self, window: MenuHost, controllers: Controllers, project: OpenProject) -> None:
        self._window, self._project, self._opening = window, project, controllers.opening
        self._for_a_scheme: list[QAction] = []
        bar, saving, exporting = window.widget.menuBar(), controllers.saving, controllers.exporting

        menu = bar.addMenu("&File")
        self._add(menu, "&Open…", self._opening.choose_and_open, "Ctrl+O", always=True)
        self._recent = menu.addMenu("Open &recent")
        self._add(menu, "Open the &demo", self._opening.open_demo, always=True)
        self._add(menu, "Use another &member file…", controllers.importing.choose_members)
        menu.addSeparator()
        self._add(menu, "&Save", saving.save, "Ctrl+S")
        self._add(menu, "Save &as…", saving.save_as, "Ctrl+Shift+S")
        self._add(menu, "&Password…", saving.choose_password)
        self._add(menu, "Write a &job file…", exporting.save_job)
        menu.addSeparator()
        self.export = self._add(menu, "&Export…", exporting.export, "Ctrl+E")
        self._add(menu, "Export the results as JSO&N…", exporting.export_json)
        menu.addSeparator()
        self._add(menu, "&Close", window.close_scheme, "Ctrl+W")
        self._add(menu, "&Quit", window.widget.close, "Ctrl+Q", always=True)

        menu = bar.addMenu("&Edit")
        self.undo = window.histories.createUndoAction(bar, "&Undo")
        self.redo = window.histories.createRedoAction(bar, "&Redo")
        self.undo.setShortcut(QKeySequence("Ctrl+Z"))
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addActions([self.undo, self.redo])

        menu = bar.addMenu("&View")
        self._pages = menu.addMenu("&Page")
        theme_menu, themes = menu.addMenu("&Theme"), QActionGroup(bar)
        for name in THEMES:
            action = themes.addAction(self._add(theme_menu, name, partial(window.set_theme, name), always=True))
            action.setCheckable(True)
            action.setChecked(name == window.preferences.theme)

        self.valuation = ValuationMenu(bar, controllers.valuation, project)

        menu = bar.addMenu("&Help")
        self._add(menu, "&Manual", window.show_manual, "F1", always=True)
        self._add(menu, "&Check this installation", self._self_check, always=True)
        self._add(menu, "&About Lifebasis", window.show_about, always=True)

    def list_recent(self) -> None:
        self._recent.clear()
        for path in self._window.preferences.recent:
            self._add(self._recent, str(path).replace("&", "&&"), partial(self._opening.open, path), always=True)
        self._recent.setEnabled(not self._recent.isEmpty())

    def follow_workspace(self, titles: Sequence[str]) -> None:
        """`titles` are its pages'."""
        for action in self._for_a_scheme:
            action.setEnabled(self._project.is_open)
        self._pages.clear()
        self._pages.setEnabled(self._project.is_open)
        for number, title in enumerate(titles, 1):
            keys = f"Ctrl+{number % 10}" if number <= 10 else ""
            self._add(self._pages, title, partial(self._window.go_to, title), keys, always=True)
        self.valuation.follow_document()

    def _self_check(self) -> None:
        from ui.self_check.dialog import SelfCheckDialog

        SelfCheckDialog(self._window.widget).open()

    def _add(
        self, menu: QMenu, text: str, action: Callable[[], object], keys: str = "", *, always: bool = False
    ) -> QAction:
        item = menu.addAction(text)
        item.setShortcut(QKeySequence(keys))
        item.triggered.connect(lambda: action())
        if not always:
            self._for_a_scheme.append(item)
        return item


class ValuationMenu(QMenu):
    def __init__(self, bar: QMenuBar, valuation: ValuationActions, project: OpenProject) -> None:
        super().__init__("V&aluation", bar)
        self._project = project
        self.compare_bases = self.addAction("Compare two &bases…", valuation.compare_bases)
        self.compare_projects = self.addAction("Compare with another &project…", valuation.compare_projects)
        self.addSeparator()
        self.sign = self.addAction("&Sign and lock…", valuation.sign)
        self.unlock = self.addAction("&Unlock…", valuation.unlock)
        self.addSeparator()
        self.start_next = self.addAction("Start the &next valuation…", valuation.start_next)
        bar.addMenu(self)

    def follow_document(self) -> None:
        for action in self.actions():
            action.setEnabled(self._project.is_open)
        if self._project.is_open:
            self.sign.setEnabled(not self._project.document.is_locked)
            self.unlock.setEnabled(self._project.document.is_locked)
