"""The one kind of error that users are meant to see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that can't be used. The message is plain English, and names the place and the remedy."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put `place`, such as a file's name, in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence offering the nearest of `known`, or else listing them."""
    by_lower = {name.lower(): name for name in known}
    if nearest := get_close_matches(word.lower(), by_lower, n=1, cutoff=0.6):
        return f'Did you mean "{by_lower[nearest[0]]}"?'
    names = list(by_lower.values())
    if not names:
        return "There are none to choose from."
    return f"Choose from {', '.join(names[:20])}{' and others' if len(names) > 20 else ''}."
