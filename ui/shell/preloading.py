"""Loading what the pages need, off the window's thread."""

import gc
from collections.abc import Callable
from functools import cache
from typing import Any


def with_analyses_loaded(work: Callable[[], Any]) -> Any:
    _load_analyses()
    return work()


@cache
def _load_analyses() -> None:
    from models.analyses import analyses

    analyses()
    # The libraries' objects last for good, and searching them for garbage would hold the window up.
    gc.freeze()
