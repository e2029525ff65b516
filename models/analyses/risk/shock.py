"""What would a permanent fall in mortality cost?"""

from models import formats
from models.analyses import Analysis
from models.analyses.risk.risk_notes import NO_PENSIONS, amounts_shown, scope
from models.engine.risk import longevity_risk as risk
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Shocks"
_STANDARD = {0.2: "The insurers' standard stress", 0.25: "Its forerunner"}
# Scripts rely on the names above, so only readers get these.
_DESCRIBED = {0.2: "Solvency II standard formula", 0.25: "Earlier Solvency II proposal"}


def shock(scheme: Scheme) -> Result:
    valuation, chosen = risk.in_payment(scheme), risk.settings_of(scheme).shock
    liability, is_paid = valuation.benefits, risk.has_pensions(valuation)
    costs = {size: risk.shock_cost(valuation, size) for size in dict.fromkeys([chosen, *_STANDARD]) if is_paid}
    rows = [
        {"shock": size, "name": _STANDARD.get(size, "Your own"), "extra_capital": cost}
        | {"description": _DESCRIBED.get(size, "Your own")}
        | {"liability": liability * (1 + cost), "amount": liability * cost}
        for size, cost in costs.items()
    ]
    money, shown = formats.pounds_for(liability), amounts_shown(valuation)
    columns = [
        Column("shock", "Fall in mortality", formats.PERCENT),
        Column("name", "Shock", shown=Shown.JSON),
        Column("description", "Shock", shown=Shown.TO_READERS),
        Column("liability", "Liability", money, shown=shown),
        Column("extra_capital", "Extra capital", formats.RATE),
        Column("amount", "Extra capital, in pounds", money, shown=shown),
    ]
    title = "A permanent fall in every rate of mortality"
    table = Table.of("shock", title, columns, rows, shown=Shown.EVERYWHERE if is_paid else Shown.JSON)
    if not is_paid:
        return Result(_TITLE, (table,), notes=(NO_PENSIONS,))
    figure = Figure(
        "Extra capital", costs[chosen], formats.RATE, detail=f"For a fall of {formats.plain_percent(chosen)}"
    )
    closing = Note("Every multiplier is scaled, for members and spouses. Each table still closes at its last age.")
    return Result(_TITLE, (table,), (figure,), (scope(valuation), closing))


ANALYSIS = Analysis(shock, order=83, page="Risk", tab=_TITLE, section="risk")
