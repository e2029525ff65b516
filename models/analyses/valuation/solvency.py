"""How far would the assets go if the scheme were wound up?"""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import lacking_role, rivals_for
from models.analyses.settings.compensation_notes import compensation_gaps
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.solvency import allocated, compensating, priorities
from models.result import Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Table
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme

_TITLE = "Solvency estimate"
_CLASSES = ("Expenses", "Benefits up to PPF compensation", "Other benefits")
_ON_CHART = ("Expenses", "Up to PPF level", "Other benefits")
_PRINCIPLES = (
    'This estimates the cost of buying the benefits from an insurer and winding up, on the basis "{name}". It is not an'
    " insurer's quotation, and the real cost could be quite different."
)
_TWO_LEVELS = (
    "The section 179 level is not the cover for benefits up to PPF compensation: it is on its own basis, while that"
    " cover is on the solvency basis, after expenses are met in full."
)
_ORDER = (
    "Benefits up to PPF compensation are, for each member, the lower of compensation and the scheme's benefits, both"
    " valued on this basis. The order is simplified: it has no Hampshire minimum, and no separate rank for insured"
    " pensions or voluntary contributions. Money-purchase funds fall outside the legal order, but any that are valued"
    " as benefits are ranked here with the rest."
)


def solvency(scheme: Scheme) -> Result:
    job = scheme.job
    if (basis := job.basis_for(Role.SOLVENCY)) is None:
        return Result(_TITLE, notes=(lacking_role(Role.SOLVENCY, "The solvency estimate"),))
    if job.scheme.assets is None:
        return Result(_TITLE, notes=(Note("The solvency estimate needs the scheme's assets. Enter their value."),))
    left_out = job.solvency.assets_left_out if job.solvency else 0.0
    if (assets := job.scheme.assets - left_out) < 0:
        words = "The assets left out of the solvency estimate are more than the scheme has. Enter a smaller amount."
        return Result(_TITLE, notes=(Note(words, True),))
    valuation = value(scheme, basis)
    if not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there are none to insure."),))
    cost, money = valuation.liability, formats.pounds_for(valuation.liability)
    expenses = f"With expenses of {money.show(valuation.expenses)}" if valuation.expenses else "With no expenses"
    figures = [
        Figure("Solvency level", assets / cost, formats.PERCENT, detail=f'On the basis "{basis.name}"'),
        Figure("Shortfall" if cost > assets else "Excess", abs(assets - cost), money, detail="On winding up"),
        Figure("Estimated cost", cost, money, detail=expenses),
    ]
    valued = {"Solvency": valuation}
    if ppf := job.basis_for(Role.SECTION_179):
        valued["Section 179"] = other = value(scheme, ppf)
        level = assets / other.liability if other.liability else None
        figures.append(Figure("Section 179 level", level, formats.PERCENT, detail=f'On the basis "{ppf.name}"'))
    notes = [*_cautions(valued), *rivals_for(job, Role.SOLVENCY, Role.SECTION_179)]
    notes.append(Note(_PRINCIPLES.format(name=basis.name)))
    if ppf and ppf is not basis:
        notes.append(Note(_TWO_LEVELS))
    if left_out:
        amount = formats.POUNDS.show(left_out)
        notes.append(Note(f"The assets here leave out {amount} of money-purchase funds and voluntary contributions."))
    for gap in compensation_gaps(scheme, compensating(job, basis)):
        notes.append(Note(f'In sharing out the assets on the basis "{basis.name}", {gap}', True))
    blocks = _cover(astuple(priorities(scheme, basis)), assets, money)
    return Result(_TITLE, (*blocks, _position(valued, assets, money)), tuple(figures), tuple(notes))


def _cautions(valued: dict[str, Valuation]) -> Iterator[Note]:
    own = valued["Solvency"]
    name = f'The solvency basis "{own.basis.name}"'
    if not own.expenses:
        yield Note(f"{name} has no expenses, so the estimate leaves out the cost of winding up. Enter them.", True)
    if own.basis.compensation:
        yield Note(f'{name} values compensation, not the full benefits. Turn off "Value PPF compensation".', True)
    elif "active" in own.by_status() and not own.basis.actives_leave:
        yield Note(f'{name} keeps actives in service, as winding up would not. Turn on "Actives leave at once".', True)
    if (ppf := valued.get("Section 179")) and not ppf.basis.compensation:
        yield Note(f'The section 179 basis "{ppf.basis.name}" values its own benefits, not our rules for compensation.')


def _cover(amounts: tuple[float, ...], assets: float, money: formats.Format) -> tuple[Block, ...]:
    claims = np.array(amounts)
    met = allocated(assets, claims)
    claims, met = np.append(claims, claims.sum()), np.append(met, met.sum())
    columns = [
        Column("priority", "In order of priority"),
        Column("liability", "Cost", money),
        Column("covered", "Met by the assets", money),
        Column("shortfall", "Not met", money),
        Column("cover", "Cover", formats.PERCENT),
    ]
    data = {"priority": [*_CLASSES, "All"], "liability": claims, "covered": met, "shortfall": claims - met}
    data["cover"] = met / np.where(claims > 0, claims, np.nan)
    table = Table.of("solvency_cover", "Cover on winding up", columns, data, note=_ORDER, total_rows=1)
    frame = table.frame[:-1].assign(priority=_ON_CHART)
    drawn = Table("solvency_chart", "How far the assets would go on winding up", table.columns, frame)
    return Chart(drawn, "Cost", (Series("covered", Mark.BARS), Series("shortfall", Mark.BARS)), Layout.STACKED), table


def _position(valued: dict[str, Valuation], assets: float, money: formats.Format) -> Table:
    columns = [
        Column("measure", "Measure"),
        Column("basis", "Basis"),
        *(Column(key, key.capitalize(), money) for key in ("benefits", "expenses", "liability", "assets", "surplus")),
        Column("funding_level", "Funding level", formats.PERCENT),
    ]
    rows = [
        {
            "measure": measure,
            "basis": each.basis.name,
            "benefits": each.benefits + each.for_equalisation,
            "expenses": each.expenses,
            "liability": each.liability,
            "assets": assets,
            "surplus": assets - each.liability,
            "funding_level": assets / each.liability if each.liability else None,
        }
        for measure, each in valued.items()
    ]
    return Table.of("solvency", "The position on winding up", columns, rows, note="A negative surplus is a shortfall.")


def _is_wanted(scheme: Scheme) -> bool:
    return bool(scheme.job.solvency or scheme.job.basis_for(Role.SOLVENCY))


ANALYSIS = Analysis(solvency, order=62, page="Valuation", tab="Solvency", applies=_is_wanted, section="solvency")
