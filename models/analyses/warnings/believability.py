"""Could a real scheme look like this?"""

from collections.abc import Iterator
from dataclasses import replace

from models import formats
from models.analyses.warning_sizes import Concern, roughly
from models.engine.valuation import believability as limits
from models.engine.valuation.believability import Anomaly
from models.engine.valuation.revaluation import current_pensions
from models.result import Note
from models.scheme.scheme import Scheme

_PERIODS = {4: "quarterly", 12: "monthly or four-weekly", 13: "four-weekly or monthly", 52: "weekly"}
_NO_STATUS = "no status column"


def unbelievable(scheme: Scheme) -> Iterator[Concern]:
    members, on, previous = scheme.members, scheme.job.scheme.valuation_date, scheme.job.previous
    current = current_pensions(scheme)
    for odd in limits.odd_averages(members, on, current):
        yield _average(odd)
    yield from _ages(scheme)
    if assets := limits.odd_assets(scheme):
        yield _assets(assets)
    before = scheme.previous
    if previous and before is not None and (growth := limits.odd_growth(before, previous.date, members, on, current)):
        yield _growth(growth)
    for odd in limits.small_tranches(scheme):
        yield _concern(
            odd,
            f'The tranche "{odd.about}" is only {_figure(100 * odd.figure)}% of the pensions of those who have it,'
            f" under our own limit of {limits.LEAST_SHARE:.0%}. {_cause(odd, 'Its amounts')}Check its column.",
        )


def _average(odd: Anomaly) -> Concern:
    least = limits.LEAST_DEFERRED if odd.about == "deferred" else limits.LEAST_IN_PAYMENT
    limit = (
        f"under our own limit of £{least:,}"
        if odd.figure < least
        else f"over our own limit of £{limits.MOST_PENSION:,}"
    )
    what = "deferred pension" if odd.about == "deferred" else "pension in payment"
    return _concern(
        odd,
        f"The average {what} is about £{_figure(odd.figure)} a year, {limit}."
        f" {_cause(odd)}Check the pensions' period and units.",
    )


def _ages(scheme: Scheme) -> Iterator[Concern]:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    has_status = not any(_NO_STATUS in note.text for note in members.notes)
    if found := limits.too_young(members, on, has_status=has_status):
        age, young = found
        count = int(young.sum())
        text = (
            f"{count:,} pensioners are under {age} and have no start date, which is more than our own limit."
            " Check what the codes for status mean."
            if has_status
            else f"With no status column, {count:,} members under {age} are valued as pensioners, though they may not"
            " have retired. Add a column of status, or name the one that gives it."
        )
        note = Note(text, True, pension=float(members.numbers("pension")[young].sum()))
        yield Concern(note, count, lambda: replace(scheme, members=limits.with_young_deferred(members, on, age)))
    if old := limits.too_old(members, on):
        yield _concern(
            old,
            f"The pensioners' average age is {old.figure:.0f}, over our own limit of {limits.OLDEST_AVERAGE}."
            " Deaths may be missing, or years of birth in the wrong century. Check the dates.",
        )


def _assets(odd: Anomaly) -> Concern:
    found = (
        f"The assets are about {_figure(odd.figure)} times the yearly pensions, outside our own limits of"
        f" {limits.FEWEST_YEARS} to {limits.MOST_YEARS}."
    )
    if odd.figure < limits.USUAL_YEARS / 300:  # too far out for pensions in pence
        return Concern(Note(f"{found} The assets may be in thousands or millions. Enter them in pounds.", True))
    return _concern(odd, f"{found} {_cause(odd)}Check the assets, and the pensions' period and units.")


def _growth(odd: Anomaly) -> Concern:
    whose = "The pensions of those who were being paid at both valuations" if odd.about == "same" else "Total pensions"
    cause = _cause(odd, "This time's") or "Members, or a part of the pension, may be missing from one extract. "
    text = (
        f"{whose} are about {_figure(100 * odd.figure)}% of last time's, outside our own limits."
        f" {cause}Check both extracts."
    )
    in_doubt = odd.in_doubt if odd.factor else odd.pension * abs(1 / odd.figure - 1)
    return Concern(Note(text, True, pension=in_doubt), odd.lives)


def _cause(odd: Anomaly, what: str = "The pensions") -> str:
    if not odd.factor:
        return ""
    if odd.factor > 1:
        factor = round(odd.factor)
        how = _PERIODS.get(factor) or (
            "in thousands" if factor == 1000 else "in hundreds, or the other figure in pence"
        )
    else:
        factor = round(1 / odd.factor)
        period = _PERIODS.get(factor)
        how = f"yearly but read as {period}" if period else "in pence" if factor == 100 else "wrongly read as thousands"
    return f"{what} may be {how}, which would put them out by a factor of {factor:,}. "


def _concern(odd: Anomaly, text: str) -> Concern:
    return Concern(Note(text, True, pension=odd.in_doubt), odd.lives)


def _figure(number: float) -> str:
    return f"{roughly(number):,.0f}" if number >= 10 else formats.plain_number(roughly(number))
