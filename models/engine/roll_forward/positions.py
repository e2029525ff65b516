"""The liability and assets at each point of the roll-forward, and what moved them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from math import ceil

import numpy as np

from calc.arrays import Floats
from calc.progress import checkpoint
from calc.valuation.indices import Index
from calc.valuation.rolling import share_to_come, years_between
from models.engine.roll_forward.flows import Flow, Paid, accruing_in, flows_of, method_b_flow
from models.engine.roll_forward.outlook import YEARS, Outlook
from models.engine.valuation.contributions import Schedule, schedule_of
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.recovery import DAY
from models.scheme.basis import Basis
from models.scheme.roll_points import check_points
from models.scheme.scheme import Scheme
from models.scheme.sections.roll_forward import DISCOUNT_KEYS, INFLATION_KEYS, RollPoint

MOVES = (
    "interest",
    "benefits",
    "transfers",
    "accrual",
    "contributions",
    "increases",
    "discount",
    "inflation",
    "investment",
)
# An amount, and the same with interest to the end of the period.
_WithInterest = tuple[float, float]


@dataclass(frozen=True)
class Position:
    """The moves are those since the last position, by the keys of MOVES. Assets have none until they have a start."""

    date: date
    time: float
    basis: Basis
    liability: float
    assets: float | None
    is_projected: bool = False
    liability_moves: Mapping[str, float] = field(default_factory=dict)
    asset_moves: Mapping[str, float] = field(default_factory=dict)
    # What was taken from the scheme's schedule, by the key that the point left blank.
    scheduled: Mapping[str, float] = field(default_factory=dict)

    @property
    def funding_level(self) -> float | None:
        return self.assets / self.liability if self.assets is not None and self.liability > 0 else None


@dataclass(frozen=True)
class RollForward:
    """The first position is the valuation's. `followed` has the keys of the rates that some benefit follows."""

    positions: tuple[Position, ...]
    followed: frozenset[str | None]


class _Payments:
    """All that is owed, as so much of each flow. The reserve for expenses runs off in step with the benefits."""

    def __init__(self, valuation: Valuation, flows: list[Flow]) -> None:
        self.held = dict.fromkeys(flows, 1.0)
        self._extra, self._extra_share = method_b_flow(valuation), 1.0
        self._factors: dict[tuple[Flow, int], tuple[Outlook, Floats]] = {}
        benefits = valuation.benefits + valuation.for_equalisation
        self._loading = valuation.liability / benefits if benefits else 1.0
        if extra := valuation.equalisation.get("method_b"):  # it may have a rate before retirement
            self._extra_share = extra / _value(self._extra, Outlook.at_valuation(valuation.basis, ()), 0.0)

    def value(self, outlook: Outlook, time: float) -> float:
        tilt = None
        if (before := outlook.basis.pre_retirement_discount) is not None:
            times = np.maximum(np.arange(YEARS + 1.0), time)
            grown = outlook.interest(time, times) / (1 + before) ** (times - time)
            tilt = Index(tuple((grown[1:] / grown[:-1] - 1).tolist()))
        return _value(self._paid(outlook, tilt), outlook, time)

    def between(self, outlook: Outlook, start: float, end: float) -> tuple[float, float]:
        """What is paid, and the same with interest to the end."""
        total = with_interest = 0.0
        years = ceil(end) + 1
        for timing, paid in self._paid(outlook).items():
            due = paid[:years] * (share_to_come(timing, years, start) - share_to_come(timing, years, end))
            total += float(due.sum())
            with_interest += float((due / outlook.interest(end, timing.times_over(years))).sum())
        return total, with_interest

    def release(self, amount: float, outlook: Outlook, time: float) -> float:
        """Take that value evenly from the benefits that had not started, or all of it if they are worth less."""
        held, whole = self.held, self.value(outlook, time)
        self.held = {flow: share for flow, share in held.items() if flow.kind.in_payment}
        waiting = whole - self.value(outlook, time)
        kept = 1 - amount / waiting if waiting > amount else 0.0
        self.held = {flow: share if flow.kind.in_payment else share * kept for flow, share in held.items()}
        return min(amount, waiting)

    def _paid(self, outlook: Outlook, tilt: Index | None = None) -> Paid:
        found = {timing: paid * self._extra_share for timing, paid in self._extra.items()}
        for flow, share in self.held.items():
            factors = share * self._factors_of(flow, outlook)[:, None]
            for timing, paid in (flow.tilted(tilt) if tilt else flow.paid).items():
                found[timing] = found.get(timing, 0.0) + paid * factors
        return {timing: paid * self._loading for timing, paid in found.items()}

    def _factors_of(self, flow: Flow, outlook: Outlook) -> Floats:
        """Worked out again only when something that the flow follows has changed."""
        drivers = filter(None, (flow.kind.increase, flow.kind.growth, flow.kind.leavers))
        key = flow, hash(tuple(id(outlook.forces[each]) for each in drivers))
        if key not in self._factors:  # the outlook is kept, so that no other array can take those ids
            self._factors[key] = outlook, flow.factors(outlook)
        return self._factors[key][1]


def _value(payments: Paid, outlook: Outlook, time: float) -> float:
    return sum(
        float((paid * share_to_come(timing, YEARS, time) / outlook.interest(time, timing.times_over(YEARS))).sum())
        for timing, paid in payments.items()
    )


def roll_forward(scheme: Scheme) -> RollForward:
    """On the headline basis."""
    job, on = scheme.job, scheme.job.scheme.valuation_date
    check_points(job)
    valuation, times = value(scheme, job.headline), [years_between(on, point.date) for point in job.roll_forward]
    accrues_to = max((time for time, point in zip(times, job.roll_forward, strict=True) if point.accrues), default=0)
    flows = flows_of(scheme, valuation)
    accruing = [accruing_in(scheme, job.headline, year) for year in range(ceil(accrues_to))]
    kinds = [flow.kind for each in (flows, *accruing) for flow in each]
    drivers = {driver for kind in kinds for driver in (kind.increase, kind.growth, kind.leavers) if driver}
    outlook, payments = Outlook.at_valuation(valuation.basis, drivers), _Payments(valuation, flows)
    positions = [Position(on, 0.0, valuation.basis, valuation.liability, job.scheme.assets)]
    schedule = schedule_of(scheme, job.contributions)
    for point, time in zip(job.roll_forward, times, strict=True):
        checkpoint()
        last = positions[-1]
        unwound, (expected, with_interest) = payments.value(outlook, time), payments.between(outlook, last.time, time)
        growth = (unwound + with_interest) / last.liability if last.liability > 0 else 1.0
        seen = outlook.having_seen(point.actuals, last.time, time)
        paid, with_interest = payments.between(seen, last.time, time) if point.actuals else (expected, with_interest)
        moves = dict.fromkeys(MOVES, 0.0) | {"interest": unwound + expected - last.liability, "benefits": -paid}
        moves["increases"], liability = paid - expected, unwound
        if point.accrues:
            for flow, share in _earned(accruing, last.time, time):
                payments.held[flow] = payments.held.get(flow, 0.0) + share
            liability = payments.value(outlook, time)
            moves["accrual"] = liability - unwound
        if point.transfers_paid:
            released = payments.release(point.transfers_paid * growth**0.5, outlook, time)
            liability, moves["transfers"] = liability - released, -released / growth**0.5
            moves["interest"] -= released + moves["transfers"]
        discounted = seen.assuming(job, point, DISCOUNT_KEYS, time)
        inflated = discounted.assuming(job, point, INFLATION_KEYS, time)
        for move, later in (("increases", seen), ("discount", discounted), ("inflation", inflated)):
            if later is not outlook:
                before, liability, outlook = liability, payments.value(later, time), later
                moves[move] += liability - before
        scheduled, earned = _scheduled(schedule, last.date, point, growth) if last.assets is not None else ({}, 0.0)
        assets, asset_moves = _assets(
            last.assets, point, growth, (paid, with_interest), (sum(scheduled.values()), earned)
        )
        is_projected = assets is not None and point.assets is None
        positions.append(
            Position(point.date, time, outlook.basis, liability, assets, is_projected, moves, asset_moves, scheduled)
        )
    followed = frozenset(key for each in drivers for key in (each.source(valuation.basis), each.prices))
    return RollForward(tuple(positions), followed)


def _earned(accruing: list[list[Flow]], start: float, end: float) -> Iterator[tuple[Flow, float]]:
    for year, flows in enumerate(accruing):
        if (share := min(end, year + 1) - max(start, year)) > 0:
            yield from ((flow, share) for flow in flows)


def _scheduled(schedule: Schedule, since: date, point: RollPoint, growth: float) -> tuple[dict[str, float], float]:
    """The contributions that the point leaves blank, and all of those with interest to it.

    Those for new service come only with its accrual, so that a bare date leaves the liability as the payments to come.
    """
    found, with_interest = {}, 0.0
    if point.contributions is None:
        due = [each for each in schedule.instalments if since < each.due <= point.date]
        found["contributions"] = sum(each.amount for each in due)
        with_interest = sum(each.amount * growth ** ((point.date - each.due) / (point.date - since)) for each in due)
    if point.normal_contributions is None and point.accrues:
        normal = schedule.due(since + DAY, point.date)
        found["normal_contributions"] = normal.members + normal.employer
        with_interest += found["normal_contributions"] * growth**0.5
    return {key: amount for key, amount in found.items() if amount}, with_interest


def _assets(
    opening: float | None, point: RollPoint, growth: float, expected: _WithInterest, scheduled: _WithInterest
) -> tuple[float | None, dict[str, float]]:
    """They are expected to earn what the liability does. Amounts that are entered fall half way through."""
    if opening is None:
        return point.assets, {}
    paid_in = (point.contributions or 0.0) + (point.normal_contributions or 0.0)
    paid_out = expected[0] if point.benefits_paid is None else point.benefits_paid
    moves = {
        "benefits": -paid_out,
        "transfers": -(point.transfers_paid or 0.0),
        "contributions": paid_in + scheduled[0],
    }
    half_way = paid_in + moves["transfers"] - paid_out + expected[0]
    projected = opening * growth - expected[1] + scheduled[1] + half_way * growth**0.5
    closing = projected if point.assets is None else point.assets
    moves |= {"interest": projected - opening - sum(moves.values()), "investment": closing - projected}
    return closing, dict.fromkeys(MOVES, 0.0) | moves
