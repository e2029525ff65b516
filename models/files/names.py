"""Names for the files that we put beside the user's, within Windows' limits."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

LONGEST_PATH = 259
_LONGEST_NAME = 255


def beside(path: Path, stem: str, ending: str, *, spare: int = 0) -> Path:
    """`stem` and `ending` in the folder of `path`, with room for `spare` more characters.

    A stem that is too long is cut, and marked so that it stays unlike others. A `path` that is itself over the limit
    shows that this system has none.
    """
    whole = path.with_name(stem + ending)
    is_limited = length_of(path) <= LONGEST_PATH

    def fits(each: Path) -> bool:
        is_short = len(os.fsencode(each.name)) + spare <= _LONGEST_NAME
        return is_short and not (is_limited and length_of(each) + spare > LONGEST_PATH)

    with suppress(OSError):
        if fits(whole) or whole.exists():
            return whole
    mark = hashlib.sha256(os.fsencode(stem)).hexdigest()[:6]
    shorter = (path.with_name(f"{stem[:kept]}~{mark}{ending}") for kept in reversed(range(len(stem))))
    return next(filter(fits, shorter), whole)


def length_of(path: Path) -> int:
    """As Windows counts it."""
    return len(os.path.normpath(path.absolute()).encode("utf-16-le", "surrogatepass")) // 2
