"""What are the rate, the life expectancy and the annuities at chosen ages?"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from calc.arrays import Floats
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy, period_expectancy, survival, years_to_run
from calc.valuation.annuities import annuity
from calc.valuation.lives import wait_in_months
from calc.valuation.timing import TIMINGS
from models import formats
from models.analyses import Analysis
from models.analyses.settings.idle_sections import noting_idle
from models.engine.expectancy.life_expectancy import largest_group
from models.formats import plain_number, plain_percent
from models.result import Chart, Column, Note, Result, Series, Shown, Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.job import assumption_of
from models.scheme.library import Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.notation import in_words
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme
from models.scheme.sections.calculator import Calculator, read_ages

_ANNUITIES = {
    "annuity": "Annuity",
    "guaranteed": "Guaranteed",
    "deferred": "Deferred",
    "deferred_guaranteed": "Deferred and guaranteed",
    "second_annuity": "Second life alone",
    "joint": "Joint life",
    "last_survivor": "Last survivor",
    "reversionary": "Reversionary",
}


def year_of_use(assumption: Assumption) -> date | None:
    """The date that an ending such as `U, 2021` gives the calculator."""
    return date(assumption.use_year, 1, 1) if assumption.use == "U" and assumption.use_year else None


def filled_in(scheme: Scheme) -> Calculator:
    """The job's settings, with the scheme's own in place of those not given."""
    asked, basis = scheme.job.calculator or Calculator(), scheme.job.headline
    return asked.changed(
        mortality=asked.mortality or assumption_of(basis, largest_group(scheme, basis)),
        date=asked.date or (asked.mortality and year_of_use(asked.mortality)) or scheme.job.scheme.valuation_date,
        discount=basis.discount if asked.discount is None else asked.discount,
    )


@noting_idle("calculator")
def calculator(scheme: Scheme) -> Result:
    return factors(filled_in(scheme), scheme.library)


def factors(asked: Calculator, library: Library) -> Result:
    """`asked` must have its mortality, date and discount rate."""
    assert asked.mortality is not None and asked.date is not None
    first, time = mortality_for(asked.mortality, library), calendar_time(asked.date)
    second = mortality_for(asked.second_life, library) if asked.second_life else None
    ages = np.array(read_ages(asked.ages), dtype=float)
    whole = np.floor(ages).astype(np.int64)
    annuities = _annuities(asked, first, second, ages, time)
    held = [
        _ages("age", "Age", ages),
        (Column("q", "q", formats.PROBABILITY), first.q(whole, time - (ages - whole))),
        (Column("life_expectancy", "Life expectancy", formats.FACTOR, "years"), cohort_expectancy(first, ages, time)),
        (Column("period_life_expectancy", "By period", formats.FACTOR, "years"), period_expectancy(first, ages, time)),
    ]
    for key, values in annuities.items():
        if key == "second_annuity":
            held.append(_ages("second_age", "Second age", ages - asked.younger_by))
        held.append((Column(key, _ANNUITIES[key], formats.FACTOR), values))
    columns, data = [column for column, _ in held], {column.key: values for column, values in held}
    table = Table.of("factors", "Factors", columns, data, shown=Shown.TO_ACTUARY)
    tables = _on_one_life_and_two(table) if second else [table]
    in_order = Table("annuities_by_age", "Annuities by age", table.columns, table.frame.sort_values("age"))
    chart = Chart(in_order, "Value of 1 a year", tuple(map(Series, annuities)), shown=Shown.SCREEN)

    notes = [Note(text, shown=Shown.TO_ACTUARY) for text in _terms_in_words(asked, library)]
    young = first.below_table(ages) | (second.below_table(ages - asked.younger_by) if second else False)
    if young.any():
        count = formats.counted(int(young.sum()), "age is", "ages are")
        notes.append(Note(f"{count} below the table's first age, whose rate is used.", True, Shown.TO_ACTUARY))
    return Result("Factors", (*tables, chart) if len(ages) > 1 else tuple(tables), notes=tuple(notes))


def _on_one_life_and_two(table: Table) -> list[Table]:
    """All the columns together are too wide to read."""
    split = table.columns.index(table.column("second_age"))
    one = replace(table, name="one_life", columns=table.columns[:split], shown=Shown.SCREEN)
    two = replace(one, name="two_lives", title="On two lives", columns=(table.columns[0], *table.columns[split:]))
    return [replace(table, shown=Shown.JSON), one, two]


def _annuities(
    asked: Calculator, first: Mortality, second: Mortality | None, ages: Floats, time: float
) -> dict[str, Floats]:
    assert asked.discount is not None
    value = partial(annuity, rate=asked.discount, timing=TIMINGS[asked.timing], increase=asked.increase)
    second_ages = ages - asked.younger_by
    years = max(years_to_run(first, ages), years_to_run(second, second_ages) if second else 0)
    alive = survival(first, ages, time, years)
    found = {"annuity": value(alive)}
    if asked.guarantee:
        found["guaranteed"] = value(alive, guarantee=asked.guarantee)
    if asked.deferred_to is not None:
        wait = wait_in_months(ages, np.full(len(ages), asked.deferred_to))
        found["deferred"] = value(alive, wait=wait, revaluation=asked.revaluation)
        if asked.guarantee:
            found["deferred_guaranteed"] = value(
                alive, wait=wait, revaluation=asked.revaluation, guarantee=asked.guarantee
            )
    if second:
        other = survival(second, second_ages, time, years)
        found["second_annuity"] = value(other)
        found["joint"] = value(alive * other)
        found["last_survivor"] = value(alive + other - alive * other)
        found["reversionary"] = value((1 - alive) * other)
    return found


def _ages(key: str, label: str, ages: Floats) -> tuple[Column, Floats]:
    if (ages == np.floor(ages)).all():
        return Column(key, label, formats.WHOLE), ages.astype(np.int64)
    return Column(key, label, formats.TWO_PLACES), ages


def _terms_in_words(asked: Calculator, library: Library) -> Iterator[str]:
    assert asked.mortality is not None and asked.date is not None and asked.discount is not None
    yield in_words(asked.mortality, library)
    rising = f" rising by {plain_percent(asked.increase)} a year," if asked.increase else ""
    yield (
        f"At {formats.long_date(asked.date)}. Annuities are of 1 a year,{rising} paid"
        f" {TIMING_LABELS[asked.timing].lower()}, at {plain_percent(asked.discount)}."
    )
    if asked.guarantee:
        yield f"The guarantee is for {formats.counted(asked.guarantee, 'year')} from the start of payment."
    if asked.deferred_to is not None:
        growth = f"rises by {plain_percent(asked.revaluation)} a year" if asked.revaluation else "doesn't rise"
        age = plain_number(asked.deferred_to)
        yield f"A deferred annuity starts at {age}, or at once if older, and {growth} until then."
    if asked.second_life:
        yield f"The second life, who has the reversion: {in_words(asked.second_life, library)}"


ANALYSIS = Analysis(
    calculator,
    order=980,
    page="Calculator",
    rests_on_bases=False,
    applies=lambda scheme: scheme.job.calculator is not None,
)
