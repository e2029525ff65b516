"""What is the scheme expected to pay, year by year?"""

import numpy as np

from calc.arrays import Floats
from models import formats
from models.analyses import Analysis
from models.analyses.liabilities import statuses_to_show
from models.analyses.workings.valuation import value
from models.result import Block, Chart, Column, Layout, Mark, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_YEAR = Column("year", "Year after the valuation date", formats.WHOLE)


def cashflows(scheme: Scheme) -> Result:
    job = scheme.job
    flows = {basis.name: value(scheme, basis).cashflows for basis in job.bases}
    rows = [
        {"basis": name, "year": year, "amount": amount}
        for name, amounts in flows.items()
        for year, amount in enumerate(amounts, 1)
    ]
    columns = (Column("basis", "Basis"), _YEAR, Column("amount", "Payments", formats.POUNDS))
    blocks: list[Block] = [Table.of("cashflows", "Cash flows", columns, rows, shown=Shown.JSON)]
    if len(flows[job.headline.name]):
        statuses = statuses_to_show(value(scheme, job.headline))
        by_status = {status.capitalize(): part.cashflows for status, part in reversed(statuses.items())}
        money = formats.pounds_for(flows[job.headline.name].max())
        title = f'Expected payments on the basis "{job.headline.name}"'
        table = _by_year("cashflows_by_status", title, by_status, money)
        # Colours follow the status, as in the chart of liabilities, though the stack runs the other way.
        series = tuple(Series(c.key, Mark.BARS, len(by_status) - place) for place, c in enumerate(table.columns[1:], 1))
        blocks.append(Chart(table, "Payments in the year", series, Layout.STACKED))
        by_basis = {f"Basis {name}": amounts for name, amounts in flows.items()}
        blocks.append(_by_year("cashflows_by_basis", "Expected payments on each basis", by_basis, money))
    return Result("Cash flows", tuple(blocks))


def _by_year(name: str, title: str, flows: dict[str, Floats], money: formats.Format) -> Table:
    years = max(len(amounts) for amounts in flows.values())
    columns = [Column(f"flow_{place}", label, money) for place, label in enumerate(flows)]
    data = {c.key: np.pad(flows[c.label], (0, years - len(flows[c.label]))) for c in columns}
    note = "Payments include future increases and spouses' pensions, and are not discounted."
    return Table.of(
        name, title, [_YEAR, *columns], {"year": np.arange(1, years + 1), **data}, note=note, shown=Shown.TO_READERS
    )


ANALYSIS = Analysis(cashflows, order=60, page="Valuation")
