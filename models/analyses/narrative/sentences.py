"""Sentences from figures. Each stays true when a figure falls or is nil, and is empty when one is missing."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from models import formats
from models.formats import PERCENT, is_missing, listed, long_date

_ITEMS_NAMED = 2


def pounds(amount: float) -> str:
    """Its size, as one would say it. Only an amount under 50p is called £0."""
    size = abs(amount)
    if round(size, -3) >= 1e6:  # three figures, or a small scheme's assets and liability would look alike
        return replace(formats.MILLIONS, places=1 if round(size, -4) >= 1e7 else 2).show(size)
    return formats.POUNDS.show(round(size, -3) if size >= 1e5 else size)


def paragraph(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def balance(surplus: float) -> str:
    if not round(surplus):
        return "neither a surplus nor a deficit"
    return f"a {'surplus' if surplus > 0 else 'deficit'} of {pounds(surplus)}"


def standing(day: date, liability: float, assets: float | None, is_provisions: bool = False) -> str:
    if not liability:
        return f"At {long_date(day)} there are no benefits to value, so there is no funding level."
    owed = f"At {long_date(day)} the liability, which is the value of the benefits promised, is {pounds(liability)}."
    if is_provisions:
        owed = (
            f"At {long_date(day)} the technical provisions, which are the liability for the benefits earned so far,"
            f" are {pounds(liability)}."
        )
    if assets is None:
        return f"{owed} No value of the assets has been given, so there is no funding level."
    level = PERCENT.show(assets / liability)
    covered = "them" if is_provisions else "it"
    left = balance(assets - liability)
    return f"{owed} The assets of {pounds(assets)} cover {level} of {covered}, which leaves {left}."


def moves_liability(change: float) -> str:
    if not round(change):
        return "leave the liability unchanged"
    return f"{'raise' if change > 0 else 'lower'} the liability by {pounds(change)}"


def lives_longer(who: str, change: float) -> str:
    if is_missing(change):
        return ""
    years = formats.ONE_PLACE.show(abs(change))
    if years == "0.0":
        return f"{who} of 65 is expected to live {'about ' * (abs(change) > 1e-9)}as long"
    return f"{who} of 65 is expected to live {years} years {'longer' if change > 0 else 'less'}"


def against_basis(name: str, years: Mapping[str, float], mortality: float, other: float) -> str:
    """`years` is the change in life expectancy by who has it; the amounts are changes in the liability."""
    lives = listed(lives_longer(who, change) for who, change in years.items())
    causes = listed(
        f"the {cause} assumptions {moves_liability(change)}"
        for cause, change in (("mortality", mortality), ("financial and other", other))
        if not is_missing(change)
    )
    first, second = (lives, causes) if lives else (causes, "")
    return paragraph(
        first and f'Compared with the basis "{name}", {first}.', second and f"{second[0].upper()}{second[1:]}."
    )


def since_last_time(day: date, opening: float, closing: float, gains: Mapping[str, float]) -> str:
    """`gains` leaves out whatever is withheld or can't be measured, so none is called the largest."""
    moved = ""
    if not is_missing(opening):
        moved = f"At {long_date(day)} the scheme had {balance(opening)}."
        if not is_missing(change := closing - opening):
            way = f"has {'improved' if change > 0 else 'worsened'} by {pounds(change)}"
            moved += f" Since then the position {way}." if round(change) else " The position is the same now."
    known = sorted((item for item in gains.items() if not is_missing(item[1])), key=lambda item: -abs(item[1]))
    sides: list[str] = []
    for sign, side in ((1, "Gains"), (-1, "Losses")):
        named = [f"{pounds(gain)} from {cause}" for cause, gain in known if sign * round(gain) > 0]
        since = "" if moved or sides else f" since {long_date(day)}"
        sides += [f"{side}{since} include {listed(named[:_ITEMS_NAMED])}."] * bool(named)
    return paragraph(moved, *sides)


def proposal_cost(before: float, after: float, assets: float | None) -> str:
    if is_missing(after - before):
        return ""
    cost = f"The proposed mortality assumptions would {moves_liability(after - before)}"
    if not round(after - before):
        return f"{cost}."
    if assets is None or not before or not after:
        return f"{cost}, to {pounds(after)}."
    old, new = PERCENT.show(assets / before), PERCENT.show(assets / after)
    level = f"stay at {old}" if old == new else f"{'fall' if after > before else 'rise'} from {old} to {new}"
    return f"{cost}, to {pounds(after)}. The funding level would {level}, with {balance(assets - after)}."


def two_steps(studied: str, going_back: float, multipliers: float) -> str:
    if is_missing(going_back + multipliers):
        return ""
    return (
        f'The proposal starts from the mortality assumptions of the basis "{studied}", used in the study of deaths.'
        f" Those {moves_liability(going_back)}, and the proposed changes to them {moves_liability(multipliers)}."
    )
