"""What is the scheme expected to pay, year by year?"""

from functools import partial

import numpy as np

from calc.arrays import Floats
from calc.valuation.totals import yearly_cashflows
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import ROLE, bases_to_value, liability_name
from models.analyses.valuation.liabilities import statuses_to_show
from models.engine.valuation.liabilities import value
from models.engine.valuation.run_off import price_index, real_cashflows
from models.result import Block, Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_YEAR = Column("year", "Year after the valuation date", formats.WHOLE)


def cashflows(scheme: Scheme, *, history: bool = False) -> Result:
    job = scheme.job
    bases, roles = bases_to_value(job, history), job.roles.by_name
    flows = {basis.name: value(scheme, basis).cashflows for basis in bases}
    real = {basis.name: found for basis in bases if (found := real_cashflows(value(scheme, basis))) is not None}
    rows = [
        {"basis": name, "year": year, "amount": amount, "real": real[name][year - 1] if name in real else None}
        | {"role": roles[name].value}
        for name, amounts in flows.items()
        for year, amount in enumerate(amounts, 1)
    ]
    columns = [Column("basis", "Basis"), _YEAR, Column("amount", "Payments", formats.POUNDS)]
    columns += [Column("real", "In today's prices", formats.POUNDS)] * bool(real)
    blocks: list[Block] = [Table.of("cashflows", "Cash flows", [*columns, ROLE], rows, shown=Shown.JSON)]
    if len(flows[job.headline.name]):
        statuses = statuses_to_show(headline := value(scheme, job.headline))
        by_status = {status.capitalize(): part.cashflows for status, part in reversed(statuses.items())}
        if extra := headline.equalisation_payments:
            by_status = {"GMP equalisation": yearly_cashflows(extra)} | by_status
        money = formats.pounds_for(flows[job.headline.name].max())
        title = f'Expected payments on the basis "{job.headline.name}"'
        table = _by_year("cashflows_by_status", title, by_status, money)
        # Colours follow the status, as in the chart of liabilities, though the stack runs the other way.
        series = tuple(Series(c.key, Mark.BARS, len(by_status) - place) for place, c in enumerate(table.columns[1:], 1))
        blocks.append(Chart(table, "Payments in the year", series, Layout.STACKED))
        by_basis = {liability_name(job, basis): flows[basis.name] for basis in bases}
        if index := price_index(job.headline):
            both = {
                "As paid": flows[job.headline.name],
                f"In today's prices ({index.upper()})": real[job.headline.name],
            }
            table = _by_year("cashflows_real", f"{title}, in real terms", both, money)
            blocks.append(Chart(table, "Payments in the year", tuple(Series(c.key) for c in table.columns[1:])))
            by_basis[f"{liability_name(job, job.headline)}, in today's prices"] = real[job.headline.name]
        blocks.append(_by_year("cashflows_by_basis", "Expected payments on each basis", by_basis, money))
    hint = Note("For cash flows in real terms, give the basis a rate of CPI or RPI.", shown=Shown.SCREEN)
    return Result("Cash flows", tuple(blocks), notes=() if job.headline.name in real else (hint,))


def _by_year(name: str, title: str, flows: dict[str, Floats], money: formats.Format) -> Table:
    years = max(len(amounts) for amounts in flows.values())
    columns = [Column(f"flow_{place}", label, money) for place, label in enumerate(flows)]
    data = {c.key: np.pad(flows[c.label], (0, years - len(flows[c.label]))) for c in columns}
    note = "Payments include every benefit valued, with any increases, and are not discounted."
    return Table.of(
        name, title, [_YEAR, *columns], {"year": np.arange(1, years + 1), **data}, note=note, shown=Shown.TO_READERS
    )


ANALYSIS = Analysis(
    cashflows, order=60, page="Valuation", tab="Liabilities", with_history=partial(cashflows, history=True)
)
