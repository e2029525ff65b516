"""Starting the window. The start page shows first, and the heavy libraries load behind it."""

import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from models.errors import InputError

if TYPE_CHECKING:
    from ui.shell.window import MainWindow

_BETWEEN_FULL_COLLECTIONS = 120


def open_window(file: Path | None) -> int:
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform.startswith("linux") and not has_display:
        raise InputError("There is no display to open the window on. Use `lifebasis run JOB` to value without it.")
    if file is not None and not file.exists():
        raise InputError(f"{file}: There is no such file. Check its name and folder, or see `lifebasis --help`.")
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(f"The window can't start ({error}). Install the libraries that the README lists.") from None

    from ui.faults import FaultCatcher

    application = QApplication.instance() or QApplication(sys.argv[:1])
    window = show_window()
    FaultCatcher(window, window.report, window.say)
    if file is not None:
        window.controllers.opening.open(file)
    return application.exec()


def show_window() -> "MainWindow":
    from PySide6.QtCore import QLocale, QTimer

    from ui.shell.preloading import start_loading
    from ui.shell.window import MainWindow

    QLocale.setDefault(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
    window = MainWindow()
    window.show()
    # Left to itself the collector runs on any thread, and a widget destroyed off the window's thread crashes Qt.
    gc.disable()
    collector = QTimer(window, interval=1000)
    collector.timeout.connect(_collect_garbage)
    collector.start()
    QTimer.singleShot(50, window, start_loading)
    return window


def _collect_garbage() -> None:
    """Each object is looked at once while it is new. Letting them gather for a second look would hold the window up."""
    new, _, since_full = gc.get_count()
    if new > gc.get_threshold()[0]:
        gc.collect(2 if since_full > _BETWEEN_FULL_COLLECTIONS else 1)
