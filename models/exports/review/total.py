"""The scheme's liability and funding level, from its cash flows."""

from collections.abc import Sequence

from models.engine.valuation.liabilities import Valuation, funding_level
from models.exports.review.checks import Comparisons, Front
from models.exports.review.expenses import Expenses
from models.exports.review.formula import Formula, total
from models.exports.review.money import Money
from models.exports.review.payments import METHOD_B, Flow, present_values
from models.exports.review.sheets import FINE, MONEY, PERCENT, POUNDS, Book
from models.scheme.scheme import Scheme

_WHOLE_SCHEME = "Whole scheme"


def rebuild_total(
    book: Book, front: Front, scheme: Scheme, valuation: Valuation, flows: Sequence[Flow], money: Money
) -> tuple[Comparisons, Expenses]:
    basis, limits = valuation.basis, _limits(valuation)
    about = f'On the basis "{basis.name}", in pounds: each column of the Payments sheet, times the discount factors.'
    found = Comparisons(book, "Liability", f"{about} {limits}")
    values = {
        (each.subject, each.name): value for each, value in zip(flows, present_values(book, flows, money), strict=True)
    }
    by_status = {}
    for status, members in valuation.by_status().items():
        cells = [
            found.add(status.capitalize(), name, values[status, name], own.benefits, MONEY)
            for name, own in members.split(lambda part: part.tranche.name).items()
            if (status, name) in values
        ]
        by_status[status] = found.add(status.capitalize(), "Benefits", total(cells), members.benefits, MONEY, bold=True)
    equalisation = _equalisation(found, valuation, by_status, values.get(METHOD_B))
    expenses = Expenses(found, valuation)
    owed = [found.add(_WHOLE_SCHEME, "Benefits", total([*by_status.values()]), valuation.benefits, MONEY)]
    if equalisation:
        owed.append(found.add(_WHOLE_SCHEME, METHOD_B[0], total(equalisation), valuation.for_equalisation, MONEY))
    if costs := expenses.of_scheme(total(owed)):
        owed.append(found.add(_WHOLE_SCHEME, "Expenses", costs, valuation.expenses, MONEY))
    liability = found.add(_WHOLE_SCHEME, "Total liability", total(owed), valuation.liability, MONEY, bold=True)
    headlines = [("Total liability (£)", liability, valuation.liability, POUNDS)]
    if (level := funding_level(scheme, valuation.liability)) is not None:
        held = scheme.job.scheme.assets or 0.0
        assets = found.given(_WHOLE_SCHEME, "Assets", held, MONEY)
        found.add(
            _WHOLE_SCHEME,
            "Surplus, or deficit if negative",
            assets - liability,
            held - valuation.liability,
            MONEY,
            size=liability,
        )
        rebuilt = found.add(_WHOLE_SCHEME, "Funding level", assets / liability, level, PERCENT, bold=True)
        headlines.append(("Funding level", rebuilt, level, PERCENT))
    front.headline(headlines, limits)
    return found, expenses


def _limits(valuation: Valuation) -> str:
    """How far the total follows the inputs."""
    said = "The total follows the discount rate. Its cash flows are the program's, so no multiplier moves it."
    if valuation.basis.pre_retirement_discount is not None:
        said += (
            " Nor does the rate before retirement: the cash flows hold the gap between the two rates as exported, so a"
            " change in the discount rate moves the total as if both had changed."
        )
    if any(part.design and part.design.design == "money-purchase" for part, _ in valuation.parts):
        said += " Money-purchase funds grow as exported, even if they are assumed to earn the discount rate."
    return said


def _equalisation(
    found: Comparisons, valuation: Valuation, by_status: dict[str, Formula], extra: Formula | None
) -> list[Formula]:
    (subject, name), program, cells = METHOD_B, valuation.equalisation, []
    loaded = [
        by_status[status] * found.given(subject, f"Loading for {status}s", loading, PERCENT)
        for status, loading in valuation.basis.loadings.items()
        if status in by_status
    ]
    if loaded:
        cells.append(found.add(subject, "Loadings", total(loaded), program["loading"], MONEY))
    if extra is not None and valuation.basis.pre_retirement_discount is None:
        cells.append(found.add(subject, name, extra, program["method_b"], MONEY))
    elif extra is not None:
        # The program adjusts each member's value, and not their payments, so this can't be counted as a check.
        label = "Method B: the program's value over that at one rate"
        cells.append(extra * found.given(subject, label, program["method_b"] / extra.value, FINE))
    return cells
