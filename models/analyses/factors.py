"""What are the rate, the life expectancy and the annuity at chosen ages?"""

from collections.abc import Sequence
from datetime import date

import numpy as np

from calc.dates import calendar_time
from calc.mortality.survival import cohort_expectancy, survival
from calc.valuation.annuities import annuity
from calc.valuation.timing import TIMINGS
from models import formats
from models.result import Column, Note, Result, Table
from models.scheme.assumption import Assumption
from models.scheme.basis import TIMING_LABELS
from models.scheme.notation import in_words
from models.scheme.rates import mortality_for


def factors(assumption: Assumption, ages: Sequence[float], on: date, discount: float, timing: str) -> Result:
    mortality, exact, time = mortality_for(assumption), np.array(ages, dtype=float), calendar_time(on)
    whole = np.floor(exact).astype(np.int64)
    all_whole = (whole == exact).all()
    data = {
        "age": whole if all_whole else exact,
        "q": mortality.q(whole, time - (exact - whole)),
        "life_expectancy": cohort_expectancy(mortality, exact, time),
        "annuity": annuity(survival(mortality, exact, time), discount, TIMINGS[timing]),
    }
    columns = [
        Column("age", "Age", formats.WHOLE if all_whole else formats.TWO_PLACES),
        Column("q", "q", formats.PROBABILITY),
        Column("life_expectancy", "Life expectancy", formats.FACTOR, "years"),
        Column("annuity", "Annuity", formats.FACTOR),
    ]
    paid = TIMING_LABELS[timing].lower()
    notes = [
        Note(in_words(assumption)),
        Note(
            f"At {formats.long_date(on)}. Annuities are of 1 a year, paid {paid}, at {formats.plain_percent(discount)}."
        ),
    ]
    if young := int(mortality.below_table(exact).sum()):
        notes.append(Note(f"{formats.counted(young, 'age is', 'ages are')} below the table's first age.", warning=True))
    return Result("Factors", (Table.of("factors", "Factors", columns, data),), notes=tuple(notes))
