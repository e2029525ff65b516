"""Loading what the pages need, off the window's thread."""

import gc
import importlib
import threading
from functools import cache

_HEAVY = (
    "pandas",
    "models.files.opening",
    "models.analyses.study.experience",
    "models.demo",
    "models.exports.workbook",
)
# Nothing but an export needs these, so opening a file doesn't wait for them.
_FOR_REPORTS = ("pypdf", "docx")
# Two threads that import one package from different ends can be handed it half made.
_one_at_a_time = threading.Lock()


def start_loading() -> None:
    threading.Thread(target=_load_libraries, daemon=True).start()


def _load_libraries() -> None:
    with _one_at_a_time:
        for name in _HEAVY:
            importlib.import_module(name)
    for name in _FOR_REPORTS:
        importlib.import_module(name)


@cache
def load_analyses() -> None:
    with _one_at_a_time:
        from models.analyses import analyses

        analyses()
        # The calculations load these as they want them, which two of the window's might do at once.
        importlib.import_module("scipy.optimize")
        importlib.import_module("scipy.interpolate")
        # These only define their classes: no Qt object may be made off the window's thread.
        importlib.import_module("ui.shell.workspace")
        importlib.import_module("ui.pages").page_kinds()
    # The libraries' objects last for good, and searching them for garbage would hold the window up.
    gc.freeze()
