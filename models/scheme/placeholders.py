"""Keeping track of which of a starter basis's mortality assumptions are still ours."""

from collections.abc import Collection, Iterator, Mapping

from models.scheme.mortality.assumption import Assumption

# A new multiplier says nothing about the improvements, so each part of a group's mortality is entered separately.
TABLE, IMPROVEMENTS = PARTS = ("table", "improvements")


def mortality_keys(group: str) -> list[str]:
    return [f"{part}.{group}" for part in PARTS]


def is_of_mortality(key: str) -> bool:
    return key.partition(".")[0] in PARTS


def untouched(left: Collection[str], old: Mapping[str, Assumption], new: Mapping[str, Assumption]) -> Iterator[str]:
    """The keys that are still `left` in the new mortality. A new group inherits the placeholder that it copies."""
    for part in PARTS:
        ours = {group: _part(held, part) for group, held in old.items() if f"{part}.{group}" in left}
        for group, held in new.items():
            if _part(held, part) in ([ours.get(group)] if group in old else ours.values()):
                yield f"{part}.{group}"


def _part(assumption: Assumption, part: str) -> object:
    if part == IMPROVEMENTS:
        return assumption.improvement
    return assumption.table, assumption.multiplier, assumption.rating, assumption.bands
