"""Writing the report from the command line, where there may be no display."""

import sys
from collections.abc import Callable
from typing import Any

from models.errors import InputError


def actuarial_report_writer() -> Callable[..., Any]:
    report_writer("--actuarial-report")
    from ui.report.actuarial_report import export_actuarial_report

    return export_actuarial_report


def report_writer(flag: str = "--pdf") -> Callable[..., Any]:
    """Starts Qt, and returns `export_report`."""
    try:
        from PySide6.QtGui import QGuiApplication
    except ImportError as error:
        raise InputError(f"{flag} can't load Qt ({error}). Install the libraries that the README lists.") from None
    from ui.report.pdf import export_report

    if QGuiApplication.instance() is None:
        # Windows always has a desktop, and off-screen it offers no fonts for other alphabets.
        QGuiApplication(["lifebasis", *([] if sys.platform == "win32" else ["-platform", "offscreen"])])
    return export_report
