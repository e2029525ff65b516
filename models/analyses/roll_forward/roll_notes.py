"""What a roll-forward assumed, and what in its points had no effect."""

from collections.abc import Iterator, Sequence

from models import formats
from models.analyses.bases.role_notes import unusual_headline
from models.engine.roll_forward.positions import Position, RollForward, roll_forward
from models.errors import InputError
from models.result import Note, Shown
from models.scheme.job import Job
from models.scheme.roll_points import check_points, curve_named
from models.scheme.scheme import Scheme
from models.scheme.sections.roll_forward import INFLATION_KEYS, RollPoint

_MOST_DATES_LISTED = 3
# As shares of the liability, and in days.
_UNEXPECTED_PAYMENTS, _STALE_CURVE = 0.01, 31


def method_notes(job: Job, found: RollForward, has_actives: bool) -> Iterator[Note]:
    points, positions = job.roll_forward, found.positions[1:]
    yield Note(
        "The roll-forward is approximate. It uses no new member data: deaths, retirements and leavers are as the"
        " valuation assumed, and there are no new members, nor transfers unless entered. A rate that is not given"
        " carries on."
        + " The reserve for expenses runs off with the benefits."
        * bool(job.headline.expenses or job.headline.fixed_expenses or job.headline.expenses_per_member)
    )
    if unusual := unusual_headline(job):
        yield Note(f'It is on the headline basis, "{job.headline.name}". {unusual}')
    if accruing := [point for point in points if point.accrues]:
        yield Note(f"Accrual is added for the service up to {_dates(accruing, points)}, by the valuation's actives.")
    if has_actives and (closed := [point for point in points if not point.accrues]):
        yield Note(
            f"No accrual is added for the service up to {_dates(closed, points)}. To add it, enter normal"
            " contributions or ask for accrual."
        )
    if projected := [each for each in positions if each.is_projected]:
        yield Note(
            f"The assets are projected at {_dates(projected, positions)}. They earn the discount rate, and pay the"
            " benefits entered or else those expected."
        )
    yield from _on_contributions(points, positions)
    if any(point.transfers_paid for point in points):
        yield Note(
            "Transfers are taken to release as much liability as was paid, evenly from the benefits that had not"
            " started at the valuation. Any gain from paying less than the reserve is left out."
        )
    if found.positions[0].assets is None:
        yield Note("The valuation has no assets, so there is no funding level until a point gives them.")


def _on_contributions(points: Sequence[RollPoint], positions: Sequence[Position]) -> Iterator[Note]:
    for key, source in (("contributions", "recovery plan"), ("normal_contributions", "schedule of contributions")):
        if taken := [at for at in positions if key in at.scheduled]:
            total = formats.POUNDS.show(sum(at.scheduled[key] for at in taken))
            yield Note(
                f"{RollPoint.setting(key).label} are not given up to {_dates(taken, positions)}, so they are those of"
                f" the {source}: {total}, without any for expenses."
            )
            yield Note(f"Enter {RollPoint.setting(key).label.lower()} of 0 where none were paid.", shown=Shown.SCREEN)
    if any(at.asset_moves for at in positions) and not any(at.asset_moves.get("contributions") for at in positions):
        yield Note("No contributions are counted, since none are entered or planned.")


def listed_warnings(scheme: Scheme) -> Iterator[Note]:
    """Points that don't fit the job are one warning, so that the rest of the list can still be made."""
    try:
        check_points(scheme.job)
    except InputError as error:
        yield Note(str(error), True)
    else:
        yield from warnings(scheme.job, roll_forward(scheme))


def warnings(job: Job, found: RollForward) -> Iterator[Note]:
    points, pairs = job.roll_forward, list(zip(job.roll_forward, found.positions[1:], strict=True))
    followed = found.followed | ({"rpi"} if job.headline.has_wedge and "cpi" in found.followed else set())
    for key, setting in RollPoint.declared():
        rate = key.removeprefix("actual_").removesuffix("_curve")
        is_idle = rate in INFLATION_KEYS and rate not in (found.followed if key.startswith("actual_") else followed)
        if is_idle and any(point.is_given(key) for point in points):
            yield _warning(f'"{setting.label}" has no effect, because no benefit follows that rate. Remove it.')
    if idle := [point for point, at in pairs if point.curve_margin and not at.basis.yield_curve]:
        yield _warning(f"the margin at {_dates(idle, points)} has no effect without a yield curve. Name one.")
    if nobody := [point for point, at in pairs if point.accrues and not at.liability_moves["accrual"]]:
        yield _warning(
            f"no accrual could be valued up to {_dates(nobody, points)}. It needs active members, with salaries and a"
            " benefit design."
        )
    if unpaid := [p for p, at in pairs if at.asset_moves and p.benefits_paid is None and p.assets is not None]:
        yield Note(f"Benefits paid are not given at {_dates(unpaid, points)}, so the investment return is an estimate.")
    for point, at in pairs:
        expected = -at.liability_moves["benefits"]
        if (
            point.benefits_paid is not None
            and abs(point.benefits_paid - expected) > _UNEXPECTED_PAYMENTS * at.liability
        ):
            money = formats.pounds_for(at.liability)
            yield _warning(
                f"{money.show(point.benefits_paid)} was paid up to {formats.long_date(point.date)}, against"
                f" {money.show(expected)} expected. The liability falls only by what was expected. Check the amount,"
                " and enter any transfers as transfers paid."
            )
        if (point.transfers_paid or 0) + at.liability_moves["transfers"] >= 1:
            yield _warning(
                f"the transfers paid up to {formats.long_date(point.date)} are more than the liability for members who"
                " had not retired, so it falls by less. Check the amount."
            )
        for curve in (curve_named(job, name) for name in point.curve_names.values()):
            if curve.day and abs((curve.day - point.date).days) > _STALE_CURVE:
                yield _warning(
                    f'the curve "{curve.name}" is dated {formats.long_date(curve.day)}, but is used as at'
                    f" {formats.long_date(point.date)}. Import that date's curve."
                )
    if spent := next((at for _, at in pairs if at.assets is not None and at.assets < 0), None):
        yield _warning(f"the projected assets run out by {formats.long_date(spent.date)}. Enter their value.")


def _warning(text: str) -> Note:
    return Note(f"Roll-forward: {text}", True)


def _dates(some: Sequence[RollPoint | Position], every: Sequence[object]) -> str:
    days = [formats.long_date(each.date) for each in some]
    if len(days) <= _MOST_DATES_LISTED:
        return formats.listed(days)
    return "every date" if len(some) == len(every) else f"{len(days)} of the dates, from {days[0]} to {days[-1]}"
