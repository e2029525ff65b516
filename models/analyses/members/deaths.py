"""Between which dates are the deaths all there?"""

import numpy as np
import pandas as pd

from models import formats
from models.analyses import Analysis
from models.analyses.study.study_notes import study_date_notes
from models.engine.experience.usable_dates import UsableDates, usable_dates
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

TITLE = "Deaths recorded"
_COLUMNS = (
    Column("exposure", "Time at risk", formats.COUNT, "years"),
    Column("deaths", "Deaths", formats.COUNT),
    Column("expected", "Expected from the lives at risk", formats.ONE_PLACE),
)
_SERIES = (Series("deaths", Mark.BARS), Series("expected", Mark.LINE))
_METHOD = (
    "Expected deaths follow the number and ages of the pensioners and dependants at risk, at the scheme's own level"
    " between the usable dates, not on any basis. The dates are suggestions: a small shortfall can't be told from"
    " chance, so ask the administrator how far back deaths are kept, and how late they are reported."
)


def deaths(scheme: Scheme) -> Result:
    members, valuation_date, study = scheme.members, scheme.job.scheme.valuation_date, scheme.job.study
    usable = usable_dates(members, valuation_date)
    if usable is None:
        need = "No pensioner or dependant has a date of death by the valuation date, so there are no deaths to check."
        return Result(TITLE, notes=(Note(need, shown=Shown.SCREEN),))
    fall_off = "Fewer deaths are recorded after this" if usable.latest < valuation_date else "No clear fall-off is seen"
    figures = (
        Figure("Earliest usable date", usable.earliest, formats.DATE, detail="Few or no deaths are recorded earlier"),
        Figure("Latest usable date", usable.latest, formats.DATE, detail=fall_off),
    )
    # The experience study carries these to the exports.
    cautions = study_date_notes(members, valuation_date, study) if study else []
    notes = (*(Note(note.text, note.warning, Shown.SCREEN) for note in cautions), Note(_METHOD, shown=Shown.TO_READERS))
    return Result(TITLE, _blocks(usable), figures, notes)


def _blocks(usable: UsableDates) -> tuple[Block, ...]:
    months, starts = usable.months, usable.months.edges[:-1]
    sums = pd.DataFrame({"exposure": months.years, "deaths": months.deaths.astype(int), "expected": usable.expected})
    columns = (Column("month", "Month"), *_COLUMNS)
    title = "Deaths by month"
    named = sums.assign(month=pd.DatetimeIndex(starts).strftime("%b %Y"))
    in_order = sums.assign(month=np.datetime_as_string(starts, "M"))
    yearly = sums.groupby(np.datetime_as_string(starts, "Y")).sum().reset_index(names="year")
    by_year = Table("deaths_by_year", "Deaths by calendar year", (Column("year", "Year"), *_COLUMNS), yearly)
    dates = {"earliest": usable.earliest, "latest": usable.latest}
    date_columns = [Column(key, key.capitalize(), formats.DATE) for key in dates]
    return (
        Chart(Table("monthly_deaths", title, columns, named), "Deaths", _SERIES, shown=Shown.SCREEN),
        Chart(by_year, "Deaths", _SERIES),
        Table("deaths_by_month", title, columns, in_order, shown=Shown.TO_ACTUARY),
        Table.of("usable_dates", "Usable dates", date_columns, [dates], shown=Shown.JSON),
    )


ANALYSIS = Analysis(deaths, order=24, page="Members", tab="Deaths", rests_on_bases=False)
