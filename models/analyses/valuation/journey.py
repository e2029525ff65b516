"""What is the low dependency funding level, and where will it be at the relevant date?"""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.journey import date_after
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import lacking_role
from models.analyses.valuation.maturity import asks_for_the_code, one_rate_in_words, why_not_the_codes
from models.engine.valuation.journey import Journey, journey_of, plan_followed, plan_length
from models.engine.valuation.liabilities import value
from models.engine.valuation.maturity import Maturity, maturity_of
from models.engine.valuation.recovery import Plan
from models.engine.valuation.run_off import run_off
from models.result import Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme

_TITLE = "Journey to low dependency"
_YEARS_ONCE_THERE = 5


def journey(scheme: Scheme) -> Result:
    job, assets = scheme.job, scheme.job.scheme.assets
    asked_return = job.funding_code.asset_return if job.funding_code else None
    basis, provisions = job.basis_for(Role.LOW_DEPENDENCY), job.basis_for(Role.TECHNICAL_PROVISIONS)
    if basis is None:
        return lacking(_TITLE, lacking_role(Role.LOW_DEPENDENCY, "The journey"), asks_for_the_code(job))
    if assets is None:
        needed = Note("The low dependency funding level needs the scheme's assets. Enter their value.", True)
        return lacking(_TITLE, needed, asks_for_the_code(job))
    valuation, mature = value(scheme, basis), maturity_of(scheme)
    if mature is None or not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is no journey to draw."),))
    if asked_return is not None:
        earning, earns = Index.of(asked_return), f"{formats.plain_percent(asked_return)} a year"
    elif provisions:
        earning, earns = _discount_rate(scheme, provisions)
    else:
        needed = lacking_role(Role.TECHNICAL_PROVISIONS, "Unless the return on the assets is entered, the journey")
        return lacking(_TITLE, needed, asks_for_the_code(job))

    plan, ahead = plan_followed(scheme), mature.years_to_relevant_date
    path = journey_of(
        valuation, assets, earning, plan, ahead or max(_YEARS_ONCE_THERE, (plan and plan_length(plan)) or 0)
    )
    table = _projection(job, path, mature)
    # The last point is the relevant date, unless that is today.
    at = None if ahead is None else len(path.times) - 1 if ahead else 0
    level, money = table.frame["funding_level"], formats.pounds_for(valuation.liability)
    detail = f'Liability of {money.show(valuation.liability)} on the basis "{basis.name}"'
    figures = [Figure("Low dependency funding level", level[0], formats.PERCENT, detail=detail)]
    row = {"basis": basis.name, "liability": valuation.liability, "assets": assets, "funding_level": level[0]}
    row |= {"relevant_date": mature.relevant_date, "funding_level_then": None, "surplus_then": None}
    if at is not None and mature.relevant_date:
        surplus = path.assets[at] - path.liabilities[at]
        row |= {"funding_level_then": level[at], "surplus_then": surplus}
        gap = f"{money.show(abs(surplus))} {'above' if surplus >= 0 else 'short of'} the target of 100%"
        detail = f"{gap} on {formats.long_date(mature.relevant_date)}"
        figures.append(Figure("At the relevant date", level[at], formats.PERCENT, detail=detail))
    if ahead and provisions and asked_return is not None:
        discount, rate = _discount_rate(scheme, provisions)
        if not np.allclose(discount.rates, asked_return):
            level_then = _levels(journey_of(valuation, assets, discount, plan, ahead))[-1]
            detail = f"If the assets earn {rate}"
            figures.append(Figure("Then, at the discount rate", level_then, formats.PERCENT, detail=detail))
    answer = Table.of("low_dependency", _TITLE, [Column(key, key) for key in row], [row], shown=Shown.JSON)
    method = (
        f"The assets earn {earns}, and the low dependency basis is borne out. {_contributions(job, plan)} Future"
        " accrual and its contributions are not included." + one_rate_in_words(valuation, run_off(valuation))
    )
    notes = (*_cautions(job, path, mature), Note(method, shown=Shown.JSON))
    if at:  # the report has the figure, and leaves the chart and its note to an appendix
        paid = " and the recovery plan is paid" * bool(plan)
        proviso = f"The level at the relevant date is a projection, which assumes that the assets earn {earns}{paid}."
        notes = (Note(proviso, shown=Shown.WORKBOOK), *notes)
    return Result(_TITLE, (answer, _chart(table, at, method), table), tuple(figures), notes)


def _discount_rate(scheme: Scheme, provisions: Basis) -> tuple[Index, str]:
    discount = run_off(value(scheme, provisions)).discount
    rate = f", {formats.RATE.show(discount.rates[0])} a year" * (len(discount.rates) == 1)
    return discount, f"the technical provisions' discount rate{rate}"


def _levels(path: Journey) -> Floats:
    return np.maximum(path.assets, 0) / np.where(path.liabilities > 0, path.liabilities, np.nan)


def lacking(title: str, note: Note, is_asked_for: bool) -> Result:
    """Only a job that asks for the result is warned that it can't be had."""
    return Result(title, notes=(note if is_asked_for else Note(note.text, shown=Shown.SCREEN),))


def _projection(job: Job, path: Journey, mature: Maturity) -> Table:
    money = formats.pounds_for(path.liabilities[0])
    columns = [
        Column("year", "Years after the valuation date", formats.ONE_PLACE, shown=Shown.JSON),
        Column("date", "Date", formats.DATE),
        Column("contributions", "Contributions", formats.POUNDS),
        Column("assets", "Assets", money),
        Column("liability", "Liability", money),
        Column("funding_level", "Funding level", formats.PERCENT),
        Column("duration", "Duration", formats.ONE_PLACE, "years"),
    ]
    data = {
        "year": path.times,
        "date": [date_after(job.scheme.valuation_date, years) for years in path.times],
        "contributions": path.paid,
        "assets": path.assets,
        "liability": path.liabilities,
        "funding_level": _levels(path),
        "duration": mature.duration_after(path.times),
    }
    return Table.of("journey", "The journey year by year", columns, data, note="Contributions are since the row above.")


def _chart(table: Table, at: int | None, method: str) -> Chart:
    frame = table.frame
    columns = [
        Column("year", "Years after the valuation date", formats.ONE_PLACE),
        Column("funding_level", "Projected", formats.PERCENT),
        Column("target", "Target", formats.PERCENT),
        Column("relevant", "At the relevant date", formats.PERCENT),
    ]
    data = {"year": frame["year"], "funding_level": frame["funding_level"], "target": 1.0}
    data["relevant"] = frame["funding_level"].where(frame.index == at)
    drawn = Table.of("journey_chart", "Projected low dependency funding level", columns, data, note=method)
    series = Series("funding_level"), Series("target", Mark.DASHED), Series("relevant", Mark.POINTS)
    return Chart(drawn, "Funding level", series)


def _contributions(job: Job, plan: Plan | None) -> str:
    if plan is None:
        return "There is no recovery plan, or no deficit for it to clear, so no contributions are paid."
    term = f"until {formats.long_date(plan.end)}" if plan.end else "without end"
    growth = plan.paying.growth
    rising = f", changing by {formats.plain_percent(growth)} a year" if growth else ""
    both = job.recovery and job.recovery.years and job.recovery.contribution is not None
    which = " Of its two plans, that is the one with the given contribution." if both else ""
    return f"The recovery plan pays {formats.POUNDS.show(plan.contribution)} a year {term}{rising}.{which}"


def _cautions(job: Job, path: Journey, mature: Maturity) -> Iterator[Note]:
    if (is_short := path.assets < -1e-9 * path.liabilities[0]).any():
        yield Note(f"The assets run out in year {is_short.argmax()}, so benefits can't be paid.", warning=True)
    if not mature.is_the_codes:
        yield Note(f"The duration behind the relevant date is not the code's: {why_not_the_codes(mature)}.")
    if mature.years_to_relevant_date == 0:
        yield Note("The relevant date is the valuation date, so the target applies now and in the years drawn.")


ANALYSIS = Analysis(journey, order=63, page="Valuation", tab="Maturity", section="funding_code march_2023")
