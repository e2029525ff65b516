"""The menus and their shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from ui.theme import THEMES

if TYPE_CHECKING:
    from ui.shell.window import MainWindow


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._for_a_scheme: list[QAction] = []
        bar, files = window.menuBar(), window.files

        menu = bar.addMenu("&File")
        self._add(menu, "&Open…", files.choose_and_open, "Ctrl+O", always=True)
        self._recent = menu.addMenu("Open &recent")
        self._add(menu, "Open the &demo", files.open_demo, always=True)
        self._add(menu, "Use another &member file…", files.choose_members)
        menu.addSeparator()
        self._add(menu, "&Save", files.save, "Ctrl+S")
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        self._add(menu, "&Password…", files.choose_password)
        self._add(menu, "Write a &job file…", files.save_job)
        menu.addSeparator()
        self.export = self._add(menu, "&Export…", files.export, "Ctrl+E")
        self._add(menu, "Export the results as JSO&N…", files.export_json)
        menu.addSeparator()
        self._add(menu, "&Close", window.close_scheme, "Ctrl+W")
        self._add(menu, "&Quit", window.close, "Ctrl+Q", always=True)

        menu = bar.addMenu("&Edit")
        self.undo = window.histories.createUndoAction(window, "&Undo")
        self.redo = window.histories.createRedoAction(window, "&Redo")
        self.undo.setShortcut(QKeySequence("Ctrl+Z"))
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addActions([self.undo, self.redo])

        menu = bar.addMenu("&View")
        self._pages = menu.addMenu("&Page")
        theme_menu, themes = menu.addMenu("&Theme"), QActionGroup(window)
        for name in THEMES:
            action = themes.addAction(self._add(theme_menu, name, partial(window.set_theme, name), always=True))
            action.setCheckable(True)
            action.setChecked(name == window.preferences.theme)

        menu = bar.addMenu("&Help")
        self._add(menu, "&Manual", window.show_manual, "F1", always=True)
        self._add(menu, "&Check this installation", self._self_check, always=True)
        self._add(menu, "&About Lifebasis", window.show_about, always=True)

    def list_recent(self) -> None:
        self._recent.clear()
        for path in self._window.preferences.recent:
            self._add(self._recent, str(path).replace("&", "&&"), partial(self._window.files.open, path), always=True)
        self._recent.setEnabled(not self._recent.isEmpty())

    def follow_workspace(self) -> None:
        workspace = self._window.workspace
        for action in self._for_a_scheme:
            action.setEnabled(workspace is not None)
        self._pages.clear()
        self._pages.setEnabled(workspace is not None)
        if workspace is not None:
            for number, title in enumerate(workspace.titles, 1):
                keys = f"Ctrl+{number % 10}" if number <= 10 else ""
                self._add(self._pages, title, partial(workspace.go_to, title), keys, always=True)

    def _self_check(self) -> None:
        from ui.self_check.dialog import SelfCheckDialog

        SelfCheckDialog(self._window).open()

    def _add(
        self, menu: QMenu, text: str, action: Callable[[], object], keys: str = "", *, always: bool = False
    ) -> QAction:
        item = menu.addAction(text)
        item.setShortcut(QKeySequence(keys))
        item.triggered.connect(lambda: action())
        if not always:
            self._for_a_scheme.append(item)
        return item
