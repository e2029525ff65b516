"""When are the benefits paid? For trustees, too coarse to show one member's retirement or last years."""

import numpy as np

from models import formats
from models.analyses import Analysis
from models.engine.members.ages import ages_on
from models.engine.valuation.liabilities import value
from models.result import FEWEST_SHOWN, Chart, Column, Mark, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Expected payments"
_YEARS, _OLD_AGE = 5, 90


def payments(scheme: Scheme) -> Result:
    day, members = scheme.job.scheme.valuation_date, scheme.members
    ages = np.sort(ages_on(members, day)[members.in_scheme(day) & (members.numbers("pension") > 0)])
    valuation = value(scheme, scheme.job.headline)
    flows, spouses = valuation.cashflows, " and spouses' pensions" * bool(valuation.by_benefit.get("spouse"))
    years = min(_OLD_AGE - ages[FEWEST_SHOWN - 1], len(flows)) if len(ages) >= FEWEST_SHOWN else 0
    if (periods := int(years // _YEARS)) < 2:
        return Result(_TITLE)
    amounts = flows[: periods * _YEARS].reshape(periods, _YEARS).sum(axis=1)
    columns = [
        Column("years", "Years after the valuation date"),
        Column("amount", "Payments", formats.pounds_for(amounts.max())),
    ]
    labels = [f"{start + 1}–{start + _YEARS}" for start in range(0, periods * _YEARS, _YEARS)]
    note = f"Payments include any future increases{spouses}, and are not discounted."
    if (later := flows[periods * _YEARS :].sum()) > 0:
        share = f"{later / flows.sum():.0%}" if later >= 0.01 * flows.sum() else "under 1%"
        note += f" Later years hold {share} of all payments."
        note += " They are not drawn, since the last of them may rest on few members."
    data = {"years": labels, "amount": amounts}
    table = Table.of("payments_by_period", f"{_TITLE}, five years at a time", columns, data, note=note)
    return Result(_TITLE, (Chart(table, "Payments", (Series("amount", Mark.BARS),), shown=Shown.WORKBOOK),))


ANALYSIS = Analysis(payments, order=61)
