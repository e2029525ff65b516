"""The change in the liability between two valuations, shared among its causes."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from calc.arrays import Flags, Floats, Ints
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


@dataclass(frozen=True, eq=False)
class Opening:
    """One tranche of some members at the first valuation, who are in `rows` of its extract.

    They were `valued` on terms that allow for any rate before retirement; `assumed` is without that, and `actual` has
    the increases that were given. `spouse_shares` are as the second valuation sets them, and None where the members
    are dependants. The next four are as in Costs. `retired` marks those who have started a pension since.
    `has_known_rise` is whether the second valuation knows the rise after it, which is then in `actual` too.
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


@dataclass(eq=False)
class Experience:
    """Running totals, at the second valuation's date. Each member's opening is credited, and their closing charged.

    `paid` is the benefits that the data imply, and `extra_interest` what a rate before retirement adds to the
    liability. `commutable` is the cash that all new pensions would give, and `commutable_cost` what they cost.
    `separate_cash` is the lump sums that came with them by right, without interest.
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
            if part.has_known_rise:
                rolled = replace(rolled, terms=replace(part.valued, increase=part.actual.increase))
            given = replace(assumed, outlook=rolled, paths=part.actual, revalued=revalued)
            self._trace(part, assumed, given)
            if in_pounds:
                started = self.moved.started[self.moved.places[part.rows]]
                self.separate_cash += float((given.cash_on_retiring(started) * part.retired).sum())

    def add_totals(self, opening: float, funds_then: float, funds_earned: float, funds_now: float) -> None:
        """`opening` is the first valuation's benefits. Funds are traced in total; `funds_earned` is for one year."""
        carry, span = float(self.period.carry(0.0)), self.period.span
        self.gains["approximation"] += (opening - funds_then) * carry
        self.gains["accrual"] -= funds_earned * span * carry
        self.gains["funds"] = (funds_then + funds_earned * span) * carry - funds_now

    def add_closing(self, rows: Ints, lives: Lives, values: Floats, increase: Index, *, in_payment: bool) -> None:
        """Set against each line what its members are now valued at, and what any new pension has paid."""
        _, paid = self._new_pensions(rows, lives.total(Shape.PENSION) * in_payment, increase)
        self.paid += paid.sum()
        self._share(self.moved.now[rows], -(values + paid))

    def add_commutable(
        self,
        rows: Ints,
        lives: Lives,
        values: Floats,
        increase: Index,
        factors: Callable[[Floats], Floats],
        could_commute: Flags,
    ) -> None:
        """For pensioners at the second valuation. `values` are of their own pensions, and `factors` are by age."""
        started, chosen = self.moved.started[rows], self._is_new(rows) & could_commute
        pension, paid = self._new_pensions(rows, lives.pension * lives.uplift, increase)
        cash = pension * increase.at(started) * factors(lives.age - self.period.span + started)
        self.commutable += cash[chosen].sum()
        self.commutable_cost += (values + paid)[chosen].sum()

    def _is_new(self, rows: Ints) -> Flags:
        return np.isin(self.moved.now[rows], (Movement.RETIRED, Movement.WIDOWED, Movement.JOINED))

    def _new_pensions(self, rows: Ints, pensions: Floats, increase: Index) -> tuple[Floats, Floats]:
        """Those that began in the period, as at its start, and what they have paid with interest."""
        span = self.period.span
        first = pensions / increase.at(span) * self._is_new(rows)
        return first, first * self.period.paid(increase, self.moved.started[rows], span)

    def _share(self, movements: Ints, gains: Floats) -> None:
        for movement, line in _LINE_OF.items():
            self.gains[line] += gains[movements == movement].sum()

    def _trace(self, part: Opening, assumed: Costs, given: Costs) -> None:
        """From what the last valuation held, a cause at a time, to the cost of each member as traced."""
        rolled, gains, moved = assumed.outlook, self.gains, self.moved
        movement, ended = moved.before[part.rows], moved.ended[part.rows]
        died = movement == Movement.DIED
        held = Costs(rolled, rolled.terms).expected
        accrued = held if rolled.terms is assumed.paths else Costs(rolled, assumed.paths).expected
        gains["approximation"] -= held
        self.extra_interest += accrued - held
        gains["accrual"] += accrued - assumed.expected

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
        gains["salaries"] += withdrawals + ill_health - sum(assumed.released_by_exits)
        gains["salaries" if part.is_active else "increases"] += (as_assumed - as_given).sum()

        stays = ~np.isin(movement, (Movement.DIED, Movement.EXITED, Movement.UNEXPLAINED))
        reset = np.zeros(len(stays)) if part.spouse_shares is None else given.reset(part.spouse_shares) * stays
        gains["married"] -= reset.sum()
        gains["new_spouses"] += given.spouse_if_dying(ended)[died].sum()
        gains["retirements"] += given.cash_until(ended)[died].sum()
        in_payment = given.pensions_until(np.where(movement == Movement.EXITED, ended, moved.span)) * part.in_payment
        self.paid += np.where(died, given.paid_if_dying(ended), in_payment).sum()
        self._share(movement, as_given + reset - in_payment)


def yearly_accrual(next_year: Floats, wait_months: Ints) -> Floats:
    """For a whole year, from what is earned in as much of the coming one as is before retirement."""
    return next_year / np.clip(wait_months / 12, 1 / 12, 1)
