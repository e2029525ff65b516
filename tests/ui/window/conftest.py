import gc
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from models.qt.runner import Runner
from ui.launch import show_window
from ui.report.dialog import ExportDialog


class Driver:
    """Works the real window as a user does, and waits for its background work."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.window = show_window()
        self.window.resize(1366, 768)
        self.asked = []

    @property
    def scheme(self):
        return self.window.document.scheme

    def settle(self):
        for _ in range(2):  # one answer can bring the next section into view
            self.qtbot.wait(1)
            # Searching the window is slow, and holds up the work, so it isn't repeated until those found have finished.
            while busy := [runner for runner in self.window.findChildren(Runner) if runner.busy]:
                self.qtbot.waitUntil(lambda: not any(runner.busy for runner in busy), timeout=120_000)

    def open(self, path):
        self.window.controllers.opening.open(Path(path))
        self.settle()

    def open_demo(self):
        self.window.start_page.demo_button.click()
        self.settle()

    def go_to(self, title, tab=""):
        page = self.window.workspace.go_to(title, tab)
        self.settle()
        return page

    def type(self, editor, text):
        editor.setFocus()
        editor.selectAll()
        self.qtbot.keyClick(editor, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(editor, text)
        self.qtbot.keyClick(editor, Qt.Key.Key_Return)
        self.settle()

    def enter_discount(self, text):
        page = self.go_to("Financial")
        page.show_field("discount")
        page.model.setData(page.grid.currentIndex(), text)
        self.settle()

    def choose(self, editor, value):
        editor.set_value(value)
        editor.edited.emit()
        self.settle()

    def trigger(self, action):
        action.trigger()
        self.settle()

    def undo(self):
        self.trigger(self.window.menus.undo)

    def headline(self, key="liability"):
        return self.window.workspace.strip.headlines[key].figure.value

    def table(self, name):
        return self.window.workspace.page.view.cards[f"table {name}"].model.table.frame

    def pick_file(self, path):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, dialog, lambda *_, **__: (str(path), ""))

    def export_dialog(self):
        self.trigger(self.window.menus.export)
        return next(dialog for dialog in self.window.findChildren(ExportDialog) if dialog.isVisible())

    def export(self, path, *outputs, dialog=None):
        dialog = dialog or self.export_dialog()
        for key, box in dialog.choices.outputs.items():
            box.setChecked(key in outputs)
        self.pick_file(path)
        dialog.export.click()
        self.settle()

    def answer(self, button):
        self._monkeypatch.setattr(QMessageBox, "exec", lambda box: self.asked.append(box.text()) or button)

    def messages(self):
        return [box.text() for box in self.window.findChildren(QMessageBox) if box.isVisible()]


@pytest.fixture
def driver(qtbot, monkeypatch):
    driver = Driver(qtbot, monkeypatch)
    yield driver
    driver.answer(QMessageBox.StandardButton.Discard)
    driver.window.close()
    driver.window.deleteLater()
    qtbot.wait(1)
    gc.collect()
    gc.enable()


@pytest.fixture
def opened(driver, example):
    driver.open(example / "valuation.toml")
    return driver
