"""The three kinds of expenses, for the whole scheme or for one member."""

from models.engine.valuation.liabilities import Valuation
from models.exports.review.checks import Comparisons
from models.exports.review.formula import Formula, total
from models.exports.review.sheets import MONEY, PERCENT, WHOLE


class Expenses:
    """Its terms are written once, and each specimen's share reads them."""

    def __init__(self, found: Comparisons, valuation: Valuation) -> None:
        basis = valuation.basis
        terms = {
            "share": ("As a share of benefits and equalisation", basis.expenses, PERCENT),
            "fixed": ("Fixed", basis.fixed_expenses, MONEY),
            "each": ("For each member", basis.expenses_per_member, MONEY),
            "members": ("Members", valuation.lives * bool(basis.fixed_expenses or basis.expenses_per_member), WHOLE),
        }
        self._given = {key: found.given("Expenses", *term) for key, term in terms.items() if term[1]}

    def of_scheme(self, owed: Formula) -> Formula | None:
        given, costs = self._given, self._loading(owed)
        costs += [given["fixed"]] if "fixed" in given else []
        costs += [given["each"] * given["members"]] if given.keys() >= {"each", "members"} else []
        return total(costs) if costs else None

    def of_member(self, owed: Formula) -> Formula | None:
        """Fixed expenses are shared equally."""
        given, costs = self._given, self._loading(owed)
        costs += [given["fixed"] / given.get("members", 1)] if "fixed" in given else []
        costs += [given["each"]] if "each" in given else []
        return total(costs) if costs else None

    def _loading(self, owed: Formula) -> list[Formula]:
        return [owed * self._given["share"]] if "share" in self._given else []
