"""How soon the start page shows, and how soon an edit or a drag reaches the chart and the headline strip."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from models.demo import demo_scheme
from models.files.opening import open_scheme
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


def enter(editor, value):
    editor.set_value(value)
    editor.edited.emit()


def edit_times(window, edit, values):
    times = []
    for value in values:
        settle(window)
        loop, start = QEventLoop(), time.perf_counter()
        window.workspace.strip.settled.connect(loop.quit)
        edit(value)
        loop.exec()
        times.append(time.perf_counter() - start)
    return times


def main(jobs):
    """On the demo, at its usual size and with 100,000 members, and on any job files named."""
    launches = [seconds(lambda: subprocess.run([sys.executable, "-c", LAUNCH], check=True)) for _ in range(5)]
    report("Launch to the start page", launches, 1)
    _application = QApplication([])
    window = show_window()
    time_edits(window, demo_scheme(), "demo")
    time_edits(window, demo_scheme(100_000), "demo of 100,000")
    for job in jobs:
        scheme = open_scheme(Path(job), None)
        time_edits(window, scheme, f"{len(scheme.members):,} {scheme.job.scheme.name.lower()}")
    os._exit(0)


def time_edits(window, scheme, name):
    window.show_scheme(scheme)
    mortality, steps = window.workspace.go_to("Mortality").form.assumption, range(1, 10)
    multiplier = mortality.form.editors["multiplier"]
    report(
        f"Multiplier to headline, {name}",
        edit_times(window, partial(enter, multiplier), [1.1 + n / 100 for n in steps]),
        0.1,
    )
    if name.startswith("demo"):
        rate, rates = (
            window.workspace.page.form.sliders["long_term_rate"].moved.emit,
            [0.0151 + n / 2000 for n in steps],
        )
        target = 0.15 if name == "demo" else 0.1
        report(f"Long-term rate to headline, {name}", edit_times(window, rate, rates), target)
    if name == "demo":
        time_drags(window, window.workspace.page)
    bases = window.workspace.go_to("Financial").model
    discount = partial(bases.setData, bases.index_of("discount", bases.bases[0].name))
    report(
        f"Discount rate to headline, {name}", edit_times(window, discount, [f"{3 + n / 10:.1f}" for n in steps]), 0.1
    )


def time_drags(window, page):
    """To the end of the chart's painting, to when the window could take the next step, and to the new liability."""
    painted, paint = [], page.chart.plot.paintEvent
    page.chart.plot.paintEvent = lambda event: (paint(event), painted.append(time.perf_counter()))[0]
    for slider in page.form.sliders.values():
        chart, whole, liability = [], [], []
        settle(window)
        slider.setSliderDown(True)
        for _ in range(15):
            loop = QEventLoop()
            window.workspace.strip.settled.connect(loop.quit)
            painted.clear()
            start = time.perf_counter()
            slider.setValue(slider.value() - 1)
            QApplication.processEvents()
            chart.append(painted[0] - start)
            whole.append(time.perf_counter() - start)
            if window.workspace.strip.runner.busy:
                loop.exec()
            liability.append(time.perf_counter() - start)
            settle(window)
        slider.setSliderDown(False)
        name = f"Dragging the {slider.accessibleName().lower()}"
        report(f"{name}, to the chart", chart, 0.033)
        report(f"{name}, to the next step", whole)
        report(f"{name}, to the liability", liability, 0.1)


if __name__ == "__main__":
    main(sys.argv[1:])
