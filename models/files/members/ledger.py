"""A sample of a table's rows, with all their amounts side by side."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from calc.arrays import Flags, Floats, Ints
from models.files.members import content
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.headings import MONEY_FIELDS
from models.files.members.matching import Matching
from models.files.members.money import (
    GMP,
    Kind,
    Money,
    amounts_on,
    exact_multiple,
    is_money,
    is_total,
    kind_of,
    may_be_money,
    parts_adding_to,
    rows_to_judge,
)
from models.files.members.period_words import POUNDS_IN, TIMES_A_YEAR, periods_in, units_in
from models.files.members.periods import chosen_periods
from models.files.members.statements import Statement, statements_in
from models.files.members.vocabulary import says
from models.scheme.sections.reading import Reading
from models.scheme.service_periods import GMP as GMP_PERIODS
from models.scheme.service_periods import periods_named

PART_LIKE = (Kind.PART, Kind.ADDED, Kind.WHOLE, Kind.UNKNOWN)


class Ledger:
    """`money` is by letter. `standing` has the status of every row of the table, and `ended` those that it ends."""

    def __init__(
        self, matching: Matching, reading: Reading, standing: Ints, ended: Flags, labels: Iterable[str]
    ) -> None:
        self.matching, self.reading, self.standing, self._ended = matching, reading, standing, ended
        columns, letters = matching.table.columns, matching.letters
        taken = {letters[field] for field in MONEY_FIELDS if field in letters and field != "salary"}
        taken |= {*matching.more_pensions, *(letter for parts in matching.parts.values() for letter in parts)}
        spare = {letter for letter, each in matching.spare.items() if may_be_money(each)} - taken
        held = {letter: column for letter, column in columns.items() if letter in taken | spare}
        self.rows, self.weights = rows_to_judge(list(held.values()) if len(held) > 1 else [], len(standing))
        amounts = {letter: amounts_on(column, self.rows) for letter, column in held.items()}
        if "pension_element" in letters and "pension" in letters:
            # Other amounts are the member's, and so stand against all the member's elements.
            member = (matching.column("id") or columns[letters["date_of_birth"]]).codes
            written = np.nan_to_num(parse_amounts(columns[letters["pension"]]).values)
            amounts[letters["pension"]] = np.bincount(member, written).astype(float)[member[self.rows]]
        self.money = {
            letter: Money(letter, column.heading, kind_of(column.heading), amounts[letter])
            for letter, column in held.items()
            if letter in taken
            or is_money(column, amounts[letter])
            or (matching.is_named(letter) and amounts[letter].any())
        }
        self._labels = list(labels)

    @property
    def others(self) -> list[Money]:
        """The money that is no field, nor part of one."""
        parts = {letter for each in self.matching.parts.values() for letter in each}
        return [each for letter, each in self.money.items() if letter in self.matching.spare and letter not in parts]

    @cached_property
    def said(self) -> list[Statement]:
        pension = {self.matching.letters.get("pension"), *self.matching.more_pensions}
        headings = [each.heading for letter, each in self.money.items() if letter not in pension]
        return statements_in(self.matching.table.outside, [*headings, *self._labels])

    @cached_property
    def living(self) -> Flags:
        """Of the rows judged."""
        dates = (self.matching.column(field) for field in ("date_of_death", "exit_date", "ceased_date"))
        return ~self._ended[self.rows] & np.all(
            [np.isnan(content.rough_years(each, self.rows)) for each in dates], axis=0
        )

    def own_times(self, heading: str, *, stated: bool = True) -> int:
        """How many of its amounts make a year, if the user, the heading or a line that names it says. Or else nil."""
        periods = periods_in(heading) or [
            each.periods[0] for each in (self.said if stated else ()) if each.firm and heading in each.columns
        ]
        own = TIMES_A_YEAR[periods[0]] if len(set(periods)) == 1 else 0
        return chosen_periods(self.reading).get(heading.casefold(), own)

    def as_headed(self, money: Money) -> Floats:
        """In pounds a year, going by the heading alone."""
        pounds = POUNDS_IN[units_in(money.heading) or "pounds"]
        return money.amounts * pounds * (self.own_times(money.heading, stated=False) or 1)

    def parts_of(self, total: Money, among: Iterable[Money]) -> list[Money]:
        parts = [each for each in among if each is not total and each.kind in PART_LIKE]
        places = parts_adding_to(self.as_headed(total), [self.as_headed(each) for each in parts])
        return [parts[place] for place in places or parts_adding_to(total.amounts, [each.amounts for each in parts])]

    def without_subtotals(self, parts: list[Money]) -> list[Money]:
        """One part may equal two others by chance, so its heading must agree.

        A whole GMP that is only partly split stays, and its part goes.
        """

        def is_subtotal(money: Money) -> bool:
            own = self.parts_of(money, parts)
            return bool(own) and (is_total(money.heading) or all(says(each.heading, GMP) for each in (money, *own)))

        def is_within(part: Money, whole: Money) -> bool:
            inner, outer = (set(periods_named(each.heading) or ()) for each in (part, whole))
            if not (inner and inner < outer and says(part.heading, GMP) and says(whole.heading, GMP)):
                return False
            is_smaller = (self.as_headed(part) <= self.as_headed(whole) + 1).all()
            return outer == set(GMP_PERIODS) and bool(is_smaller)

        kept = [each for each in parts if not is_subtotal(each)]
        return [each for each in kept if not any(is_within(each, other) for other in kept)]

    def is_same_pension(self, money: Money, pension: Floats, heading: str) -> float:
        """The factor, if it is the `pension` under that `heading` for another period. A part may be a quarter."""
        factor = exact_multiple(money.amounts, pension)
        is_headed = bool(periods_in(money.heading)) and periods_in(money.heading) != periods_in(heading)
        return factor * (money.kind in (Kind.WHOLE, Kind.UNKNOWN) and (is_headed or factor not in (4, 0.25)))

    def column(self, money: Money) -> RawColumn:
        return self.matching.table.columns[money.letter]

    def total(self, amounts: Floats) -> float:
        """Roughly, over the living members of the whole table."""
        return float((amounts * self.living) @ self.weights)
