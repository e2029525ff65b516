"""Lets long work report how far it has got, and be stopped, without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class Cancelled(BaseException):
    """Raised by a watcher to stop the work. Not an Exception, so that no error handler swallows it."""


def checkpoint(share_done: float | None = None) -> None:
    """A point at which the work may be stopped, with the share of it that is done where that is known."""
    if (watcher := _watcher.get()) is not None:
        watcher(share_done)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Send this thread's checkpoints to `watcher`."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
