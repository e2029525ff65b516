"""The longest that the window goes without answering, on 100,000 members.

Each gap is also given as the processor time of the window's own thread, and of all the program's threads. Other
programs' load stretches those far less.
"""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from models.demo import demo_scheme
from models.demo.files import JOB_FILE, MEMBERS_FILE, write_demo
from tests.benchmarks.timing import seconds
from tests.ui.window.waiting import settle, spin
from ui.launch import show_window

LIVES = 100_000
TARGET_MS = 100


class Pulse(QTimer):
    def __init__(self, window):
        super().__init__(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._window, self._beats = window, []
        self.timeout.connect(self._beat)
        self.start()

    def measure(self, what, action):
        self._beats = []
        self._beat()
        taken = seconds(lambda: (action(), settle(self._window), spin(150)))
        clocks = zip(*self._beats, strict=True)
        gap, own, every = (1000 * max(map(float.__sub__, clock[1:], clock)) for clock in clocks)
        work = f"own work {own:.0f} ms, all threads' {every:.0f} ms"
        verdict = "met" if gap <= TARGET_MS else "MISSED"
        print(f"{what}: longest gap {gap:.0f} ms, {work}, over {taken:.1f} s: {verdict}", flush=True)

    def _beat(self):
        self._beats.append((time.perf_counter(), time.thread_time(), time.process_time()))


def export(window, pulse, folder):
    from ui.report.dialog import ExportDialog

    pulse.measure("Preview the report", window.controllers.exporting.export)
    dialog = window.findChild(ExportDialog)
    for box in dialog.choices.outputs.values():
        box.setChecked(True)
    QFileDialog.getSaveFileName = lambda *_: (str(folder / "pack"), "")
    pulse.measure("Export every output", dialog.export.click)


def main():
    folder = Path(tempfile.mkdtemp())
    write_demo(demo_scheme(LIVES), folder)
    _application = QApplication([])
    window = show_window()
    window.resize(1366, 768)
    pulse = Pulse(window)
    pulse.measure("The start page", lambda: spin(3000))
    pulse.measure("Import a workbook of members", lambda: window.controllers.opening.open(folder / MEMBERS_FILE))
    pulse.measure("Open a job", lambda: window.controllers.opening.open(folder / JOB_FILE))

    from ui.pages import page_kinds

    for kind in page_kinds():  # the Risk pages run the simulations
        pulse.measure(
            f"{kind.title} {kind.tab}".strip(), lambda kind=kind: window.workspace.visit(kind.title, kind.tab)
        )
    pulse.measure("Save", lambda: window.controllers.saving.save_to(folder / "scheme.lifebasis"))
    export(window, pulse, folder)
    os._exit(0)


if __name__ == "__main__":
    main()
