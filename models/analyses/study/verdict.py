"""What the study found, by amounts first, since the liability follows amounts."""

from typing import NamedTuple

import numpy as np

from calc.experience.ratios import Comparison
from models import formats
from models.analyses.claims import has_pensions
from models.engine.experience.study import whole_experience
from models.formats import PERCENT, is_missing
from models.result import Figure
from models.scheme.scheme import Scheme

_CHANCE = {
    -1: "That is fewer than chance alone is likely to explain.",
    0: "Chance alone could explain a difference of this size.",
    1: "That is more than chance alone is likely to explain.",
}


class Ratio(NamedTuple):
    """Actual over expected, with its 95% limits."""

    value: float
    low: float
    high: float

    @property
    def side(self) -> int:
        """Above or below 100%, or 0 if chance could explain it."""
        return int(self.low > 1) - int(self.high < 1)

    @property
    def interval(self) -> str:
        return f"95% interval {PERCENT.show(self.low)} to {PERCENT.show(self.high)}"


def has_amounts(scheme: Scheme) -> bool:
    return bool(np.ptp(scheme.members.numbers("pension")))


def verdict(scheme: Scheme) -> str:
    """For the actuary: nothing is withheld."""
    total = whole_experience(scheme)
    amounts, lives = _ratios(scheme, total)
    _, low, high = lives or (np.nan,) * 3
    return verdict_on(scheme, round(total.deaths), total.expected, low, high, amounts)


def verdict_on(scheme: Scheme, deaths: int, expected: float, low: float, high: float, amounts: Ratio | None) -> str:
    """`low` and `high` are by lives. Amounts may be missing or withheld."""
    by_lives = deaths_against_expected(deaths, expected, low, high)
    if not deaths or is_missing(low):
        return by_lives
    if not has_amounts(scheme):
        are_given = has_pensions(scheme) and scheme.members.numbers("pension").any()
        why = "The pensions are all equal" if are_given else "The member data give no pensions"
        return f"{by_lives} {why}, so this is by lives."
    if amounts is None or any(map(is_missing, amounts)):
        return f"{by_lives} This is by lives, since the figure by amounts of pension can't be given."
    lives = Ratio(deaths / expected, low, high)
    first = (
        f"By amounts of pension, deaths were {PERCENT.show(amounts.value)} of those expected ({amounts.interval})."
        f" {_CHANCE[amounts.side]} By lives they were {PERCENT.show(lives.value)} ({lives.interval}):"
        f" {formats.counted(deaths, 'death')} against {formats.ONE_PLACE.show(expected)} expected."
    )
    if not (how := disagreement(amounts, lives)):
        return first
    return f"{first} The two measures disagree: {how}. Amounts matter more, since they drive the cost."


def deaths_against_expected(deaths: int, expected: float, low: float, high: float) -> str:
    """By lives. `low` and `high` are the 95% limits of actual over expected."""
    seen = f"The study found {formats.counted(deaths, 'death') if deaths else 'no deaths'}"
    if is_missing(expected) or not expected:
        return f"{seen}, and none were expected."
    seen += f" against {formats.ONE_PLACE.show(expected)} expected"
    if is_missing(low) or is_missing(high):
        return seen + (f", which is {PERCENT.show(deaths / expected)}." if deaths else ".")
    lives = Ratio(deaths / expected, low, high)
    share = f", which is {PERCENT.show(lives.value)} ({lives.interval})" if deaths else ""
    return f"{seen}{share}. {_CHANCE[lives.side]}"


def disagreement(amounts: Ratio, lives: Ratio) -> str:
    """Empty if they agree."""
    ways = []
    if (amounts.value - 1) * (lives.value - 1) < 0:
        ways.append("they lie on opposite sides of 100%")
    if bool(amounts.side) != bool(lives.side):
        explained, other = ("lives", "amounts") if amounts.side else ("amounts", "lives")
        ways.append(f"chance could explain the result by {explained}, but not that by {other}")
    elif ways and not amounts.side:
        ways[0] += ", though chance could explain either"
    return ", and ".join(ways)


def verdict_figures(scheme: Scheme) -> tuple[Figure, ...]:
    total = whole_experience(scheme)
    amounts, lives = _ratios(scheme, total)
    figures = [
        Figure(f"A/E by {name}", ratio.value, PERCENT, detail=ratio.interval)
        for name, ratio in (("amounts", amounts), ("lives", lives))
        if ratio
    ]
    if lives:
        expected = f"{formats.ONE_PLACE.show(total.expected)} expected"
        figures.append(Figure("Deaths", round(total.deaths), formats.COUNT, detail=expected))
    return tuple(figures)


def _ratios(scheme: Scheme, total: Comparison) -> tuple[Ratio | None, Ratio | None]:
    def known(value: float | None, low: float | None, high: float | None) -> Ratio | None:
        return None if value is None or low is None or high is None else Ratio(value, low, high)

    amounts = known(total.by_amounts, *total.amounts_interval()) if has_amounts(scheme) else None
    return amounts, known(total.by_lives, *total.lives_interval())
