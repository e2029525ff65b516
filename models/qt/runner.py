"""Work done off the window's thread."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from calc.progress import Cancelled, watched

PROGRESS_INTERVAL = 0.05
# The window waits this long for the interpreter at each call from Qt to Python, and drawing a table makes hundreds.
# Windows waits in whole milliseconds, and would spin on less.
SWITCH_INTERVAL = 0.001 if sys.platform == "win32" else 0.0005
_LONGEST_TURN, _LONGEST_WAIT = 0.02, 0.05  # seconds


@dataclass(eq=False)
class _Task:
    on_done: Callable[[Any], None]
    on_error: Callable[[Exception], None]
    cancelled: threading.Event = field(default_factory=threading.Event)
    reported_at: float = 0.0
    paused_at: float = field(default_factory=time.monotonic)


class Runner(QObject):
    """Runs one task at a time. Starting another cancels the last, so a late answer never replaces a newer one."""

    busy_changed = Signal(bool)
    progressed = Signal(float)
    _ended = Signal(object, object, object)
    _giving_way = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        self._threads: list[threading.Thread] = []
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._giving_way.connect(self._let_go_on, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(
        self, work: Callable[[], Any], on_done: Callable[[Any], None], on_error: Callable[[Exception], None]
    ) -> None:
        """`on_done` or `on_error` is called on the window's thread, unless the task is cancelled first."""
        if self._task is not None:
            self._task.cancelled.set()
        self._task = _Task(on_done, on_error)
        thread = threading.Thread(target=self._run, args=(self._task, work), daemon=True)
        self._threads = [*(other for other in self._threads if other.is_alive()), thread]
        self.busy_changed.emit(True)
        sys.setswitchinterval(SWITCH_INTERVAL)
        thread.start()

    def carry_on(self, step: Callable[[], None]) -> None:
        """Take a step on the window's thread after a turn of its event loop, and count as busy until then."""
        self._task = task = _Task(lambda _: step(), lambda _: None)
        self.busy_changed.emit(True)
        # A step taken by the timer itself would run straight on into its painting, with no input heard between.
        QTimer.singleShot(1, self, lambda: self._ended.emit(task, None, None))

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancelled.set()
            self._task = None
            self.busy_changed.emit(False)

    def stop(self) -> None:
        """Cancel, and wait for the threads to end."""
        self.cancel()
        for thread in self._threads:
            thread.join()

    def _run(self, task: _Task, work: Callable[[], Any]) -> None:
        def watch(share: float | None) -> None:
            if task.cancelled.is_set():
                raise Cancelled
            if time.monotonic() - task.paused_at > _LONGEST_TURN:
                self._give_way()
                task.paused_at = time.monotonic()
            if share is not None and time.monotonic() - task.reported_at > PROGRESS_INTERVAL:
                task.reported_at = time.monotonic()
                self.progressed.emit(share)

        answer = error = None
        try:
            with watched(watch):
                answer = work()
        except Cancelled:
            return
        except Exception as caught:
            error = caught
        if not task.cancelled.is_set():
            self._ended.emit(task, answer, error)

    def _give_way(self) -> None:
        """Until the window has done what it is doing. Work on arrays lets go of the interpreter too briefly for it."""
        done = threading.Event()
        self._giving_way.emit(done)
        done.wait(_LONGEST_WAIT)

    def _let_go_on(self, done: threading.Event) -> None:
        done.set()

    def _deliver(self, task: _Task, answer: Any, error: Exception | None) -> None:
        if task is not self._task:
            return
        self._task = None
        self.busy_changed.emit(False)
        if error is None:
            task.on_done(answer)
        else:
            task.on_error(error)
