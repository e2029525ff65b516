"""Remembering answers for as long as what they are about is in use.

An answer is kept on the first argument that `Remembers`, such as the members, and so goes when they do. Other answers
rest on settings alone, and go when a scheme is closed. Every array in an answer is read-only, since it is shared.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from functools import cache, update_wrapper
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar
from weakref import ref

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")
_PLAIN = frozenset((float, int, str, bool, type(None)))
_bookkeeping = threading.RLock()


if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        """Before Python 3.12, that of functools has one lock for all instances, which makes threads take turns."""

        def __init__(self, function):
            self._function, self.__doc__ = function, function.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return instance.__dict__.setdefault(self._function.__name__, self._function(instance))


class Cache(dict["_Call", "_Call"]):
    def __reduce__(self) -> tuple[Any, ...]:
        return Cache, ()  # a copy starts empty


class Remembers:
    @cached_property
    def cache(self) -> Cache:
        return Cache()


_of_settings = Cache()


class _Call:
    """Hashed once, since settings are slow to hash."""

    __slots__ = ("__weakref__", "answer", "hashed", "kept_in", "key")
    answer: Any

    def __init__(self, key: tuple[Hashable, ...], kept_in: Cache) -> None:
        self.key, self.hashed, self.kept_in = key, hash(key), kept_in

    def __hash__(self) -> int:
        return self.hashed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Call) and self.key == other.key


class Cached(Generic[P, T]):
    """A function that keeps its last few answers, wherever they are kept."""

    def __init__(self, function: Callable[P, T], most: int) -> None:
        update_wrapper(self, function, updated=())
        self._function, self._most = function, most
        self._latest: OrderedDict[int, ref[_Call]] = OrderedDict()

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        kept = _of_settings
        for each in args:
            if isinstance(each, Remembers):
                kept = each.cache
                break
        call = _Call((self, args, *kwargs.items()), kept)
        if (found := kept.get(call)) is None:
            call.answer = read_only(self._function(*args, **kwargs))
            found = kept.setdefault(call, call)
            with _bookkeeping:
                self._latest[id(found)] = ref(found)
                self._latest.move_to_end(id(found))
                self._keep(self._most)
        else:
            try:  # noqa: SIM105  It is several times quicker than suppress.
                self._latest.move_to_end(id(found))
            except KeyError:  # another thread has just let it go
                pass
        return found.answer

    def cache_clear(self) -> None:
        with _bookkeeping:
            self._keep(0)

    def _keep(self, most: int) -> None:
        while len(self._latest) > most:
            if (oldest := self._latest.popitem(last=False)[1]()) is not None:
                oldest.kept_in.pop(oldest, None)


def cached(most: int) -> Callable[[Callable[P, T]], Cached[P, T]]:
    return lambda function: Cached(function, most)


def constant(function: Callable[P, T]) -> Callable[P, T]:
    """For data that ships with the program, and is the same for every scheme."""

    def frozen(*args: Any, **kwargs: Any) -> T:
        return read_only(function(*args, **kwargs))

    return update_wrapper(cache(frozen), function)  # type: ignore[return-value]


def forget(*owners: Remembers) -> None:
    """What they remember, and every answer that rests on settings alone."""
    for kept in (_of_settings, *(each.cache for each in owners)):
        kept.clear()


def read_only(held: T) -> T:
    """Locks every array in `held`, however deep in tuples, lists, dictionaries and data classes."""
    seen: set[int] = set()
    waiting: list[Any] = [held]
    while waiting:
        each = waiting.pop()
        if isinstance(each, np.ndarray):
            each.flags.writeable = False
        elif (names := _holding(each.__class__)) is not None and id(each) not in seen:
            seen.add(id(each))
            if isinstance(each, dict):
                waiting += each.values()
            else:
                held_by = each if isinstance(each, (tuple, list)) else [getattr(each, name) for name in names]
                waiting += [inner for inner in held_by if inner.__class__ not in _PLAIN]
    return held


@cache
def _holding(kind: type) -> tuple[str, ...] | None:
    """A data class's fields, none for a container, and None for what can hold no array."""
    if is_dataclass(kind):
        return tuple(field.name for field in fields(kind))
    return () if issubclass(kind, tuple | list | dict) else None
