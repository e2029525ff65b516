"""Trying again where a virus scanner, an indexer or OneDrive holds a file for a moment."""

import errno
from collections.abc import Callable
from time import sleep
from typing import TypeVar

_Outcome = TypeVar("_Outcome")
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)
_MAPPED_ELSEWHERE = 1224  # Windows' own number. Python makes its other refusals PermissionErrors


def patiently(action: Callable[[], _Outcome]) -> _Outcome:
    """Do `action`, trying for about two seconds if it is refused."""
    for pause in _PAUSES:
        try:
            return action()
        except OSError as error:
            if not is_refusal(error):
                raise
        sleep(pause)
    return action()


def is_refusal(error: OSError) -> bool:
    is_busy = error.errno == errno.EBUSY or getattr(error, "winerror", None) == _MAPPED_ELSEWHERE
    return is_busy or isinstance(error, PermissionError)
