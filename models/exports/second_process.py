"""The pack's costliest analyses, worked out on another core.

Threads would only take turns at the interpreter. multiprocessing would start a user's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Self

from calc.progress import checkpoint
from models.analyses import analyses
from models.result import Result
from models.scheme.scheme import Scheme

# The first process comes to them last, and from the other end.
COSTLY = ("risk_summary", "scenario_effects", "sensitivities")
# With fewer records, starting a process costs more than it saves.
FEWEST_RECORDS = 5_000
_START = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {__name__} import serve; serve()"
_CHECK_EVERY = 0.02  # seconds


class SecondProcess:
    """It is only ever a help: whatever it can't do, for any reason, is left for the first process to do as usual."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._done: list[Result | None] = []
        self._process: subprocess.Popen[bytes] | None = None
        self._talking = threading.Thread()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            self._talking.join()

    def begin(self, scheme: Scheme) -> None:
        """The members go through a pipe, and never to a file."""
        from models.exports.selection import CHOICES  # a run with no pack needn't load it

        chosen = [title.casefold() for title in scheme.job.report.sections] if scheme.job.report else []
        names = [name for name in COSTLY if not chosen or CHOICES[name].section.casefold() in chosen]
        if not names or len(scheme.members) < FEWEST_RECORDS or (os.cpu_count() or 1) < 2 or hasattr(sys, "frozen"):
            return
        with suppress(OSError, pickle.PicklingError, TypeError):  # such as a policy that forbids it
            asked = pickle.dumps(sys.path) + pickle.dumps((scheme, names))
            command, pipe = [sys.executable, "-P", "-c", _START], subprocess.PIPE
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            self._names, self._talking = names, threading.Thread(target=self._talk, args=(self._process, asked))
            self._talking.start()

    def result(self, name: str) -> Result | None:
        """It is waited for if it is under way. None if it has yet to be begun."""
        if name not in self._names:
            return None
        place = self._names.index(name)
        while len(self._done) == place and self._talking.is_alive():
            checkpoint()
            self._talking.join(_CHECK_EVERY)
        return self._done[place] if place < len(self._done) else None

    def _talk(self, process: "subprocess.Popen[bytes]", asked: bytes) -> None:
        assert process.stdin and process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError), process:
            process.stdin.write(asked)
            process.stdin.flush()
            for _ in self._names:
                self._done.append(pickle.load(process.stdout))


def serve() -> None:
    scheme, names = pickle.load(sys.stdin.buffer)
    by_name = {found.name: found for found in analyses()}
    for found in map(by_name.__getitem__, names):
        pickle.dump(found.for_the_pack(scheme) if found.applies(scheme) else None, sys.stdout.buffer)
        sys.stdout.buffer.flush()
