"""The change in the liability between two valuations, shared among its causes."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.surplus.calendar import Calendar
from calc.surplus.costs import Costs
from calc.surplus.movements import MemberMovements, Movement
from calc.surplus.period import Period
from calc.surplus.roll_forward import RollForward
from calc.valuation.benefits import Shape
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms

# The line that takes any difference between a member's cost as traced and as the new data have it.
_LINE_OF = {
    Movement.UNCHANGED: "amounts",
    Movement.IN_SERVICE: "salaries",
    Movement.WITHDREW: "withdrawals",
    Movement.RETIRED: "retirements",
    Movement.EXITED: "transfers",
    Movement.JOINED: "accrual",
    Movement.WIDOWED: "new_spouses",
    Movement.UNEXPLAINED: "members",
}
_FUNDS_LINE_OF = _LINE_OF | {Movement.UNCHANGED: "funds", Movement.IN_SERVICE: "funds"}


@dataclass(frozen=True, eq=False)
class Opening:
    """One tranche of some members at the first valuation, who are in `rows` of its extract.

    They were `valued` on terms that allow for any rate before retirement; `assumed` is without that, and `actual` has
    the increases that were given. `spouse_shares` are as the second valuation sets them, and None where the members
    are dependants. The next four are as in Costs. `retired` marks those who have started a pension since.
    `has_known_rise` is whether the second valuation knows the rise after it, which is then in `actual` too.
    Where the dates of rises and payments matter, `calendars` have those assumed and those given.
    """

    rows: Ints
    lives: Lives
    valued: Terms
    assumed: Terms
    actual: Terms
    spouse_shares: Floats | None = None
    is_active: bool = False
    in_payment: bool = False
    accruing: Floats | float = 0.0
    drift: float = 1.0
    cover: Floats | float = 0.0
    revalued: Lives | None = None
    retired: Flags | bool = False
    has_known_rise: bool = False
    calendars: tuple[Calendar, Calendar] | None = None
    is_fund: bool = False


@dataclass(eq=False)
class Experience:
    """Running totals, at the second valuation's date. Each member's opening is credited, and their closing charged.

    `paid` is the benefits that the data imply, and `extra_interest` what a rate before retirement adds to the
    liability. `commutable` is the cash that all new pensions would give, and `commutable_cost` what they cost.
    `separate_cash` is the lump sums that came with them by right, and the funds paid out, without interest.
    """

    period: Period
    moved: MemberMovements
    gains: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    paid: float = 0.0
    extra_interest: float = 0.0
    commutable: float = 0.0
    commutable_cost: float = 0.0
    separate_cash: float = 0.0

    def add_opening(self, part: Opening) -> None:
        both = zip(part.lives.as_multiples(), (part.revalued or part.lives).as_multiples(), strict=True)
        for in_pounds, (lives, revalued) in enumerate(both):
            rolled = RollForward(lives, part.valued, self.period)
            service = () if in_pounds else (part.accruing, part.drift, part.cover)  # those earn nothing more
            assumed = Costs(rolled, part.assumed, *service)
            self._accrue(assumed)
            given = replace(assumed, paths=part.actual, revalued=revalued)
            if part.calendars:
                self.gains["timing"] += assumed.expected
                assumed, given = (_dated(*each, part) for each in zip((assumed, given), part.calendars, strict=True))
                self.gains["timing"] -= assumed.expected
            elif part.has_known_rise:
                given = replace(
                    given, outlook=replace(rolled, terms=replace(part.valued, increase=part.actual.increase))
                )
            self._trace(part, assumed, given)
            if in_pounds or part.is_fund:
                paid_out = self._paid_out(part)
                when = np.where(paid_out, self.moved.ended[part.rows], self.moved.started[self.moved.places[part.rows]])
                self.separate_cash += float((given.cash_on_retiring(when) * (part.retired | paid_out)).sum())

    def add_totals(
        self, opening: float, funds_then: float = 0.0, funds_earned: float = 0.0, funds_now: float = 0.0
    ) -> None:
        """`opening` is the first valuation's benefits. The rest are for funds that aren't traced member by member."""
        carry, span = float(self.period.carry(0.0)), self.period.span
        self.gains["approximation"] += (opening - funds_then) * carry
        self.gains["accrual"] -= funds_earned * span * carry
        self.gains["funds"] += (funds_then + funds_earned * span) * carry - funds_now

    def add_closing(
        self,
        rows: Ints,
        lives: Lives,
        values: Floats,
        increase: Index,
        *,
        in_payment: bool,
        calendar: Calendar | None = None,
        is_fund: bool = False,
    ) -> None:
        """Set against each line what its members are now valued at, and what any new pension has paid."""
        _, paid = self._new_pensions(rows, lives.total(Shape.PENSION) * in_payment, increase, calendar)
        self.paid += paid.sum()
        self._share(self.moved.now[rows], -(values + paid), is_fund)

    def add_commutable(
        self,
        rows: Ints,
        lives: Lives,
        values: Floats,
        increase: Index,
        factors: Callable[[Floats], Floats],
        could_commute: Flags,
        calendar: Calendar | None = None,
    ) -> None:
        """For pensioners at the second valuation. `values` are of their own pensions, and `factors` are by age."""
        started, chosen = self.moved.started[rows], self._is_new(rows) & could_commute
        pension, paid = self._new_pensions(rows, lives.pension * lives.uplift, increase, calendar)
        cash = pension * increase.at(started) * factors(lives.age - self.period.span + started)
        self.commutable += cash[chosen].sum()
        self.commutable_cost += (values + paid)[chosen].sum()

    def _is_new(self, rows: Ints) -> Flags:
        return np.isin(self.moved.now[rows], (Movement.RETIRED, Movement.WIDOWED, Movement.JOINED))

    def _new_pensions(
        self, rows: Ints, pensions: Floats, increase: Index, calendar: Calendar | None
    ) -> tuple[Floats, Floats]:
        """Those that began in the period, as at its start, and what they have paid with interest."""
        span, started, new = self.period.span, self.moved.started[rows], pensions * self._is_new(rows)
        paid_from = started
        if self.period.timing.per_year == 1:  # a spouse takes over where the member's last payment left off
            paid_from = np.where(self.moved.now[rows] == Movement.WIDOWED, self.period.paid_up_to(started), started)
        if calendar is None:
            first = new / increase.at(span)
            return first, first * self.period.paid(increase, paid_from, span)
        first = new / calendar.risen(started, increase.at(started)) / increase.at(started)
        return first, first * calendar.paid(paid_from, calendar.covered(span))

    def _paid_out(self, part: Opening) -> Flags:
        """A fund whose record ends when it falls due was taken at retirement, and not transferred."""
        is_due = 12 * self.moved.ended[part.rows] >= part.lives.wait_months - 1
        return (self.moved.before[part.rows] == Movement.EXITED) & is_due & part.is_fund

    def _share(self, movements: Ints, gains: Floats, is_fund: bool) -> None:
        for movement, line in (_FUNDS_LINE_OF if is_fund else _LINE_OF).items():
            self.gains[line] += gains[movements == movement].sum()

    def _accrue(self, assumed: Costs) -> None:
        """From what the last valuation held to the cost that it expected, with the period's accrual."""
        rolled, gains = assumed.outlook, self.gains
        accrued = assumed.without_service.expected
        held = accrued if rolled.terms is assumed.paths else Costs(rolled, rolled.terms).expected
        gains["approximation"] -= held
        self.extra_interest += accrued - held
        gains["accrual"] += accrued - assumed.expected

    def _trace(self, part: Opening, assumed: Costs, given: Costs) -> None:
        """From the cost expected, a cause at a time, to the cost of each member as traced."""
        gains, moved = self.gains, self.moved
        movement = np.where(self._paid_out(part), Movement.RETIRED, moved.before[part.rows])
        ended, died = moved.ended[part.rows], movement == Movement.DIED
        deaths, (withdrawals, ill_health) = assumed.released_by_deaths, given.released_by_exits
        as_assumed, as_given = (np.where(died, each.dying(ended), each.surviving) for each in (assumed, given))
        gains["mortality"] += (assumed.surviving - as_assumed).sum() - deaths
        gains["withdrawals"] -= withdrawals
        gains["retirements"] -= ill_health
        left = moved.left[moved.places[part.rows]]
        if given.paths.service is not None and (withdrew := (movement == Movement.RETIRED) & ~np.isnan(left)).any():
            released = given.released_by_leaving(np.nan_to_num(left))[withdrew].sum()
            gains["withdrawals"] += released
            gains["retirements"] -= released
        growth = "funds" if part.is_fund else "salaries" if part.is_active else "increases"
        gains[growth] += withdrawals + ill_health - sum(assumed.released_by_exits)
        gains[growth] += (as_assumed - as_given).sum()

        stays = ~np.isin(movement, (Movement.DIED, Movement.EXITED, Movement.UNEXPLAINED))
        reset = np.zeros(len(stays)) if part.spouse_shares is None else given.reset(part.spouse_shares) * stays
        gains["married"] -= reset.sum()
        gains["new_spouses"] += given.spouse_if_dying(ended)[died].sum()
        gains["retirements"] += given.cash_until(ended)[died].sum()
        in_payment = given.pensions_until(np.where(movement == Movement.EXITED, ended, moved.span)) * part.in_payment
        self.paid += np.where(died, given.paid_if_dying(ended), in_payment).sum()
        self._share(movement, as_given + reset - in_payment, part.is_fund)


def _dated(costs: Costs, calendar: Calendar, part: Opening) -> Costs:
    outlook = replace(costs.outlook, later_increase=calendar.later) if part.in_payment else costs.outlook
    return replace(costs, outlook=outlook, calendar=calendar)


def yearly_accrual(next_year: Floats, wait_months: Ints) -> Floats:
    """For a whole year, from what is earned in as much of the coming one as is before retirement."""
    return next_year / np.clip(wait_months / 12, 1 / 12, 1)
