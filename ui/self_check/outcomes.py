"""Running checks, and saying how they went."""

import platform
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calc.progress import checkpoint
from models import __version__

# A check returns a few words on what it found, or raises.
Checks = Mapping[str, Callable[[], str]]


class CheckFailed(Exception):
    pass


@dataclass(frozen=True)
class Outcome:
    name: str
    passed: bool
    found: str

    def __str__(self) -> str:
        return f"{'Pass' if self.passed else 'FAIL'}  {self.name}: {self.found}"


def require(condition: object, problem: str) -> None:
    if not condition:
        raise CheckFailed(problem)


def outcomes_of(checks: Checks) -> Iterator[Outcome]:
    for name, check in checks.items():
        checkpoint()
        try:
            yield Outcome(name, True, check())
        except CheckFailed as error:
            yield Outcome(name, False, str(error))
        except Exception as error:  # a broken installation can fail in any way
            yield Outcome(name, False, f"{type(error).__name__}: {error}")


def heading() -> str:
    return f"Lifebasis {__version__}, with Python {platform.python_version()} on {platform.platform(terse=True)}"


def verdict(outcomes: Sequence[Outcome]) -> str:
    if failures := sum(not outcome.passed for outcome in outcomes):
        return f"FAILED {failures} of {len(outcomes)} checks. Don't rely on this installation: install it again."
    return f"Passed all {len(outcomes)} checks."
