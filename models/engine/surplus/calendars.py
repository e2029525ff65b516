"""The dates and rates of each part's rises between two valuations."""

from dataclasses import replace

from calc.dates import DAYS_IN_YEAR
from calc.surplus.calendar import Calendar
from calc.surplus.period import Period
from calc.valuation.indices import Index, Rate
from models.engine.surplus.hindsight import Hindsight
from models.engine.valuation.parts import Part
from models.engine.valuation.rises import Rises
from models.scheme.members import PENSIONER


def needs_calendar(period: Period, rises: Rises) -> bool:
    """Otherwise the valuation's own years, each at its mean level, give the same."""
    return not period.is_whole_years or (period.timing.per_year == 1 and rises.month is not None)


def calendars(part: Part, assumed: Rises, known: Hindsight, period: Period) -> tuple[Calendar, Calendar]:
    """With the rates assumed, and with those that came about."""
    if part.is_level or part.status < PENSIONER or part.is_step_up:
        return for_new_pensions(part, assumed, known.now, period), for_new_pensions(part, known, known.now, period)
    now, (first, count) = known.now, _dates(assumed, known.now, period)
    to_come = now.increase if count or assumed.known_next is None else now.increase.starting_at(assumed.known_next)
    return (
        Calendar(period, assumed.coming, first, count, *now.from_next_rise(to_come), 1 / assumed.in_payment[0]),
        Calendar(period, known.given, first, count, *now.in_payment, 1 / known.in_payment[0]),
    )


def for_new_pensions(part: Part, then: Rises, now: Rises, period: Period) -> Calendar:
    if part.is_level:
        return rising_by(0.0, then, now, period)
    return replace(rising_by(then.increase, then, now, period), uplift=now.from_next_rise(now.increase)[0])


def rising_by(increase: Rate, then: Rises, now: Rises, period: Period) -> Calendar:
    """For pensions that have yet to start. Every tranche rises on the same dates."""
    rises, (first, count) = Index.of(increase), _dates(then, now, period)
    return Calendar(period, rises, first, count, now.from_next_rise(rises)[0], rises, float(rises.at(first - 1)))


def _dates(then: Rises, now: Rises, period: Period) -> tuple[float, int]:
    """The years to the first rise, and how many there are. Without a date of increases, they are on anniversaries."""
    if then.month is None:
        return 1.0, period.anniversaries
    return round((then.next_rise - then.on).days / DAYS_IN_YEAR * 12) / 12, now.next_rise.year - then.next_rise.year
