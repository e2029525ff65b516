"""What contribution clears the deficit in a given time, and how long does a given contribution take?"""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.valuation.run_off import Contributions
from calc.valuation.timing import TIMINGS
from models import formats
from models.analyses import Analysis
from models.analyses.valuation.maturity import one_rate_in_words
from models.engine.valuation.liabilities import value
from models.engine.valuation.run_off import run_off
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.scheme import Scheme
from models.scheme.sections.recovery import Recovery

_TITLE = "Recovery plan"
_ILLUSTRATED_YEARS, _MOST_YEARS = 10, 50


@dataclass(frozen=True)
class _Plan:
    """`years` is None if it never clears the deficit."""

    key: str
    label: str
    contribution: float
    years: float | None


def recovery_plan(scheme: Scheme) -> Result:
    asked, assets = scheme.job.recovery or Recovery(), scheme.job.scheme.assets
    valuation = value(scheme, scheme.job.basis(asked.basis))
    if assets is None:
        return Result(_TITLE, notes=(Note("A recovery plan needs the scheme's assets. Enter their value."),))
    if not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is nothing to plan for."),))
    found, liability, name = run_off(valuation), valuation.liability, valuation.basis.name
    deficit, money = liability - assets, formats.pounds_for(liability)
    paying = Contributions(found.discount, TIMINGS[asked.timing], asked.growth)
    plans = _plans(asked, paying, deficit)
    figures = [Figure("Deficit" if deficit > 0 else "Surplus", abs(deficit), money, detail=f'On the basis "{name}"')]
    figures += [_figure(plan, asked) for plan in plans if deficit > 0]
    notes = [] if deficit > 0 else [Note("The assets cover the liability, so no recovery plan is needed.")]
    if deficit > 0 and not _is_planned(scheme):
        words = f"{_ILLUSTRATED_YEARS} years is only an illustration. Enter a term or a contribution to export a plan."
        notes.append(Note(words, shown=Shown.SCREEN))

    longest = max(_MOST_YEARS if plan.years is None else plan.years or _ILLUSTRATED_YEARS for plan in plans)
    years = min(math.ceil(longest), _MOST_YEARS)
    # The reserve for expenses runs off in step with the benefits.
    liabilities = np.pad(found.liabilities() * liability / valuation.benefits, (0, years + 1))[: years + 1]
    tables, levels = [], {}
    for plan in plans:
        paid, deficits = paying.schedule(deficit, plan.contribution, years)
        held = liabilities - deficits
        if (is_short := held < -1e-9 * liability).any():
            year = int(is_short.argmax())
            notes.append(Note(f"{plan.label}: the assets run out in year {year}, so benefits can't be paid.", True))
            held = held[:year]
        tables.append(_projection(plan, paid, held, liabilities[: len(held)], money))
        levels[plan.key] = tables[-1].frame["funding_level"].reindex(range(years + 1))
    rows = [
        {"basis": name, "given": plan.key, "deficit": deficit, "contribution": plan.contribution, "years": plan.years}
        for plan in plans
    ]
    answers = Table.of("recovery", _TITLE, [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)
    columns = [tables[0].columns[0], *(Column(plan.key, plan.label, formats.PERCENT) for plan in plans)]
    drawn = Table.of("recovery_levels", "Projected funding level", columns, {"year": np.arange(years + 1), **levels})
    chart = Chart(drawn, "Funding level", tuple(Series(plan.key, Mark.LINE_AND_POINTS) for plan in plans))
    blocks: tuple[Block, ...] = (answers, chart, *tables)
    method = (
        f"Contributions are paid {TIMING_LABELS[asked.timing].lower()}. The assets earn the discount rate and the"
        " basis is borne out. Future service is paid for separately."
    )
    return Result(_TITLE, blocks, tuple(figures), (*notes, Note(method + one_rate_in_words(valuation, found))))


def _plans(asked: Recovery, paying: Contributions, deficit: float) -> list[_Plan]:
    if deficit <= 0:
        return [_Plan("nothing", "With no contributions", 0.0, 0.0)]
    plans = []
    if asked.years or asked.contribution is None:
        years = asked.years or _ILLUSTRATED_YEARS
        plans.append(
            _Plan("years", f"Cleared in {formats.counted(years, 'year')}", paying.needed(deficit, years), years)
        )
    if (given := asked.contribution) is not None:
        label = f"Paying {formats.POUNDS.show(given)} a year"
        plans.append(_Plan("contribution", label, given, paying.years_taken(deficit, given)))
    return plans


def _figure(plan: _Plan, asked: Recovery) -> Figure:
    detail = plan.label + (f", changing by {formats.plain_percent(asked.growth)} a year" if asked.growth else "")
    if plan.key == "years":
        return Figure("Contribution needed", plan.contribution, formats.POUNDS, "a year", detail)
    if plan.years is None:
        return Figure("Time taken", "Never", formats.TEXT, detail=f"{detail}: too little for the deficit's interest")
    return Figure("Time taken", plan.years, formats.TWO_PLACES, "years", detail)


def _projection(plan: _Plan, paid: Floats, assets: Floats, liabilities: Floats, money: formats.Format) -> Table:
    columns = [
        Column("year", "Years after the valuation date", formats.WHOLE),
        Column("contributions", "Paid in the year", formats.POUNDS),
        Column("assets", "Assets", money),
        Column("liability", "Liability", money),
        Column("surplus", "Surplus", money),
        Column("funding_level", "Funding level", formats.PERCENT),
    ]
    data = {
        "year": np.arange(len(assets)),
        "contributions": np.append(np.nan, paid)[: len(assets)],
        "assets": assets,
        "liability": liabilities,
        "surplus": assets - liabilities,
        "funding_level": assets / np.where(liabilities > 0, liabilities, np.nan),
    }
    return Table.of(f"recovery_given_{plan.key}", plan.label, columns, data, note="A negative surplus is a deficit.")


def _is_planned(scheme: Scheme) -> bool:
    asked = scheme.job.recovery
    return asked is not None and (asked.years is not None or asked.contribution is not None)


ANALYSIS = Analysis(recovery_plan, order=64, page="Valuation", tab="Recovery plan", applies=_is_planned)
