"""A specimen member's sheet: their terms, their chances and each tranche's workings."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE, Service, Terms
from calc.valuation.model_points import Points
from calc.valuation.projection import BenefitProjection
from models.analyses.valuation.benefit_names import benefit_names
from models.engine.valuation.parts import Part
from models.exports.review.formula import MAX, Formula, Term
from models.exports.review.money import Money
from models.exports.review.mortality import TIME
from models.exports.review.revaluation import Revalued, revaluation
from models.exports.review.service import Chances, Decrements
from models.exports.review.sheets import FINE, FIRST_ROW, MONEY, PERCENT, WHOLE, Book, Columns, Sheet
from models.exports.review.specimens import Specimen
from models.exports.review.tables import Tables
from models.exports.review.tranche import TrancheWorkings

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


def rebuild_member(
    book: Book, specimen: Specimen, tables: Tables, money: Money, accrued: Formula | None
) -> dict[str, list[Formula]]:
    """The values of each benefit. `accrued` is the formula for the pension, where a design gives it."""
    parts, rates = specimen.valuation.parts, tables.by_group
    serves = any(terms.service for _, terms in parts)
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
            if serves or BENEFITS[key].shape not in (Shape.ILL_HEALTH_PENSION, Shape.SUM_ON_ILL_HEALTH_RETIREMENT)
        }
    )
    table = Columns(sheet, _TERMS_ROW + len(rows) + 2)
    k = table.add("Year k", range(years + 1), WHOLE)
    age = sheet.fact(FIRST_ROW + 1, "Exact age", first.age[0], TIME)
    alive, spouse = rates[specimen.group].survival(table, "Member", age, time, years), []
    outlook = _Outlook(table, tables, specimen, k[:-1], age, time, alive)
    if has_spouse and specimen.spouse_group:
        age = sheet.fact(FIRST_ROW + 2, "Spouse's exact age", first.spouse_age[0], TIME)
        spouse = rates[specimen.spouse_group].survival(table, "Spouse", age, time, years)
    tranches = [
        (_name_of(part) + ", for each £1" * place, lives, terms, part, bool(place))
        for part, terms in parts
        for place, lives in enumerate(part.lives.as_multiples())
        if lives.amounts or not accrued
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
        if accrued and not (in_pounds or part.is_step_up) and held["pension"]:
            share = held["pension"] / accrued.value  # compensation splits a pension by whether it rises
            given["pension"] = sheet.put(
                *places["pension"], accrued if math.isclose(share, 1) else accrued * share, MONEY
            )
        chances, decrements = outlook.of(given["wait_months"], terms)
        for benefit, formula in TrancheWorkings(money, name, given, lives, terms, chances, decrements, spouse).values():
            values.setdefault(benefit, []).append(formula)
    return values


class _Outlook:
    """Tranches that start together and have the same decrements share their columns of chances."""

    def __init__(
        self,
        table: Columns,
        tables: Tables,
        specimen: Specimen,
        k: list[Formula],
        age: Formula,
        time: Formula,
        alive: list[Formula],
    ) -> None:
        self._table, self._k, self._age, self._alive = table, k, age, alive
        self._known: dict[tuple[float, Service | None], tuple[Chances, Decrements | None]] = {}

        def survival(key: str, who: str, years: int) -> list[Formula]:
            return tables.apart(key, specimen.sex).survival(table, who, age, time, years)

        parts = specimen.valuation.parts
        self._early = self._ill = None
        if any(terms.before_retirement for _, terms in parts):
            years = max(math.ceil(part.lives.wait_months[0] / 12) for part, _ in parts)
            self._early = survival("mortality_before_retirement", "Before retirement", years)
        if any(
            terms.service and terms.service.ill_health_mortality and any(terms.service.ill_health) for _, terms in parts
        ):
            self._ill = survival("ill_health_mortality", "In ill health", len(k))

    def of(self, wait_months: Formula, terms: Terms) -> tuple[Chances, Decrements | None]:
        service = replace(terms.service, leaver_growth=0.0) if terms.service and wait_months.value else None
        if (key := (wait_months.value, service)) not in self._known:
            chances = Chances(self._table, self._k, wait_months / 12, self._alive, self._early)
            self._known[key] = chances, Decrements(chances, service, self._age.value, self._ill) if service else None
        return self._known[key]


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
