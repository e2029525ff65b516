"""What contribution clears the deficit in a given time, and how long does a given contribution take?"""

import math
from collections.abc import Iterator

import numpy as np

from calc.arrays import Floats
from calc.valuation.run_off import Contributions
from calc.valuation.timing import TIMINGS
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import rivals_for
from models.analyses.valuation.maturity import one_rate_in_words
from models.engine.valuation.liabilities import value
from models.engine.valuation.recovery import MOST_YEARS, Plan, funding_basis, plans
from models.engine.valuation.run_off import run_off
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.recovery import Recovery

_TITLE = "Recovery plan"
_ILLUSTRATED_YEARS = 10


def recovery_plan(scheme: Scheme) -> Result:
    asked, assets = scheme.job.recovery or Recovery(), scheme.job.scheme.assets
    valuation = value(scheme, funding_basis(scheme.job))
    if assets is None:
        return Result(_TITLE, notes=(Note("A recovery plan needs the scheme's assets. Enter their value."),))
    if not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is nothing to plan for."),))
    found, liability, name = run_off(valuation), valuation.liability, valuation.basis.name
    deficit, money = liability - assets, formats.pounds_for(liability)
    unpaid = Contributions(found.discount, TIMINGS[asked.timing], 0.0)
    drawn_up = plans(scheme, asked if _is_planned(scheme) else asked.changed(years=_ILLUSTRATED_YEARS))
    drawn_up = drawn_up or [Plan("nothing", deficit, unpaid, scheme.job.scheme.valuation_date, 0.0, 0.0)]
    figures = [Figure("Deficit" if deficit > 0 else "Surplus", abs(deficit), money, detail=f'On the basis "{name}"')]
    figures += [_figure(plan, asked) for plan in drawn_up if deficit > 0]
    notes = [] if deficit > 0 else [Note("The assets cover the liability, so no recovery plan is needed.")]
    notes += basis_notes(scheme.job)
    if deficit > 0 and not _is_planned(scheme):
        words = f"{_ILLUSTRATED_YEARS} years is only an illustration. Enter a term or a contribution to export a plan."
        notes.append(Note(words, shown=Shown.SCREEN))

    longest = max(
        MOST_YEARS if plan.years is None else plan.paying.delay + plan.years or _ILLUSTRATED_YEARS for plan in drawn_up
    )
    years = min(math.ceil(longest), MOST_YEARS)
    # The reserve for expenses runs off in step with the benefits.
    liabilities = np.pad(found.liabilities() * liability / valuation.benefits, (0, years + 1))[: years + 1]
    tables, levels = [], {}
    for plan in drawn_up:
        paid, deficits = plan.paying.schedule(deficit, plan.contribution, years)
        held = liabilities - deficits
        if (is_short := held < -1e-9 * liability).any():
            year = int(is_short.argmax())
            notes.append(Note(f"{_label(plan)}: the assets run out in year {year}, so benefits can't be paid.", True))
            held = held[:year]
        tables.append(_projection(plan, paid, held, liabilities[: len(held)], money))
        levels[plan.given] = tables[-1].frame["funding_level"].reindex(range(years + 1))
    rows = [
        {"basis": name, "given": plan.given, "deficit": deficit, "contribution": plan.contribution, "years": plan.years}
        | {"start": plan.start if deficit > 0 else None, "end": plan.end if deficit > 0 else None}
        for plan in drawn_up
    ]
    answers = Table.of("recovery", _TITLE, [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)
    columns = [tables[0].columns[0], *(Column(plan.given, _label(plan), formats.PERCENT) for plan in drawn_up)]
    drawn = Table.of("recovery_levels", "Projected funding level", columns, {"year": np.arange(years + 1), **levels})
    chart = Chart(drawn, "Funding level", tuple(Series(plan.given, Mark.LINE_AND_POINTS) for plan in drawn_up))
    blocks: tuple[Block, ...] = (answers, chart, *tables)
    method = (
        f"Contributions are paid {TIMING_LABELS[asked.timing].lower()}. The plan assumes that the assets earn the"
        " discount rate and the basis is borne out. It doesn't cover future service."
    )
    return Result(_TITLE, blocks, tuple(figures), (*notes, Note(method + one_rate_in_words(valuation, found))))


def basis_notes(job: Job) -> Iterator[Note]:
    """Where the basis that is funded for isn't the obvious one."""
    name, provisions = funding_basis(job).name, job.basis_for(Role.TECHNICAL_PROVISIONS)
    if provisions is None or provisions.name != name:
        remedy = (
            f'Choose "{provisions.name}" as the recovery plan\'s basis.' if provisions else "Give a basis that role."
        )
        yield Note(f'The funding plan is on the basis "{name}", which is not the technical provisions. {remedy}', True)
    elif not (job.recovery and job.recovery.basis):
        if name != job.headline.name:
            yield Note(f'This is on the technical provisions, "{name}", and not on the headline basis.')
        yield from rivals_for(job, Role.TECHNICAL_PROVISIONS)


def _label(plan: Plan) -> str:
    if plan.given == "years":
        return f"Cleared in {formats.counted(round(plan.years or 0), 'year')}"
    return f"Paying {formats.POUNDS.show(plan.contribution)} a year" if plan.deficit > 0 else "With no contributions"


def _figure(plan: Plan, asked: Recovery) -> Figure:
    detail = _label(plan) + (f", changing by {formats.plain_percent(asked.growth)} a year" if asked.growth else "")
    if plan.end is None:
        return Figure("Time taken", "Never", formats.TEXT, detail=f"{detail}: too little for the deficit's interest")
    detail += f", from {formats.long_date(plan.start)} to {formats.long_date(plan.end)}"
    if plan.given == "years":
        return Figure("Contribution needed", plan.contribution, formats.POUNDS, "a year", detail)
    return Figure("Time taken", plan.years, formats.TWO_PLACES, "years", detail)


def _projection(plan: Plan, paid: Floats, assets: Floats, liabilities: Floats, money: formats.Format) -> Table:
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
    return Table.of(
        f"recovery_given_{plan.given}", _label(plan), columns, data, note="A negative surplus is a deficit."
    )


def _is_planned(scheme: Scheme) -> bool:
    asked = scheme.job.recovery
    return asked is not None and (asked.years is not None or asked.contribution is not None)


ANALYSIS = Analysis(recovery_plan, order=64, page="Valuation", tab="Recovery plan", applies=_is_planned)
