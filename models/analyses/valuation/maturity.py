"""How does the duration fall, and when does it reach a given figure?"""

import numpy as np

from calc.valuation.run_off import RunOff, first_fall_to
from models import formats
from models.analyses import Analysis
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.run_off import has_two_rates, run_off
from models.result import Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.scheme import Scheme
from models.scheme.sections.recovery import Recovery

_TITLE = "Maturity"
_YEARS_SHOWN = 50


def maturity(scheme: Scheme) -> Result:
    asked = scheme.job.recovery or Recovery()
    valuation = value(scheme, _basis(scheme.job, asked))
    if not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is no duration to follow."),))
    found, name, on = run_off(valuation), valuation.basis.name, scheme.job.scheme.valuation_date
    durations = found.durations()
    years = first_fall_to(durations, asked.duration)
    if years is None:
        when = "It never falls that far"
    elif years == 0:
        when = "It is there already"
    else:
        when = f"During {on.year + (on.month - 1 + round(12 * years)) // 12}"
    figures = (
        Figure("Duration now", durations[0], formats.ONE_PLACE, "years", f'On the basis "{name}"'),
        Figure(f"Time until it is {formats.plain_number(asked.duration)}", years, formats.ONE_PLACE, "years", when),
    )
    shown = min(len(durations), max(_YEARS_SHOWN, int(years or 0) + 1) + 1)
    columns = [
        Column("year", "Years after the valuation date", formats.WHOLE),
        Column("duration", "Duration", formats.ONE_PLACE, "years"),
        Column("benefits", "Value of the benefits left", formats.pounds_for(valuation.benefits)),
        Column("target", "Duration to reach", formats.ONE_PLACE, "years", shown=Shown.SCREEN),
    ]
    data = {
        "year": np.arange(shown),
        "duration": durations[:shown],
        "benefits": found.liabilities()[:shown],
        "target": asked.duration,
    }
    note = "For benefits earned so far, if the basis is borne out." + one_rate_in_words(valuation, found)
    drawn = Table.of("duration_chart", "Duration as the scheme matures", columns, data, note=note)
    table = Table.of("duration_by_year", "Duration year by year", columns[:-1], data, shown=Shown.TO_ACTUARY)
    row = {"basis": name, "duration": durations[0], "target": asked.duration, "years": years}
    answer = Table.of("maturity", _TITLE, [Column(key, key) for key in row], [row], shown=Shown.JSON)
    chart = Chart(drawn, "Years", (Series("duration"), Series("target", Mark.DASHED)))
    return Result(_TITLE, (answer, chart, table), figures)


def _basis(job: Job, asked: Recovery) -> Basis:
    usual = next((basis for basis in (job.headline, *reversed(job.bases)) if basis.kind == "low-dependency"), None)
    return usual if usual and not asked.maturity_basis else job.basis(asked.maturity_basis)


def one_rate_in_words(valuation: Valuation, found: RunOff) -> str:
    if not has_two_rates(valuation):
        return ""
    rate = formats.RATE.show(found.discount.rates[0])
    return f" The rates before and after retirement are replaced by {rate}, which gives the same liability today."


ANALYSIS = Analysis(maturity, order=62, page="Valuation", tab="Maturity", section="recovery")
