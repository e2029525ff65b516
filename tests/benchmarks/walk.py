"""A long random walk through the window: `python -m tests.benchmarks.walk [STEPS [SEED]]`."""

import os
import sys

from PySide6.QtWidgets import QApplication
from pytest import MonkeyPatch

from models.demo import demo_scheme
from tests.benchmarks.timing import seconds
from tests.ui.window.walker import Walker
from ui.launch import show_window

LIVES = 400


def main(steps=2000, seed=1):
    _application = QApplication([])
    window = show_window()
    window.resize(1366, 768)
    window.show_scheme(demo_scheme(LIVES))
    walker = Walker(window, seed, MonkeyPatch())
    try:
        taken = seconds(lambda: walker.walk(steps))
        print(f"{steps:,} steps from seed {seed} in {taken:.0f} s: {dict(walker.done)}")
    finally:
        print(*walker.faults.values(), f"{len(walker.faults)} faults", sep="\n\n", flush=True)
    os._exit(bool(walker.faults))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
