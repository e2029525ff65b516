"""Independent pieces of work, on more than one core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from calc.progress import Cancelled, checkpoint, watched

S = TypeVar("S")
T = TypeVar("T")
# numpy lets go of the interpreter only while it works on an array, so further threads would mostly wait.
MOST_THREADS = 2
_CHECK_EVERY = 0.05  # seconds
# Two threads that import one package from different ends can be handed it half made. So this is held to load modules in
# the background, and for an import of scipy that opening a file may need meanwhile.
importing = threading.RLock()


def side_by_side(work: Callable[[S], T], items: Sequence[S]) -> list[T]:
    """The same answers, or the same first error, as working through the `items` in turn."""
    stopped = threading.Event()

    def watch(_: float | None) -> None:
        if stopped.is_set():
            raise Cancelled

    def run(item: S) -> T:
        with watched(watch):
            checkpoint()
            return work(item)

    with ThreadPoolExecutor(min(MOST_THREADS, os.cpu_count() or 1)) as pool:
        try:
            futures = [pool.submit(run, item) for item in items]
            for future in futures:
                while True:
                    checkpoint(sum(each.done() for each in futures) / len(futures))
                    if wait([future], _CHECK_EVERY).done:
                        break
                future.result()
            return [future.result() for future in futures]
        finally:
            stopped.set()
