"""Finds the columns of fixed-width text, from where its lines are filled and where they are blank."""

import re
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Flags, Ints

Span = tuple[int, int]

_TWO_WORDS = re.compile(r"\S \S")
# Words that finish a heading, and so belong with the one before them.
_LAST_WORDS = re.compile(
    r"(?:no|num|number|ref|id|code|type|name|of|birth|death|per|week|month|year|annum|p\.?[amw]|\(.*|.*\)|£|%)\.?", re.I
)


@dataclass(frozen=True)
class FixedColumn:
    """From `start` up to `end`. `values` is the part that the members' values fill, if there are any."""

    start: int
    end: int
    values: Span | None
    is_headed: bool
    is_ragged_on_left: bool

    def joined(self, right: "FixedColumn") -> "FixedColumn":
        values = (self.values[0], right.values[1]) if self.values and right.values else self.values or right.values
        ragged = (self if self.values else right).is_ragged_on_left
        return FixedColumn(self.start, right.end, values, self.is_headed or right.is_headed, ragged)

    def overlap(self, span: Span) -> int:
        """Negative for the distance between them."""
        return min(self.end, span[1]) - max(self.start, span[0])

    def lines_up_with(self, span: Span) -> bool:
        return any(
            span[0] == start or span[1] == end for start, end in ((self.start, self.end), self.values or (-1, -1))
        )


def runs_in(filled: Flags) -> list[Span]:
    edges = np.flatnonzero(np.diff(filled, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def filled_in(line: str, width: int) -> Flags:
    return np.array([character != " " for character in line.ljust(width)[:width]])


def find_columns(counts: Ints, headings: str, rule: str) -> list[FixedColumn]:
    """`counts` are how many members fill each place. A `rule` of dashes in groups marks the columns out."""
    headed, ruled = filled_in(headings, len(counts)), filled_in(rule, len(counts))
    parts = []
    for start, end in runs_in((counts > 0) | headed | ruled):
        used = start + np.flatnonzero(counts[start:end])
        values = (int(used[0]), int(used[-1]) + 1) if len(used) else None
        is_ragged = bool(len(used) and counts[used[0]] < counts[used[-1]])
        parts.append(FixedColumn(start, end, values, bool(headed[start:end].any()), is_ragged))
    if rule:
        return parts
    if not headings:
        # What every member has is a column, and the rest may be further words of a name.
        parts = [replace(part, is_headed=counts[part.start : part.end].max() == counts.max()) for part in parts]
        return _without_unheaded(parts)
    return _without_unheaded(_with_headings_whole(parts, headings))


def _with_headings_whole(parts: list[FixedColumn], headings: str) -> list[FixedColumn]:
    """Words with nothing under them are part of the heading next door, unless they stand apart."""
    whole: list[FixedColumn] = []
    for place, part in enumerate(parts):
        last = whole[-1] if whole else None
        if last is None or not _TWO_WORDS.fullmatch(headings, last.end - 1, part.start + 1):
            joins = False
        elif last.values is None:
            joins = part.values is None or part.is_ragged_on_left or part.values[0] > part.start
        else:
            # A heading that is set to the right, over its numbers, has ended with them.
            has_ended = last.is_ragged_on_left and last.values[1] == last.end
            following = next((each for each in parts[place:] if each.values), part)
            leads_on = following.is_ragged_on_left and "  " not in headings[part.start : following.start + 1]
            is_last_word = _LAST_WORDS.fullmatch(headings[part.start : part.end]) is not None
            joins = part.values is None and (is_last_word or not (has_ended or leads_on))
        whole[len(whole) - joins :] = [whole[-1].joined(part) if joins else part]
    return whole


def _without_unheaded(parts: list[FixedColumn]) -> list[FixedColumn]:
    """Values under no heading are more words of the values beside them, or belong to a heading with none under it."""
    parts = list(parts)
    for place in reversed(range(len(parts))):
        if not parts[place].is_headed:
            span = parts[place].start, parts[place].end
            gaps = {other: -parts[other].overlap(span) for other in (place - 1, place + 1) if 0 <= other < len(parts)}
            empty = [other for other in sorted(gaps, key=gaps.__getitem__) if parts[other].values is None]
            close = [other for other, gap in gaps.items() if gap == 1]
            if owners := [place - 1] if place - 1 in close else empty + close:
                first = min(place, owners[0])
                parts[first : first + 2] = [parts[first].joined(parts[first + 1])]
    return parts
