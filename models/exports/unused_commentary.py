"""Commentary that the trustees won't see, because its section isn't in the pack."""

from collections.abc import Sequence

from models.result import Result
from models.scheme.scheme import Scheme


def unused_commentary(scheme: Scheme, pack: Sequence[Result]) -> list[str]:
    """A warning for each, for the actuary only."""
    given = {result.title.casefold() for result in pack}
    commentary = scheme.job.report.commentary if scheme.job.report else {}
    return [
        f'Your commentary on "{title}" is kept but not exported, because that section is not chosen or lacks the data.'
        " Include the section, or move the words to another."
        for title in commentary
        if title.casefold() not in given
    ]
