"""What rates does one group's assumption give, beside those of the comparison basis?"""

import numpy as np

from calc.arrays import Floats
from calc.dates import calendar_time
from models import formats
from models.engine.expectancy.life_expectancy import counterpart, now_and_later
from models.result import Chart, Column, Figure, Mark, Result, Series, Table
from models.scheme.scheme import Scheme

AGES = np.arange(50, 106)


def mortality_rates(scheme: Scheme, basis_name: str, group: str) -> Result:
    job, on = scheme.job, scheme.job.scheme.valuation_date
    basis = job.basis(basis_name)
    mortality = scheme.mortality(basis, group)
    rates = {"own": mortality.q(AGES, calendar_time(on))}
    columns = [Column("age", "Age", formats.WHOLE), Column("own", f"{basis.name}: {group}", formats.PROBABILITY)]
    series, details = [Series("own")], ["", ""]
    ratio: list[Chart] = []

    other = job.comparison if basis is job.headline else job.headline
    if other is not None:
        other_group = counterpart(scheme, basis, group, other)
        against = scheme.mortality(other, other_group)
        rates["other"] = against.q(AGES, calendar_time(on))
        columns.append(Column("other", f"{other.name}: {other_group}", formats.PROBABILITY))
        series.append(Series("other", Mark.DASHED))
        details = [f'{years:.2f} on the basis "{other.name}"' for years in now_and_later(against, on)]
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = [_ratio_chart(columns, rates["own"] / rates["other"], other.name)]

    table = Table.of(
        "q_by_age", f"Chance of dying within a year (q), at {formats.long_date(on)}", columns, {"age": AGES, **rates}
    )
    labels = ("Life expectancy, aged 65 now", "Aged 65 in twenty years")
    figures = tuple(
        Figure(label, years, formats.TWO_PLACES, "years", detail)
        for label, years, detail in zip(labels, now_and_later(mortality, on), details, strict=True)
    )
    return Result(group, (Chart(table, "q (log scale)", tuple(series), log_scale=True), *ratio), figures)


def _ratio_chart(columns: list[Column], ratio: Floats, other: str) -> Chart:
    own = Column("ratio", columns[1].label, formats.PERCENT)
    same = Column("same", columns[2].label, formats.PERCENT)
    data = {"age": AGES, "ratio": ratio, "same": 1.0}
    table = Table.of("q_ratio", f'As a share of q on the basis "{other}"', [columns[0], own, same], data)
    return Chart(table, "Ratio of q", (Series("ratio"), Series("same", Mark.DASHED)))
