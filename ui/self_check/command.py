"""`lifebasis self-check`."""

from ui.commands.terminal import INTERRUPTED
from ui.self_check import drawing, figures
from ui.self_check.outcomes import heading, outcomes_of, verdict

FAILED = 1


def self_check() -> int:
    """Returns the exit status."""
    print(heading(), flush=True)
    outcomes = []
    try:
        for outcome in outcomes_of({**figures.CHECKS, **drawing.CHECKS}):
            print(outcome, flush=True)
            outcomes.append(outcome)
    except KeyboardInterrupt:
        return INTERRUPTED
    print(verdict(outcomes))
    return 0 if all(outcome.passed for outcome in outcomes) else FAILED
