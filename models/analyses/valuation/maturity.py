"""How does the duration fall, and when is the scheme significantly mature?"""

from collections.abc import Iterator
from datetime import date

import numpy as np

from calc.valuation.run_off import RunOff
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import rivals_for
from models.analyses.valuation.economy_2023 import ECONOMY_DAY, economy_notes, economy_table
from models.engine.valuation.liabilities import Valuation
from models.engine.valuation.maturity import Maturity, maturity_of
from models.engine.valuation.run_off import has_two_rates
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.funding_code import FundingCode, March2023

_TITLE = "Maturity"
_YEARS_SHOWN = 50
_THE_CODES = "which is the code's figure except for a cash balance scheme"
_CODE_APPLIES_FROM = date(2024, 9, 22)


def maturity(scheme: Scheme) -> Result:
    if (found := maturity_of(scheme)) is None:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is no duration to follow."),))
    job, durations, valuation = scheme.job, found.durations, found.valuation
    ahead = found.years_to_relevant_date
    then = None if ahead is None else float(found.duration_after(ahead))
    shown = min(len(durations), max(_YEARS_SHOWN, int(found.years or 0) + 1) + 1)
    columns = [
        Column("year", "Years after the valuation date", formats.WHOLE),
        Column("duration", "Duration", formats.ONE_PLACE, "years"),
        Column("benefits", "Value of the benefits left", formats.pounds_for(valuation.benefits)),
        Column("target", "Duration to reach", formats.ONE_PLACE, "years", shown=Shown.TO_READERS),
    ]
    data = {
        "year": np.arange(shown),
        "duration": durations[:shown],
        "benefits": found.run_off.liabilities()[:shown],
        "target": found.target,
    }
    note = "For benefits earned so far, with no future accrual, if the basis is borne out."
    note += one_rate_in_words(valuation, found.run_off)
    rates = job.march_2023 or March2023()
    if found.is_on_2023 and rates.source:
        note += f" Source of the rates: {rates.source}"
    drawn = Table.of("duration_chart", "Duration as the scheme matures", [*columns[:2], columns[-1]], data, note=note)
    table = Table.of("duration_by_year", "Duration year by year", columns[:-1], data, shown=Shown.JSON)
    row = {"basis": valuation.basis.name, "duration": durations[0], "target": found.target, "years": found.years}
    row |= {"date": found.reached, "relevant_date": found.relevant_date, "duration_at_relevant_date": then}
    row |= {"on_march_2023": found.is_on_2023}
    answer = Table.of("maturity", _TITLE, [Column(key, key) for key in row], [row], shown=Shown.JSON)
    chart = Chart(drawn, "Years", (Series("duration"), Series("target", Mark.DASHED)))
    blocks: tuple[Block, ...] = (answer, chart, table, *([economy_table(job, rates)] if found.is_on_2023 else []))
    rivals = rivals_for(job, Role.LOW_DEPENDENCY)
    notes = (*economy_notes(job, rates), *_date_notes(job, found), *rivals, *_standing(job, found))
    return Result(_TITLE, blocks, _figures(found, then), notes)


def asks_for_the_code(job: Job) -> bool:
    return bool(job.funding_code or job.march_2023)


def why_not_the_codes(found: Maturity) -> str:
    reasons = ["is not on a low dependency basis"] * (not found.is_low_dependency)
    reasons += [f"uses today's economic assumptions, not those of {ECONOMY_DAY}"] * (not found.is_on_2023)
    return f"it {' and '.join(reasons)}"


def _figures(found: Maturity, then: float | None) -> tuple[Figure, ...]:
    rates = f"rates of {ECONOMY_DAY}" if found.is_on_2023 else "today's rates"
    on = f'On the basis "{found.valuation.basis.name}", at {rates}'
    on += "" if found.is_the_codes else ". It is not the funding code's"
    target = formats.plain_number(found.target)
    label = "Significant maturity" if found.is_the_codes else f"Duration reaches {target}"
    if found.years is None:
        when = Figure(label, "Never", formats.TEXT, detail="It never falls that far")
    elif found.years == 0:
        when = Figure(label, "Already", formats.TEXT, detail=f"The duration is no more than {target} years")
    else:
        when = Figure(label, found.reached, formats.DATE, detail=f"A duration of {target}, in {found.years:.1f} years")
    figures = [Figure("Duration now", found.durations[0], formats.ONE_PLACE, "years", on), when]
    if found.relevant_date:
        detail = f"The duration is then {formats.ONE_PLACE.show(then)} years"
        figures.append(Figure("Relevant date", found.relevant_date, formats.DATE, detail=detail))
    return tuple(figures)


def _date_notes(job: Job, found: Maturity) -> Iterator[Note]:
    asked, on = job.funding_code or FundingCode(), job.scheme.valuation_date
    used = formats.long_date(found.relevant_date or on)
    if asked.relevant_date and asked.relevant_date != found.relevant_date:
        if asked.relevant_date < on:
            why = "is before the valuation date"
        elif found.years == 0:
            why = "is too late, since a significantly mature scheme's is its valuation date"
        else:
            why = "is after the end of the scheme year of significant maturity"
        entered = formats.long_date(asked.relevant_date)
        yield Note(f"The relevant date entered, {entered}, {why}. {used} is used instead. Change or clear it.", True)
    if found.years and found.latest:
        if not asked.relevant_date:
            yield Note("No relevant date is entered, so it is taken as the end of the scheme year of maturity.")
        if not asked.year_end:
            yield Note("Scheme years are taken to end on the anniversary of the valuation date.")


def _standing(job: Job, found: Maturity) -> Iterator[Note]:
    if not found.is_the_codes:
        remedies = ["use a low dependency basis"] * (not found.is_low_dependency)
        remedies += ["enter that day's rates ([march_2023] in a job file)"] * (not found.is_on_2023)
        words = f"This duration is not the funding code's: {why_not_the_codes(found)}."
        yield Note(f"{words} For the code's, {' and '.join(remedies)}.", warning=asks_for_the_code(job))
    if job.scheme.valuation_date < _CODE_APPLIES_FROM:
        yield Note(f"The funding code applies only to valuations from {formats.long_date(_CODE_APPLIES_FROM)}.")
    whose = "as entered" if job.recovery and job.recovery.is_given("duration") else _THE_CODES
    yield Note(f"Significant maturity is taken as a duration of {formats.plain_number(found.target)} years, {whose}.")
    yield Note(
        "A secondary source gives the code's duration for significant maturity as 10 years, or 8 for a cash balance"
        " scheme. Check it against the code.",
        shown=Shown.TO_ACTUARY,
    )


def one_rate_in_words(valuation: Valuation, found: RunOff) -> str:
    if not has_two_rates(valuation):
        return ""
    rate = formats.RATE.show(found.discount.rates[0])
    return f" The rates before and after retirement are replaced by {rate}, which gives the same liability today."


ANALYSIS = Analysis(maturity, order=62, page="Valuation", tab="Maturity", section="recovery funding_code march_2023")
