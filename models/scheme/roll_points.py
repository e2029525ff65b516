"""Whether the roll-forward's points fit the rest of the job.

A job may hold points that don't, so that the valuation date can be changed, and the project opened to correct them.
"""

from typing import Any

from calc.valuation.rolling import years_between
from models.errors import InputError, suggest
from models.formats import long_date
from models.scheme.job import Job
from models.scheme.schedule import NamedCurve
from models.scheme.sections.curves import CurveImport
from models.scheme.sections.roll_forward import CURVE_OF

MOST_YEARS = 4


def curve_named(job: Job, name: str) -> NamedCurve:
    known = [*(entry.curve for entry in job.curves), *job.used_curves]
    if (found := next((each for each in known if each.is_called(name) and each), None)) is None:
        nearest = suggest(name, (each.name for each in known)) if known else ""
        remedy = nearest or "Import it, or name its file under [[curves]] in the job file."
        raise InputError(f'There is no curve named "{name}". {remedy}')
    return found


def is_rolled_on(job: Job, curve: NamedCurve) -> bool:
    return any(curve.is_called(name) for point in job.roll_forward for name in point.curve_names.values())


def giving_curve(job: Job, place: int, key: str, curve: NamedCurve) -> dict[str, Any]:
    """The job's sections, with the curve as that point's `key` in place of any rate."""
    known = [*(entry.curve for entry in job.curves), *job.used_curves]
    if any(each.is_called(curve.name) and each.points != curve.points for each in known):
        raise InputError(f'Another curve is already named "{curve.name}". Choose another name.')
    points, rate = list(job.roll_forward), next(rate for rate, its in CURVE_OF.items() if its == key)
    points[place] = points[place].changed(**{key: curve.name, rate: None})
    others = (entry for entry in job.curves if not curve.is_called(entry.name))
    return {"roll_forward": points, "curves": [*others, CurveImport.of(curve)]}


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
