"""How soon the start page shows, and how soon an edit reaches the headline strip."""

import os
import subprocess
import sys
import time

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from models.demo import demo_scheme
from models.qt.runner import Runner
from tests.benchmarks.timing import report, seconds
from ui.launch import show_window

# The real entry point, ended by the first turn of its event loop after the start page is painted.
LAUNCH = """
import os, main
from PySide6.QtCore import QTimer
from ui.shell.start_page import StartPage
StartPage.paintEvent = lambda *_: QTimer.singleShot(0, lambda: os._exit(0))
main.main([])
"""


def settle(window):
    while True:
        loop = QEventLoop()
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        if not any(runner.busy for runner in window.findChildren(Runner)):
            return


def edit_times(window, editor, values):
    times = []
    for value in values:
        settle(window)
        loop, start = QEventLoop(), time.perf_counter()
        window.workspace.strip.settled.connect(loop.quit)
        editor.set_value(value)
        editor.edited.emit()
        loop.exec()
        times.append(time.perf_counter() - start)
    return times


def main():
    launches = [seconds(lambda: subprocess.run([sys.executable, "-c", LAUNCH], check=True)) for _ in range(5)]
    report("Launch to the start page", launches, 1.5)
    _application = QApplication([])
    window = show_window()
    window.show_scheme(demo_scheme())
    page, steps = window.workspace.go_to("Bases"), range(1, 16)
    multiplier, discount = (
        page.mortality.assumption.form.editors["multiplier"],
        page.financial.rates.editors["discount"],
    )
    report("Multiplier to headline, demo", edit_times(window, multiplier, [1.1 + n / 100 for n in steps]), 0.1)
    report("Discount rate to headline, demo", edit_times(window, discount, [0.03 + n / 1000 for n in steps]), 0.1)
    rate = page.mortality.assumption.model_forms["apci"].editors["long_term_rate"]
    report("Long-term rate to headline, demo", edit_times(window, rate, [0.0151 + n / 2000 for n in steps]), 0.15)
    os._exit(0)


if __name__ == "__main__":
    main()
