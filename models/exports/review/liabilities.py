"""Each specimen member's liability, by benefit, beside the program's."""

from calc.progress import checkpoint
from models.analyses.valuation.benefit_names import benefit_names
from models.engine.valuation.liabilities import value
from models.exports.review.accrual import rebuild_accrual
from models.exports.review.checks import Comparisons
from models.exports.review.expenses import Expenses
from models.exports.review.formula import total
from models.exports.review.member import rebuild_member
from models.exports.review.money import Money
from models.exports.review.mortality import Rates
from models.exports.review.sheets import MONEY, PERCENT, Book
from models.exports.review.specimens import PENSION, left_out, specimens
from models.exports.review.tables import Tables
from models.scheme.scheme import Scheme


def rebuild_liabilities(
    book: Book,
    scheme: Scheme,
    rates: dict[str, Rates],
    money: Money,
    expenses: Expenses | None = None,
    tables: Tables | None = None,
) -> Comparisons:
    """The `expenses`, and the `tables` for mortality other than the groups' `rates`, are made here if not given."""
    tables = tables or Tables(book, money.front, scheme)
    tables.by_group = rates
    invented, basis = list(specimens(scheme)), scheme.job.headline
    at_leaving = any(each.alone and each.alone.members.at_leaving.any() for each in invented)
    about = (
        f'Invented members on the basis "{basis.name}", in pounds. Each has a Member sheet of workings and, unless it'
        f" is worked out from a design, £{PENSION:,} a year, split equally between any tranches."
        + " For the deferred, that is the amount at leaving." * at_leaving
        + " Fixed expenses are shared equally among the scheme's members." * bool(basis.fixed_expenses)
    )
    found = Comparisons(book, "Specimens", f"{about} {left_out(scheme, invented)}".strip())
    expenses = expenses or Expenses(found, value(scheme, basis))
    for specimen in invented:
        checkpoint()
        name, valuation, program = specimen.name, specimen.valuation, specimen.valuation.by_benefit
        accrued = rebuild_accrual(found, specimen, specimen.design) if specimen.design else None
        values = rebuild_member(book, specimen, tables, money, accrued)
        owed = [
            found.add(name, names.one, total(values.get(key, [])), program.get(key, 0.0), MONEY)
            for key, names in benefit_names().items()
            if values.get(key) or key in program
        ]
        if valuation.for_equalisation:
            loading = valuation.basis.loadings[next(iter(valuation.by_status()))]
            loaded = total(owed) * found.given(name, "Loading for GMP equalisation", loading, PERCENT)
            owed.append(found.add(name, "GMP equalisation", loaded, valuation.for_equalisation, MONEY))
        if share := expenses.of_member(total(owed)):
            owed.append(found.add(name, "Share of expenses", share, valuation.expenses, MONEY))
        found.add(name, "Liability", total(owed), valuation.liability, MONEY, bold=True)
    return found
