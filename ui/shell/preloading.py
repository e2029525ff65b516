"""Loading what the pages need, off the window's thread."""

import gc
import importlib
import threading
from functools import cache

from calc.parallel import importing

_HEAVY = (
    "pandas",
    "models.files.opening",
    "models.analyses.study.experience",
    "models.demo",
    "models.exports.workbook",
)
# Nothing but an export needs these, so opening a file doesn't wait for them.
_FOR_REPORTS = ("pypdf", "docx")


def start_loading() -> None:
    threading.Thread(target=_load_libraries, daemon=True).start()


def _load_libraries() -> None:
    with importing:
        for name in _HEAVY:
            importlib.import_module(name)
    for name in _FOR_REPORTS:
        importlib.import_module(name)


@cache
def load_analyses() -> None:
    with importing:
        from models.analyses import analyses

        analyses()
    # The libraries' objects last for good, and searching them for garbage would hold the window up.
    gc.freeze()
