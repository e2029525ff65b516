"""Telling the user that something went wrong."""

import sys
import threading
import traceback
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal

from models import __version__
from models.errors import InputError


def explain(error: BaseException) -> tuple[str, str]:
    """A message, and for a fault of ours the details to report. Those omit its text, which may quote member data."""
    if isinstance(error, InputError):
        return str(error), ""
    steps = [
        f"{Path(step.filename).name}:{step.lineno} {step.name}" for step in traceback.extract_tb(error.__traceback__)
    ]
    message = f"Lifebasis met a fault of its own ({type(error).__name__}). Your work is still here, and can be saved."
    return message, "\n".join([f"Lifebasis {__version__}", type(error).__name__, *steps])


class FaultCatcher(QObject):
    """Takes the errors that nothing else caught, on any thread.

    A fault is `report`ed once, and after that only `mention`ed: one in drawing comes back each time its dialog closes.
    """

    _caught = Signal(object)

    def __init__(
        self, parent: QObject, report: Callable[[BaseException], None], mention: Callable[[str], None]
    ) -> None:
        super().__init__(parent)
        self._report, self._mention = report, mention
        self._seen: set[str] = set()
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = lambda _kind, error, _traceback: self._caught.emit(error)
        threading.excepthook = lambda raised: self._caught.emit(raised.exc_value)

    def _show(self, error: BaseException) -> None:
        message, details = explain(error)
        if details in self._seen:
            self._mention(f"The last step was not finished. {message}")
            return
        if details:
            self._seen.add(details)
        self._report(error)
