"""Whether the roll-forward's points fit the rest of the job.

A job may hold points that don't, so that the valuation date can be changed, and the project opened to correct them.
"""

from calc.valuation.rolling import years_between
from models.errors import InputError, suggest
from models.formats import long_date
from models.scheme.job import Job
from models.scheme.schedule import NamedCurve
from models.scheme.sections.curves import curves_in

MOST_YEARS = 4


def curve_named(job: Job, name: str) -> NamedCurve:
    known = [*(entry.curve for entry in job.curves), *curves_in(job.bases)]
    if (found := next((each for each in known if each.is_called(name) and each), None)) is None:
        nearest = suggest(name, (each.name for each in known)) if known else ""
        remedy = nearest or "Import it on the Financial page, or name its file under [[curves]] in the job file."
        raise InputError(f'There is no curve named "{name}". {remedy}')
    return found


def check_points(job: Job) -> None:
    start = last = job.scheme.valuation_date
    for number, point in enumerate(job.roll_forward, 1):
        place, day = f"Roll-forward point {number}", long_date(point.date)
        if point.date <= start:
            raise InputError(
                f"{place}: {day} is not after the valuation date, {long_date(start)}. Enter a later date, or remove"
                " the point."
            )
        if point.date <= last:
            raise InputError(
                f"{place}: {day} is not after the point before, {long_date(last)}. Put the points in date order, with"
                " one for each date."
            )
        if years_between(start, point.date) > MOST_YEARS:
            raise InputError(
                f"{place}: {day} is more than four years after the valuation date, which is too long to go without new"
                " member data. Enter an earlier date, or start the next valuation."
            )
        for name in point.curve_names.values():
            try:
                curve_named(job, name)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
        last = point.date
