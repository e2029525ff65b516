"""Excel formulas written as Python arithmetic. Each carries its own value, which the file stores for previews."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaincinv, ndtri

_COMPARISON, _SUM, _PRODUCT, _POWER, _WHOLE = range(5)


@dataclass(frozen=True)
class Formula:
    """`binding` is how tightly its outermost operator holds, which decides where brackets are needed."""

    text: str
    value: Any
    binding: int = _WHOLE

    def __add__(self, other: "Term") -> "Formula":
        return _join(self, "+", other)

    def __radd__(self, other: float) -> "Formula":
        return _join(other, "+", self)

    def __sub__(self, other: "Term") -> "Formula":
        return _join(self, "-", other)

    def __rsub__(self, other: float) -> "Formula":
        return _join(other, "-", self)

    def __mul__(self, other: "Term") -> "Formula":
        return _join(self, "*", other)

    def __rmul__(self, other: float) -> "Formula":
        return _join(other, "*", self)

    def __truediv__(self, other: "Term") -> "Formula":
        return _join(self, "/", other)

    def __rtruediv__(self, other: float) -> "Formula":
        return _join(other, "/", self)

    def __pow__(self, other: "Term") -> "Formula":
        return _join(self, "^", other)

    def __ge__(self, other: "Term") -> "Formula":
        return _join(self, ">=", other)

    def __le__(self, other: "Term") -> "Formula":
        return _join(self, "<=", other)


Term = Formula | float | str

_OPERATORS: dict[str, tuple[Callable[[Any, Any], Any], int]] = {
    "+": (operator.add, _SUM),
    "-": (operator.sub, _SUM),
    "*": (operator.mul, _PRODUCT),
    "/": (operator.truediv, _PRODUCT),
    "^": (operator.pow, _POWER),
    ">=": (operator.ge, _COMPARISON),
    "<=": (operator.le, _COMPARISON),
}


def constant(term: Term) -> Formula:
    """Text here is always our own wording, never the user's."""
    if isinstance(term, Formula):
        return term
    if isinstance(term, str):
        return Formula(f'"{term}"', term)
    return Formula(f"{term:.15G}", term, _WHOLE if term >= 0 else _COMPARISON)


def total(terms: Sequence[Formula]) -> Formula:
    return sum(terms[1:], terms[0]) if terms else constant(0)


def _join(first: Term, sign: str, second: Term) -> Formula:
    (work, binding), left, right = _OPERATORS[sign], constant(first), constant(second)
    before = left.text if left.binding >= binding else f"({left.text})"
    after = right.text if right.binding > binding else f"({right.text})"
    return Formula(before + sign + after, work(left.value, right.value), binding)


def _function(name: str, work: Callable[..., Any]) -> Callable[..., Formula]:
    def call(*terms: Term) -> Formula:
        given = [constant(term) for term in terms]
        return Formula(f"{name}({','.join(each.text for each in given)})", work(*(each.value for each in given)))

    return call


ABS = _function("ABS", abs)
GAMMAINV = _function("GAMMAINV", lambda chance, shape, scale: float(gammaincinv(shape, chance)) * scale)
IF = _function("IF", lambda holds, then, otherwise: then if holds else otherwise)
INT = _function("INT", math.floor)
LN = _function("LN", math.log)
MAX = _function("MAX", max)
MIN = _function("MIN", min)
NORMSINV = _function("NORMSINV", lambda chance: float(ndtri(chance)))
SQRT = _function("SQRT", math.sqrt)
SUM = _function("SUM", lambda values: float(np.sum(values)))
SUMPRODUCT = _function("SUMPRODUCT", lambda *ranges: float(np.prod(ranges, axis=0).sum()))
