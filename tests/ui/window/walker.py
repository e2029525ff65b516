"""A seeded random walk through the real window, which lists whatever goes wrong."""

import gc
import random
import sys
import threading
import traceback
from collections import Counter

from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QLabel, QMessageBox

from calc.caching import Cached
from calc.progress import Cancelled
from models.analyses.headline import headlines
from models.errors import InputError
from models.qt.runner import Runner
from models.result import Chart, Shown
from tests.ui.window import gestures
from tests.ui.window.waiting import settle, spin
from ui.pages import page_kinds
from ui.pages.records import TablePage

STEPS_BETWEEN_CHECKS = 25


def forget_workings():
    gc.unfreeze()
    for held in gc.get_objects():
        if type(held) is Cached:
            held.cache_clear()


def as_text(results):
    """Every figure, and every cell of every table and chart."""
    blocks = [block for result in results for block in result.blocks_for(Shown.SCREEN)]
    figures = [(figure.label, figure.format.show(figure.value)) for result in results for figure in result.figures]
    return figures, [_cells(block) for block in blocks]


def _cells(block):
    return (block.data if isinstance(block, Chart) else block).frame.to_csv(float_format="%.8g")


class Walker:
    """`patch` is a pytest MonkeyPatch. Choosing a file is always cancelled, and other prompts get random answers."""

    def __init__(self, window, seed, patch):
        self.window, self.random = window, random.Random(seed)
        self.faults, self.done, self.trail = {}, Counter(), []
        self._start = window.document.scheme
        patch.setattr(sys, "excepthook", lambda _kind, error, _trace: self._raised(error))
        patch.setattr(threading, "excepthook", lambda raised: self._raised(raised.exc_value))
        start = Runner.start
        patch.setattr(Runner, "start", lambda runner, work, *ends: start(runner, lambda: self._watch(work), *ends))
        for dialog in ("getOpenFileName", "getOpenFileNames", "getSaveFileName"):
            patch.setattr(QFileDialog, dialog, lambda *_, **__: ("", ""))
        patch.setattr(QInputDialog, "getText", lambda *_, **__: (self.random.choice(gestures.WORDS), True))
        patch.setattr(QMessageBox, "exec", lambda _: self.random.choice([QMessageBox.Yes, QMessageBox.No]))

    def walk(self, steps, edits=0):
        """Where it goes depends on the pages and on timing, so it goes on a while if it has yet to make `edits`."""
        moves = {self._edit: 62, self._turn_page: 16, self._undo: 11, self._redo: 5, self._cancel: 6}
        for step in range(1, 4 * steps + 1):
            if step > steps and self.done["edits made"] >= edits:
                break
            move = self.random.choices(list(moves), list(moves.values()))[0]
            self.trail.append(f"{step} {self._place}: {move.__name__[1:]}")
            self.done[move.__name__[1:]] += 1
            move()
            # Half of the steps come before the last one's answer.
            settle(self.window) if self.random.random() < 0.5 else spin()
            if step % STEPS_BETWEEN_CHECKS == 0:
                self.check_figures()
        self.check_figures()
        self._go_back()
        return list(self.faults.values())

    def check_figures(self):
        self._close_dialogs()
        spin(250)  # for a filter or a search that waits for the typing to pause
        settle(self.window)
        workspace, document = self.window.workspace, self.window.document
        page, strip = workspace.page, workspace.strip
        if any("fault of its own" in each.text() for each in self.window.findChildren(QLabel)) and not self.faults:
            self._fault("A page reports a fault")
        forget_workings()
        try:
            fresh = headlines(document.scheme, (document.as_opened, document.as_opened.job.headline))
            for key, headline in fresh.items():
                shown = "–" if headline.figure.value is None else headline.figure.format.show(headline.figure.value)
                if strip.headlines[key] != headline or not strip.tiles[key].value.text().startswith(shown):
                    self._fault(f"The headline {key} is not the fresh one")
            if page.is_current:
                self._check_page(page)
            elif not page.problem.isVisible():
                self._fault(f"{self._place} is out of date and doesn't say why")
        except Exception as error:
            self._raised(error)

    def _check_page(self, page):
        self.done["pages checked"] += 1
        figures, cells = as_text(page.work()())
        if (figures, cells) != as_text(page.view.results):
            self._fault(f"{self._place} differs from a fresh calculation")
        tables = [card.model.table for key, card in page.view.cards.items() if key.startswith("table")]
        if any(_cells(table) not in cells for table in tables):
            self._fault(f"{self._place} has a table left from earlier")
        if isinstance(page, TablePage) and _cells(page.card.model.table) != _cells(page.table(page.document.scheme)):
            self._fault(f"{self._place} lists other records than the scheme's")

    def _go_back(self):
        while self.window.menus.undo.isEnabled():
            self.window.menus.undo.trigger()
        if self.window.document.scheme is not self._start or self.window.document.has_unsaved_work:
            self._fault("Undo does not lead back to the start")
        self.check_figures()

    @property
    def _place(self):
        return f"{self.window.workspace.page.title} {self.window.workspace.page.tab}".strip()

    def _dialogs(self):
        return [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]

    def _close_dialogs(self):
        for dialog in reversed(self._dialogs()):
            dialog.reject()

    def _edit(self):
        workspace, dialogs = self.window.workspace, self._dialogs()
        area = dialogs[-1] if dialogs else workspace.strip if self.random.random() < 0.04 else workspace.page
        before = self.window.document.history.index()
        self.trail[-1] += f" {gestures.use_something(area, self.random)}"
        self.done["edits made"] += self.window.document.history.index() > before

    def _turn_page(self):
        self._close_dialogs()
        kinds = page_kinds()
        # These have most of the settings.
        kind = self.random.choices(kinds, [6 if kind.title in ("Mortality", "Financial") else 1 for kind in kinds])[0]
        self.window.workspace.go_to(kind.title, kind.tab)

    def _undo(self):
        self._close_dialogs()
        self.window.menus.undo.trigger()

    def _redo(self):
        self._close_dialogs()
        self.window.menus.redo.trigger()

    def _cancel(self):
        page = self.window.workspace.page
        page.calculate()
        page.busy.cancel()

    def _watch(self, work):
        """Even a job that has been overtaken must not fail."""
        try:
            return work()
        except Exception as error:
            if not isinstance(error, InputError | Cancelled):
                self._raised(error)
            raise

    def _raised(self, error):
        place = traceback.extract_tb(error.__traceback__)[-1]
        self._fault(f"{type(error).__name__} in {place.name}", "".join(traceback.format_exception(error, limit=-9)))

    def _fault(self, what, details=""):
        self.faults.setdefault(what, "\n".join([what, *self.trail[-6:], details]))
