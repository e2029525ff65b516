"""Who pays what, and when?"""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from typing import Any

from models.analyses import Analysis
from models.analyses.valuation.recovery_plan import basis_notes
from models.engine.valuation.contributions import Schedule, schedule_of
from models.engine.valuation.liabilities import value
from models.engine.valuation.recovery import funding_basis
from models.formats import DATE, PERCENT, POUNDS, RATE, TEXT, long_date, plain_percent, pounds_for
from models.privacy import FEWEST_SHOWN, is_personal
from models.result import Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.members import ACTIVE
from models.scheme.scheme import Scheme
from models.scheme.sections.contributions import ContributionSchedule

_TITLE = "Contributions"
_DAYS = (Column("from", "From", DATE), Column("to", "To", DATE))
_PAYERS = (
    Column("members", "Members", POUNDS),
    Column("employer", "Employer, future service", POUNDS),
    Column("expenses", "Expenses", POUNDS),
    Column("recovery", "Recovery plan", POUNDS),
)
_TOTAL = Column("total", "Total", POUNDS)
# Less than shows in a rate to two places.
_SAME_RATE = 0.00005


def contributions(scheme: Scheme) -> Result:
    asked = scheme.job.contributions or ContributionSchedule()
    found = schedule_of(scheme, asked)
    notes = [*basis_notes(scheme.job), *_on_future_service(scheme, asked, found), *_on_the_deficit(scheme, found)]
    if not scheme.job.contributions:
        notes.append(Note("This is only an illustration. Enter a rate or expenses to export it.", shown=Shown.SCREEN))
    elif shows_own_pay(scheme):
        words = "The trustees' pack leaves this out, since it shows very few members' pay. Enter a rounded payroll."
        notes.append(Note(words, shown=Shown.TO_ACTUARY))
    years = [_row(found, *days) | {"year": f"{days[1]:%b %Y}"} for days in found.years()]
    if not any(row["total"] for row in years):
        return Result(_TITLE, notes=(Note("No contributions are due."), *notes))
    whole = _row(found, found.periods[0].first, found.periods[-1].last) | {"year": "All"}
    columns = [Column("year", "Year to"), *_PAYERS, _TOTAL]
    drawn = Table.of("contributions_chart", "Contributions in each year", columns, years)
    bars = tuple(Series(each.key, Mark.BARS) for each in _PAYERS if whole[each.key])
    blocks: list[Block] = [
        Chart(drawn, "Contributions", bars, Layout.STACKED),
        _periods(found),
        Table.of("contributions_by_year", "Contributions by year", columns, [*years, whole], total_rows=1),
    ]
    if found.plan:
        dated = [Column("due", "Due", DATE), Column("amount", "Amount", POUNDS), Column("value", "Value", POUNDS)]
        rows = map(asdict, found.instalments)
        blocks.append(Table.of("recovery_instalments", "Instalments", dated, rows, shown=Shown.JSON))
    return Result(_TITLE, tuple(blocks), tuple(_figures(found, years[0])), tuple(notes))


def shows_own_pay(scheme: Scheme) -> bool:
    asked = scheme.job.contributions
    if asked is None or asked.payroll is not None or not (costed := schedule_of(scheme, asked).costed):
        return False
    members, day = scheme.members, scheme.job.scheme.valuation_date
    pay = members.numbers("salary")[members.in_scheme(day) & (members.status == ACTIVE)]
    return costed < FEWEST_SHOWN or is_personal(pay)


def _row(found: Schedule, first: date, last: date) -> dict[str, Any]:
    due = found.due(first, last)
    return {"from": first, "to": last, **asdict(due), "total": due.total}


def _figures(found: Schedule, year: dict[str, Any]) -> Iterator[Figure]:
    yield Figure("Due in the first year", year["total"], POUNDS, detail=f"To {long_date(year['to'])}")
    first = found.periods[0]
    if first.payroll:
        cost = "" if found.cost is None else f". The cost is {RATE.show(found.cost)}"
        detail = f"Members pay {RATE.show(first.member_rate)} at first{cost}"
        yield Figure("Employer's rate", first.employer_rate, RATE, "of pay", detail)
    if plan := found.plan:
        detail = f"Payments start on {long_date(plan.start)}"
        yield Figure("Recovery plan ends", long_date(plan.end) if plan.end else "Never", TEXT, detail=detail)


def _periods(found: Schedule) -> Table:
    has_pay = bool(found.periods[0].payroll)
    shown = Shown.EVERYWHERE if has_pay else Shown.JSON
    gaps = _against_cost(found)
    is_agreed = any(gap and abs(gap) > _SAME_RATE for gap in gaps)
    columns = [
        *_DAYS,
        Column("member_rate", "Members' rate", RATE, shown=shown),
        Column("employer_rate", "Employer's rate", RATE, shown=shown),
        Column("above_cost", "Above the cost", RATE, shown=shown if is_agreed else Shown.JSON),
        Column("pay", "Pay", POUNDS, shown=shown),
        *(Column(each.key, each.label, POUNDS, shown=Shown.JSON) for each in _PAYERS[:2]),
        *_PAYERS[2:],
        _TOTAL,
    ]
    rows = [
        asdict(each) | _row(found, each.first, each.last) | {"above_cost": gap}
        for each, gap in zip(found.periods, gaps, strict=True)
    ]
    note = "Amounts are for the whole of each period, with both days included."
    return Table.of("contributions", "The schedule of contributions", columns, rows, note=note)


def _against_cost(found: Schedule) -> list[float | None]:
    cost = found.cost
    return [None if cost is None else round(each.member_rate + each.employer_rate - cost, 12) for each in found.periods]


def _on_future_service(scheme: Scheme, asked: ContributionSchedule, found: Schedule) -> Iterator[Note]:
    basis, payroll = funding_basis(scheme.job), found.periods[0].payroll
    valuation = value(scheme, basis)
    actives = own.lives if (own := valuation.by_status().get("active")) else 0
    if actives > found.costed:
        yield Note(
            f"The cost of future service leaves out {actives - found.costed:,} of the {actives:,} active members. It"
            " needs their salaries, and a design under Benefits, Accrual.",
            bool(scheme.job.contributions),
        )
    if not payroll:
        yield Note("There is no payroll, so nothing is due for future service, whatever the rates.")
    else:
        yield Note(
            f"The payroll is {POUNDS.show(payroll)} in the first year"
            f" ({'as entered' if asked.payroll else 'the pay of active members, up to any retirement in that year'}),"
            " and is assumed to change by"
            f" {plain_percent(found.payroll_growth)} a year"
            + ("." if asked.payroll_growth is not None else ", as if those who leave were replaced.")
        )
    if payroll and found.cost is None:
        yield Note("No cost of future service could be worked out, so the employer pays only a rate that is entered.")
    elif payroll:
        yield Note(f'The cost of future service is on the basis "{basis.name}", and is taken to stay level.')
        gaps = zip(found.periods, _against_cost(found), strict=True)
        if short := -sum(gap * found.due(each.first, each.last).pay for each, gap in gaps if gap and gap < -_SAME_RATE):
            words = f"The agreed rates fall {POUNDS.show(short)} short of the cost of future service while below it"
            yield Note(f"{words}. The recovery plan doesn't make that good.", True)
    if asked.expenses and valuation.expenses:
        yield Note("The liability has a reserve for expenses too. Check that they aren't paid for twice.")
    elif not asked.expenses:
        yield Note("The schedule has nothing for expenses or levies.")


def _on_the_deficit(scheme: Scheme, found: Schedule) -> Iterator[Note]:
    job, plan = scheme.job, found.plan
    if job.scheme.assets is None:
        yield Note("The schedule has nothing for any deficit, since the scheme's assets have not been entered.")
        return
    liability = value(scheme, funding_basis(job)).liability
    deficit, money = liability - job.scheme.assets, pounds_for(liability).show
    if deficit <= 0:
        yield Note("The assets cover the liability, so the schedule has no recovery plan.")
    elif not (plan and job.recovery):
        words = f"The schedule has nothing for the deficit of {money(deficit)}."
        yield Note(f"{words} Give the recovery plan a term or a contribution.", bool(job.contributions))
    else:
        worth = sum(each.value for each in found.instalments)
        paid = f"The recovery plan's payments in the schedule are worth {POUNDS.show(worth)} at the valuation date"
        if deficit - worth < max(0.5, 1e-9 * deficit):
            yield Note(f"{paid}, which clears the deficit. They are paid {TIMING_LABELS[job.recovery.timing].lower()}.")
        else:
            left = f"{POUNDS.show(deficit - worth)} ({PERCENT.show(1 - worth / deficit)})"
            yield Note(f"{paid}, which leaves {left} of the deficit. Pay more, or end the schedule later.", True)
        if job.recovery.years and plan.given == "contribution":
            yield Note("The recovery plan has both a term and a contribution. The schedule uses the contribution.")


def _is_scheduled(scheme: Scheme) -> bool:
    return scheme.job.contributions is not None


ANALYSIS = Analysis(contributions, order=65, page="Valuation", tab="Contributions", applies=_is_scheduled)
