"""What might chance alone make the pensions in payment cost?"""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from calc.risk.capital import capital
from calc.risk.simulation import RunOffs
from models import formats
from models.analyses import Analysis
from models.analyses.risk.risk_notes import NO_PENSIONS, amounts_shown, pooling, scope, too_far_out
from models.engine.risk import longevity_risk as risk
from models.result import FEWEST_SHOWN, Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.risk import Risk

_TITLE = "Run-off"
_EXTRA = Column("extra_capital", "Extra capital", formats.RATE)
_ERROR = Column("sampling_error", "Sampling error", formats.RATE)
_FAN = {"p5": 0.05, "p25": 0.25, "median": 0.5, "p75": 0.75, "p95": 0.95}


def runoff(scheme: Scheme) -> Result:
    valuation, asked = risk.in_payment(scheme), risk.settings_of(scheme)
    if not risk.has_pensions(valuation):
        return Result(_TITLE, (_costs({}, asked, formats.POUNDS, Shown.JSON),), notes=(NO_PENSIONS,))
    found, money = risk.run_offs(scheme), formats.pounds_for(valuation.benefits)
    shown, drawn = amounts_shown(valuation), amounts_shown(valuation, Shown.TO_READERS)
    costs = {"actual": found.actual, "equal": found.equal}
    figures = [
        Figure(label, needed.extra, formats.RATE, detail=f"Sampling error {formats.RATE.show(needed.error)}")
        for label, each in (("Extra capital", found.actual), ("If pensions were equal", found.equal))
        if (needed := capital(each, asked.percentile)).extra is not None
    ]
    if Shown.WORKBOOK in shown:
        error = formats.POUNDS.show(found.actual.std(ddof=1) / asked.simulations**0.5)
        figures += [
            Figure("Mean simulated cost", float(found.actual.mean()), money, detail=f"Sampling error {error}"),
            Figure("Calculated liability", valuation.benefits, money, detail="Pensions in payment"),
        ]
    chart = spread("runoff_spread", {"Actual pensions": found.actual, "Equal pensions": found.equal}, drawn)
    blocks: list[Block] = [_costs(costs, asked, money, shown), chart, _fan(found.cashflows, drawn)]
    notes = [*too_far_out(asked), scope(valuation)]
    notes.append(Note(f"{asked.simulations:,} simulations, from seed {asked.seed}. The basis is taken to be right."))
    notes += pooling(found)
    if valuation.lives == 1:
        notes.append(Note("There is only one pension, so equal pensions are the same as actual ones."))
    if asked.insured >= valuation.lives:
        notes.append(Note(f"Insuring the largest {asked.insured:,} would cover every pension, and leave no risk."))
    if found.largest:
        blocks.append(_insured(found, asked, money, valuation.lives))
    return Result(_TITLE, tuple(blocks), tuple(figures), tuple(notes))


def _costs(costs: dict[str, Floats], asked: Risk, money: formats.Format, shown: Shown) -> Table:
    point = formats.plain_percent(asked.percentile)
    amounts = {"mean": "Mean", "median": "Median", "at_percentile": f"{point} point"}
    columns = [Column("pensions", "Pensions"), *(Column(*each, money) for each in amounts.items()), _EXTRA, _ERROR]
    rows = [
        {"pensions": name, **vars(needed), "extra_capital": needed.extra, "sampling_error": needed.error}
        for name, each in costs.items()
        for needed in [capital(each, asked.percentile)]
    ]
    note = f"Extra capital is the {point} point over the median, less 1. Sampling error is one standard error."
    return Table.of("runoff", "Present value of the payments", columns, rows, note=note, shown=shown)


def spread(table_name: str, costs: dict[str, Floats], shown: Shown, liability: float | None = None) -> Chart:
    """Two sets of simulated costs, by their labels: against the `liability` or, with none, each against its median."""
    relative = {name: each / (liability or np.median(each) or each.mean() or 1) - 1 for name, each in costs.items()}
    edges = np.histogram_bin_edges(np.concatenate(list(relative.values())), 40)
    data = {name: np.histogram(each, edges)[0] / len(each) for name, each in relative.items()}
    columns = [Column("cost", f"Cost, against {'the basis' if liability else 'its median'}", formats.PERCENT)]
    columns += [Column(name, name, formats.PERCENT) for name in costs]
    table = Table.of(table_name, "Distribution of cost", columns, {"cost": (edges[1:] + edges[:-1]) / 2, **data})
    return Chart(table, "Share of simulations", tuple(map(Series, costs, (Mark.LINE, Mark.DASHED))), shown=shown)


def _fan(cashflows: Floats, shown: Shown) -> Chart:
    points = np.quantile(cashflows, list(_FAN.values()), axis=0)
    years = int(np.flatnonzero(points[-1] >= points.max() / 1000)[-1]) + 1
    money = formats.pounds_for(points.max())
    columns = [Column("year", "Year from the valuation", formats.WHOLE)]
    columns += [Column(key, "Median" if share == 0.5 else f"{share:.0%}", money) for key, share in _FAN.items()]
    data = {"year": np.arange(1, years + 1), **dict(zip(_FAN, points[:, :years], strict=True))}
    note = f"From the first {len(cashflows):,} simulations."
    table = Table.of("runoff_cashflows", "Payments each year", columns, data, note=note)
    bands = (Series(low, Mark.BAND, 0, (low, high)) for low, high in (("p5", "p95"), ("p25", "p75")))
    return Chart(table, "Payments", (*bands, Series("median", colour=0)), shown=shown)


def _insured(found: RunOffs, asked: Risk, money: formats.Format, lives: int) -> Table:
    rows = []
    for count, top in {0: np.zeros(len(found.actual)), **found.largest}.items():
        # The premium is certain, so the whole scheme's cost varies only with the pensions that are left.
        needed = capital(found.actual - top + top.mean(), asked.percentile)
        extra = needed.at_percentile and needed.at_percentile - needed.median
        rows.append(
            {"insured": count, "share": top.mean() / found.actual.mean(), "amount": extra}
            | {"extra_capital": needed.extra, "sampling_error": needed.error}
        )
    share = Column("share", "Share of the liability", formats.PERCENT)
    if np.diff([0, *found.largest, lives]).min() < FEWEST_SHOWN:  # a difference would give away a pension
        share = replace(share, shown=Shown.TO_ACTUARY)
    columns = [Column("insured", "Pensions insured", formats.COUNT), share, _EXTRA, _ERROR]
    columns.append(Column("amount", "Extra capital, in pounds", money))
    note = "As a share of the whole cost, with the premium at expected cost. An insurer would charge more than that."
    return Table.of("runoff_insured", "Insuring the largest pensions", columns, rows, note=note)


ANALYSIS = Analysis(runoff, order=82, page="Risk", tab=_TITLE, section="risk")
