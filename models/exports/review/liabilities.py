"""A specimen member's liability, projected year by year and tranche by tranche."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import assert_never

import numpy as np

from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE, Lives, Terms
from calc.valuation.model_points import Points
from calc.valuation.projection import BenefitProjection
from models.analyses.valuation.benefit_names import benefit_names
from models.engine.valuation.parts import Part
from models.exports.review.checks import Comparisons
from models.exports.review.formula import MAX, MIN, SUM, Formula, Term, constant, total
from models.exports.review.money import Money
from models.exports.review.mortality import TIME, Rates
from models.exports.review.revaluation import Revalued, revaluation
from models.exports.review.sheets import FINE, FIRST_ROW, MONEY, PERCENT, WHOLE, Book, Columns, Sheet, span
from models.exports.review.specimens import PENSION, Specimen, left_out, specimens
from models.scheme.scheme import Scheme

# By their names in Lives.
_TERMS = {
    "pension": ("Pension (£ a year)", MONEY),
    "wait_months": ("Months until it starts", WHOLE),
    "guarantee_months": ("Months guaranteed", WHOLE),
    "stop_months": ("Months until it ends", f'[={FOR_LIFE}]"For life";0'),
}
# These have a row only where the specimen has other than the usual figure.
_RARER_TERMS = {
    "own_growth": ("Own yearly growth until it starts", PERCENT, 0),
    "uplift": ("Uplift, for the dates of revaluation and increases", FINE, 1),
}
_TERMS_ROW = FIRST_ROW + 4


def rebuild_liabilities(book: Book, scheme: Scheme, rates: dict[str, Rates], money: Money) -> Comparisons:
    invented = list(specimens(scheme))
    at_leaving = any(each.alone and each.alone.members.at_leaving.any() for each in invented)
    about = (
        f'Invented members on the basis "{scheme.job.headline.name}", in pounds. Each has £{PENSION:,} a year, split'
        f" equally between any tranches, and a Member sheet of workings."
        f"{' For the deferred, that is the amount at leaving.' * at_leaving} {left_out(scheme, invented)}"
    )
    found = Comparisons(book, "Specimens", about.strip())
    for specimen in invented:
        values, program = _member(book, specimen, rates, money), specimen.valuation.by_benefit
        cells = [
            found.add(specimen.name, names.one, total(values.get(key, [])), program.get(key, 0.0), MONEY)
            for key, names in benefit_names().items()
            if key in values or key in program
        ]
        found.add(specimen.name, "Liability", total(cells), specimen.valuation.benefits, MONEY)
    return found


def _member(book: Book, specimen: Specimen, rates: dict[str, Rates], money: Money) -> dict[str, list[Formula]]:
    parts = specimen.valuation.parts
    has_spouse = any(part.has_spouses for part, _ in parts)
    about = (
        f'Invented, in the group "{specimen.group}"'
        + (f', with a spouse in "{specimen.spouse_group}"' if has_spouse else "")
        + ". The terms below are the program's reading of the benefits. Values are in pounds at the valuation date."
        + " Amounts before retirement allow for the separate discount rate." * bool(money.before_retirement)
    )
    sheet = Sheet(book, book.numbered("Member"), specimen.name, about)
    first, years = (
        parts[0][0].lives,
        max(BenefitProjection(Points.of(part.lives), terms).years for part, terms in parts),
    )
    time = sheet.fact(FIRST_ROW, "Valuation date, in years", parts[0][1].time, TIME)
    rarer = {
        key: (label, shown)
        for key, (label, shown, usual) in _RARER_TERMS.items()
        if any(np.any(getattr(part.lives, key) != usual) for part, _ in parts)
    }
    rows = (
        _TERMS
        | rarer
        | {
            key: (names.size, MONEY if BENEFITS[key].in_pounds else FINE)
            for key, names in benefit_names().items()
            if BENEFITS[key].shape not in (Shape.ILL_HEALTH_PENSION, Shape.SUM_ON_ILL_HEALTH_RETIREMENT)
        }
    )
    table = Columns(sheet, _TERMS_ROW + len(rows) + 2)
    k = table.add("Year k", range(years + 1), WHOLE)
    age = sheet.fact(FIRST_ROW + 1, "Exact age", first.age[0], TIME)
    alive, spouse = rates[specimen.group].survival(table, "Member", age, time, years), []
    if has_spouse and specimen.spouse_group:
        age = sheet.fact(FIRST_ROW + 2, "Spouse's exact age", first.spouse_age[0], TIME)
        spouse = rates[specimen.spouse_group].survival(table, "Spouse", age, time, years)
    tranches = [
        (_name_of(part) + ", for each £1" * place, lives, terms, part, bool(place))
        for part, terms in parts
        for place, lives in enumerate(part.lives.as_multiples())
    ]
    sheet.headings(_TERMS_ROW, ["Tranche", "", "", *(name for name, *_ in tranches)], words=3)
    for row, (label, _) in enumerate(rows.values(), _TERMS_ROW + 1):
        sheet.label(row, 1, label, across=3)
    values: dict[str, list[Formula]] = {}
    revalued, started = revaluation(book, specimen), dict[str, tuple[dict[str, Formula], Terms]]()
    for column, (name, lives, terms, part, in_pounds) in enumerate(tranches, 4):
        plain = replace(lives, uplift=1.0)
        held = {key: float(np.ravel(plain.factor(key) if key in BENEFITS else getattr(lives, key))[0]) for key in rows}
        places = {key: (row, column) for row, key in enumerate(rows, _TERMS_ROW + 1)}
        given = {key: sheet.put(*places[key], held[key], shown) for key, (_, shown) in rows.items()}
        main = started.setdefault(part.tranche.name, (given, terms))
        if part.tranche in revalued:
            for key, term in _from_leaving(revalued[part.tranche], part, in_pounds, given, main, money):
                if key in rows:
                    given[key] = sheet.put(*places[key], term, rows[key][1])
        for benefit, formula in _Tranche(table, money, name, given, k[:-1], alive, spouse).values(lives, terms):
            values.setdefault(benefit, []).append(formula)
    return values


def _name_of(part: Part) -> str:
    return part.tranche.name + ", step-up" * part.is_step_up + ", without increases" * part.is_level


def _from_leaving(
    revalued: Revalued,
    part: Part,
    in_pounds: bool,
    given: dict[str, Formula],
    main: tuple[dict[str, Formula], Terms],
    money: Money,
) -> Iterator[tuple[str, Term]]:
    """The terms that follow from the Revaluation sheet. `main` is the column of the tranche's own pension."""
    (first, terms), name = main, part.tranche.name
    wait = first["wait_months"] / 12
    if part.is_step_up:
        assert revalued.by_gmp_age is not None
        increase = money.path(Index.of(terms.increase), f"{name}: in payment")
        risen = increase.at(given["wait_months"] / 12) / increase.at(wait)
        yield "pension", revalued.pension * MAX(0, revalued.by_gmp_age - revalued.by_retirement * first["own"] * risen)
        return
    if not in_pounds:
        yield "pension", revalued.pension
    elif revalued.to_date:
        sums = [key for key in given if key in BENEFITS and BENEFITS[key].grows_in_pounds and given[key].value]
        yield from ((key, given[key].value / revalued.to_date.value * revalued.to_date) for key in sums)
    grown = money.path(Index.of(terms.growth), f"{name}: until retirement").at(wait)
    if revalued.own_growth and "own_growth" in given and given["own_growth"].value:
        yield "own_growth", revalued.own_growth
        grown = grown * (1 + given["own_growth"]) ** wait
    yield "uplift", revalued.by_retirement / grown


@dataclass(frozen=True)
class _Tranche:
    table: Columns
    money: Money
    name: str
    given: dict[str, Formula]
    k: list[Formula]
    alive: list[Formula]
    spouse_alive: list[Formula]

    def values(self, lives: Lives, terms: Terms) -> Iterator[tuple[str, Formula]]:
        money, given, alive, years = self.money, self.given, self.alive, range(len(self.k))
        start, guaranteed, stop = (int(given[f"{key}_months"].value) for key in ("wait", "guarantee", "stop"))
        wait = given["wait_months"] / 12
        increase = money.path(Index.of(terms.increase), f"{self.name}: in payment")
        risen = [increase.levels[k] / increase.at(wait) if 12 * k > start else constant(1) for k in years]
        amounts = self.table.add(f"{self.name}: amount A(k)", self._amounts(terms, wait, risen), MONEY)
        opening, closing = ([a * s for a, s in zip(amounts, ends, strict=False)] for ends in (alive, alive[1:]))
        ceasing = [amounts[k] * (alive[k] - alive[k + 1]) for k in years]
        year = min(start // 12, years[-1])
        through = MIN(1, wait - year)
        at_start = opening[year] * (1 - through) + closing[year] * through if start else opening[0]

        waiting = [MAX(0, MIN(1, wait - k)) for k in self.k]

        def worth(key: str) -> Iterator[Formula]:
            match shape := BENEFITS[key].shape:
                case Shape.PENSION:
                    paid = [money.value(k, opening[k], closing[k], start, stop) for k in years]
                    yield given[key] * self._sum("Value of own pension", paid)
                    if guaranteed:
                        ends = min(stop, start + guaranteed)
                        certain = enumerate(at_start * each for each in risen[: ends // 12 + 1])
                        paid = [
                            money.value(k, each - opening[k], each - closing[k], start, ends) for k, each in certain
                        ]
                        yield given[key] * self._sum("Value of guarantee", paid)
                case Shape.ILL_HEALTH_PENSION | Shape.SUM_ON_ILL_HEALTH_RETIREMENT:
                    pass  # specimens have no decrements, as `left_out` says
                case Shape.SPOUSES_PENSION:
                    yield given[key] * self._spouse(self._weighted(ceasing, lives, terms), increase.rates)
                case Shape.SUM_AT_RETIREMENT:
                    yield given[key] * at_start / money.interest.at(wait)
                case Shape.SUM_ON_DEATH_BEFORE_RETIREMENT:
                    sums = [ceasing[k] * waiting[k] for k in years]
                    yield given[key] * self._on_death("Value of death before retiring", sums)
                case Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT:
                    sums = [(alive[k] - alive[k + 1]) * (1 - waiting[k]) * given[key] for k in years]
                    yield self._on_death(f"Value of {benefit_names()[key].one.lower()}", sums)
                case _:
                    assert_never(shape)

        return ((key, formula) for key in lives.amounts for formula in worth(key))

    def _amounts(self, terms: Terms, wait: Formula, risen: list[Formula]) -> Iterator[Formula]:
        pension, money = self.given["pension"], self.money
        if "uplift" in self.given:
            pension = pension * self.given["uplift"]
        if not wait.value:
            yield from (pension * each for each in risen)
            return
        growth = money.path(Index.of(terms.growth), f"{self.name}: until retirement")
        for k, each in zip(self.k, risen, strict=True):
            until = k if k.value + 1 <= wait.value else wait
            amount = pension * growth.at(until) * each
            if "own_growth" in self.given:
                amount = amount * (1 + self.given["own_growth"]) ** until
            if money.before_retirement:
                amount = amount * money.interest.at(until) / (1 + money.before_retirement) ** until
            yield amount

    def _weighted(self, ceasing: list[Formula], lives: Lives, terms: Terms) -> list[Formula]:
        """Where the proportion married has yet to apply, the spouse is known to be alive when it does."""
        if not (months := int(np.sum(lives.married_months))):
            return ceasing
        times, alive = np.minimum(np.arange(0.5, len(ceasing)), months / 12), self.spouse_alive
        then = self.table.add("Years until married", times.tolist(), FINE)
        shares = terms.marriage.relative(lives.age + times, lives.sex).tolist()
        married = self.table.add("Married then, over the highest", shares, FINE)
        living = [alive[k] + (alive[k + 1] - alive[k]) * (t - k) for t in then for k in [int(t.value)]]
        weights = [share / each if each.value > 0 else constant(0) for share, each in zip(married, living, strict=True)]
        return [a * b for a, b in zip(ceasing, self.table.add("Weight of a death", weights, FINE), strict=True)]

    def _spouse(self, ceasing: list[Formula], rises: list[Formula]) -> Formula:
        def carried(last: Formula, k: int) -> Formula:
            return last * (1 + rises[k - 1])

        ceased = self.table.running(
            "Ceased W(k)", ceasing[0], lambda last, k: carried(last, k) + ceasing[k], len(ceasing), MONEY
        )
        alive = self.spouse_alive
        opening = [constant(0), *(carried(last, k) * alive[k] for k, last in enumerate(ceased[:-1], 1))]
        paid = [self.money.value(k, opening[k], each * alive[k + 1]) for k, each in enumerate(ceased)]
        return self._sum("Value to a spouse, in full", paid)

    def _on_death(self, heading: str, sums: list[Formula]) -> Formula:
        return self._sum(
            heading, [each / self.money.interest.at(k + 0.5) for k, each in zip(self.k, sums, strict=True)]
        )

    def _sum(self, heading: str, values: list[Formula]) -> Formula:
        return SUM(span(self.table.add(heading, values, MONEY)))
