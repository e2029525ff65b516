"""Makes each of a table's amounts pounds a year. One that gives no period of its own may share the pension's."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from calc.arrays import Flags, Floats
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.findings import Answer
from models.files.members.headings import SUMMABLE
from models.files.members.ledger import PART_LIKE, Ledger
from models.files.members.money import GMP, Kind, Money, exact_multiple, is_pension_at_leaving, parts_adding_to
from models.files.members.outside import Line
from models.files.members.pension_parts import added_up, as_sum
from models.files.members.period_words import PERIOD_OF, POUNDS_IN, units_in
from models.files.members.periods import for_a, to_pounds_a_year
from models.files.members.statements import Statement, statements_in
from models.files.members.vocabulary import says
from models.scheme.members import TIMES_A_YEAR_ENDING
from models.scheme.sections.reading import PERIODS

# A yearly GMP is seldom so small, in pounds and as a share of the rest of the pension.
_WEEKLY_GMP, _WEEKLY_SHARE = 200, 0.03


@dataclass(eq=False)
class Scaled:
    """The money `fields`, the `scales` that make them pounds a year, and the scale of every amount `by_letter`."""

    fields: dict[str, RawColumn] = field(default_factory=dict)
    scales: dict[str, Floats] = field(default_factory=dict)
    by_letter: dict[str, Floats] = field(default_factory=dict)


def scaled(ledger: Ledger, in_cells: Mapping[str, Floats], elements: RawColumn | None) -> Scaled:
    """`in_cells` has, by letter, the periods that were written beside the amounts."""
    matching, result = ledger.matching, Scaled()
    columns, count = matching.table.columns, len(ledger.standing)
    if salary := matching.column("salary"):
        result.scales["salary"] = _from_the_file(ledger, "salary", salary, ledger.reading.salary_period)
    letters = matching.pension_letters
    usual = _scale_pension(ledger, letters, result) if letters else np.ones(count)
    _scale_others(ledger, usual, result)
    for letter, times in in_cells.items():
        result.by_letter[letter] = np.where(np.isnan(times), result.by_letter.get(letter, 1.0), times)
        matching.log.say(f'"{columns[letter].heading}" was made yearly by the period written beside each amount.')
    if elements is not None and len(letters) == 1:
        own = np.array([ledger.own_times(text) for text in elements.texts.tolist()])[elements.codes]
        result.by_letter[letters[0]] = np.where(own > 0, own, result.by_letter[letters[0]])
    if letter := matching.letters.get("lump_sum", ""):
        result.by_letter[letter] = _units_of_lump_sum(ledger, columns[letter].heading, usual)
    for name in ("salary", *SUMMABLE, "spouse_pension_in_payment", "lump_sum"):
        if parts := matching.parts.get(name):
            total = added_up(
                as_sum(map(matching.key, parts)), [(columns[each], result.by_letter[each]) for each in parts]
            )
            result.fields[name], result.scales[name] = total, np.ones(count)
        elif (letter := matching.letters.get(name, "")) in result.by_letter:
            result.fields[name], result.scales[name] = columns[letter], result.by_letter[letter]
    return result


def fill_nil_pensions(ledger: Ledger, result: Scaled) -> None:
    """From the columns that hold the pensions of other kinds of member."""
    matching = ledger.matching
    if not matching.more_pensions:
        return
    first, own = result.fields["pension"], parse_amounts(result.fields["pension"])
    is_nil, parts = own.blank | (own.values == 0), []
    for letter in matching.more_pensions:
        column = matching.table.columns[letter]
        rows = is_nil & column.filled
        if (ledger.money[letter].kind is Kind.WHOLE or is_pension_at_leaving(column.heading)) and rows.any():
            result.by_letter[letter] = np.ones(len(rows))
            result.by_letter[letter][rows] = _from_the_file(
                ledger, "pension", column, ledger.reading.pension_period, rows
            )
        parts.append((column, result.by_letter[letter]))
    other = added_up(first.heading, parts)
    rows = is_nil & other.filled
    result.fields["pension"] = RawColumn.of(first.heading, np.where(rows, other.cells, first.cells))
    result.scales["pension"] = np.where(rows, 1.0, result.scales["pension"])


def _from_the_file(
    ledger: Ledger,
    name: str,
    column: RawColumn,
    chosen: str | None,
    rows: Flags | None = None,
    also_said: list[Statement] | None = None,
) -> Floats:
    matching = ledger.matching

    def cut(each: RawColumn) -> RawColumn:
        return each if rows is None else each.only(rows)

    frequency = matching.column("amount_frequency") if name == "pension" else None
    return to_pounds_a_year(
        name,
        cut(column),
        chosen,
        map(cut, matching.spare.values()),
        (),
        matching.log,
        reading=ledger.reading,
        standing=ledger.standing if rows is None else ledger.standing[rows],
        sheet=matching.table.sheet.name,
        frequency=frequency and cut(frequency),
        said=ledger.said + (also_said or []),
    )


def _scale_pension(ledger: Ledger, letters: list[str], result: Scaled) -> Floats:
    """Returns the scale that other amounts may share."""
    parts, chosen = [ledger.money[letter] for letter in letters], ledger.reading.pension_period
    if len(parts) == 1:
        chosen = chosen or _implied_period(ledger, parts[0])
        result.by_letter[letters[0]] = _from_the_file(ledger, "pension", ledger.column(parts[0]), chosen)
        return result.by_letter[letters[0]]
    plain = [each for each in parts if not ledger.own_times(each.heading)]
    if not plain:
        return np.ones(len(ledger.standing))
    # A weekly GMP says nothing of the other parts, but a monthly part does.
    beside = [
        Line(f"per {PERIOD_OF[times]}", f'"{each.heading}"')
        for each in parts
        if (times := ledger.own_times(each.heading)) > 1 and not says(each.heading, GMP)
    ]
    whole = added_up(as_sum(each.heading for each in plain), [(ledger.column(each), 1.0) for each in plain])
    usual = _from_the_file(ledger, "pension", whole, chosen, also_said=statements_in(beside, ()))
    result.by_letter |= {each.letter: usual for each in plain}
    rest = np.sum([each.amounts for each in parts if not says(each.heading, GMP)], axis=0) * usual[ledger.rows]
    for gmp in (each for each in plain if says(each.heading, GMP) and (usual == 1).all() and not chosen):
        held = gmp.amounts > 0
        if held.sum() > 2 and gmp.amounts.max() < _WEEKLY_GMP and gmp.amounts.sum() < _WEEKLY_SHARE * rest[held].sum():
            answers = (
                Answer(PERIODS[each], reading={"periods": {**ledger.reading.periods, gmp.heading: each}})
                for each in ("week", "year")
            )
            problem = f'"{gmp.heading}" is so small that it may be weekly. What is each amount for?'
            ledger.matching.offer("pension", gmp.letter, problem, *answers)
    return usual


def _implied_period(ledger: Ledger, pension: Money) -> str | None:
    """From its parts' headings, or that of a column with the same pensions for another period."""
    if pension.heading == "pension" or ledger.own_times(pension.heading, stated=False):
        return None
    parts = ledger.parts_of(pension, ledger.others)
    found = {ledger.own_times(each.heading) for each in parts}
    if len(found) != 1 or not parts_adding_to(pension.amounts, [each.amounts for each in parts]):
        wholes = [each for each in ledger.others if each.kind is Kind.WHOLE]
        found = {
            round(ledger.own_times(each.heading) * exact_multiple(each.amounts, pension.amounts)) for each in wholes
        }
    return next((PERIOD_OF[times] for times in sorted(found) if times in PERIOD_OF), None)


def _scale_others(ledger: Ledger, usual: Floats, result: Scaled) -> None:
    matching, log = ledger.matching, ledger.matching.log
    pension = np.sum([ledger.money[letter].amounts for letter in matching.pension_letters], axis=0)
    weekly = _weekly_by_sums(ledger, pension * usual[ledger.rows], usual) if matching.pension_letters else []
    written = {column.heading: column for column in matching.table.columns.values()}
    for letter, money in ledger.money.items():
        if letter in result.by_letter or letter == matching.letters.get("lump_sum"):
            continue
        if letter in matching.more_pensions and is_pension_at_leaving(money.heading):
            result.by_letter[letter] = np.ones(len(usual))  # it is judged on its own rows
            continue
        is_regular = (
            money.kind not in (Kind.OTHER, Kind.LUMP_SUM)
            or says(money.heading, "arrears")
            or letter in matching.letters.values()
        )
        times, units = ledger.own_times(money.heading) or 52 * (money in weekly), units_in(money.heading)
        pounds = POUNDS_IN[units or (ledger.reading.units if times else None) or "pounds"]
        scale = np.full(len(usual), (times or 1) * pounds)
        if kept := written.get(money.heading + TIMES_A_YEAR_ENDING):
            scale = np.nan_to_num(parse_amounts(kept).values, nan=1)
            log.used[kept.heading] = "Makes a further column's amounts yearly"
        elif times > 1:
            log.say(f'"{money.heading}" was read as amounts {for_a(times)}, and multiplied by {times}.')
        elif not times and not units and is_regular and (usual != 1).any() and _is_in_step(money, pension):
            scale = usual
            log.say(f'"{money.heading}" gives no period, and was made pounds a year in the same way as the pension.')
        result.by_letter[letter] = scale


def _units_of_lump_sum(ledger: Ledger, heading: str, usual: Floats) -> Floats:
    """It has no period, but shares any units that the whole file has."""
    if units := units_in(heading) or ledger.reading.units:
        return np.full(len(usual), POUNDS_IN[units])
    if any(units_in(ledger.money[letter].heading) for letter in ledger.matching.pension_letters):
        return np.ones(len(usual))
    # No period alone multiplies a pension by so much, or by less than one.
    thousands, pence = POUNDS_IN["thousands"], POUNDS_IN["pence"]
    return np.select([usual >= thousands, usual < 1], [thousands, pence], 1.0)


def _is_in_step(money: Money, pension: Floats) -> bool:
    """A part for a year would be more than the whole for a month."""
    both = (money.amounts > 0) & (pension > 0)
    return not both.any() or bool((money.amounts[both] <= 1.5 * pension[both]).mean() > 0.8)


def _weekly_by_sums(ledger: Ledger, pension: Floats, usual: Floats) -> list[Money]:
    """The GMPs that make up the pension with the other parts, but only when multiplied by 52."""
    parts = [each for each in ledger.others if each.kind in PART_LIKE]
    gmps = [each for each in parts if says(each.heading, GMP) and not ledger.own_times(each.heading)]

    def yearly(part: Money) -> Floats:
        return part.amounts * (52 if part in gmps else ledger.own_times(part.heading) or usual[ledger.rows])

    places = parts_adding_to(pension, list(map(yearly, parts))) if gmps else ()
    return [parts[place] for place in places if parts[place] in gmps]
