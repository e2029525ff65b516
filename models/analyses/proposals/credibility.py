"""How far can the scheme's own experience be trusted?"""

from collections.abc import Iterator

import numpy as np

from calc.experience.ratios import compare
from calc.rating.credibility import credibility, deaths_needed, dispersion, years_needed
from models import formats
from models.analyses import Analysis
from models.analyses.proposals.proposal_notes import study_years
from models.engine.members.ages import AGE_BAND, OLDEST_BAND, age_band_labels
from models.engine.rating.evidence import Evidence, chosen_group, settings_of
from models.engine.rating.proposal import proposal
from models.result import Chart, Column, Mark, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

TABLE_AGES = range(60, 96)
_DEATHS, _WEIGHT = Column("deaths", "Deaths", formats.COUNT), Column("credibility", "Credibility", formats.PERCENT)


def full_credibility(scheme: Scheme) -> Result:
    found, settings = proposal(scheme), settings_of(scheme.job)
    assert found is not None and scheme.job.study is not None
    years = study_years(scheme.job.study)
    columns = (
        Column("group", "Group"),
        _DEATHS,
        Column("dispersion", "Dispersion of pensions", formats.TWO_PLACES),
        Column("needed", "Deaths to adjust a table", formats.COUNT),
        _WEIGHT,
        Column("factor", "Factor on the assumption", formats.PERCENT, lives="deaths"),
        Column("years", "Years of study to get there", formats.COUNT),
        Column("needed_for_table", "Deaths to build a table", formats.COUNT),
    )
    rows = (
        {
            "group": seen.group,
            "deaths": seen.deaths,
            "dispersion": seen.dispersion,
            "needed": seen.needed,
            "credibility": seen.credibility,
            "factor": seen.factor,
            "years": years * seen.needed / seen.deaths if seen.deaths else None,
            "needed_for_table": sum(_needed_at(seen, age) for age in TABLE_AGES),
        }
        for seen in (row.evidence for row in found.rows)
    )
    note = (
        f"To be within {formats.plain_percent(settings.tolerance)} with probability"
        f" {formats.plain_percent(settings.confidence)} takes"
        f" {deaths_needed(settings.tolerance, settings.confidence):,.0f} deaths if pensions are equal, and that times"
        f" the dispersion if not. A table from scratch must pass the test at each age from {TABLE_AGES[0]} to"
        f" {TABLE_AGES[-1]}."
    )
    chosen = found.row(chosen_group(scheme)).evidence
    needs = Table.of("credibility", "Deaths needed for full credibility", columns, rows, note=note)
    return Result("Credibility", (needs, *_ratios_by_age(chosen), _from_scratch(chosen)))


def _needed_at(seen: Evidence, age: int) -> float:
    chosen = seen.studied.cells.age == age
    at_age = compare(seen.studied.cells.where(chosen), seen.studied.rates[chosen])
    spread = dispersion(at_age) if at_age.expected_amount else seen.dispersion
    return deaths_needed(seen.settings.tolerance, seen.settings.confidence, spread)


def _ratios_by_age(seen: Evidence) -> Iterator[Chart]:
    cells, overall = seen.studied.cells, seen.studied.comparison.by_amounts
    if not (overall and seen.factor):
        return
    bands, forces = np.minimum(cells.age, OLDEST_BAND) // AGE_BAND, seen.studied.rates
    factors = {"none": 1.0, "partial": seen.factor, "full": overall}
    rows = []
    for band, label in enumerate(age_band_labels(int(bands.min()), int(bands.max())), int(bands.min())):
        within = compare(cells.where(bands == band), forces[bands == band])
        # With less than one death expected the ratio is so wild that it would flatten the rest of the chart.
        if within.expected >= 1 and within.by_amounts is not None:
            ratios = {key: within.by_amounts / factor for key, factor in factors.items()}
            rows.append({"age": label, "deaths": within.deaths, "fit": 1.0, **ratios})
    labels = "No credibility", f"Partial ({formats.PERCENT.show(seen.credibility)})", "Full credibility"
    columns = (
        Column("age", "Age"),
        _DEATHS,
        *(Column(key, label, formats.PERCENT, lives="deaths") for key, label in zip(factors, labels, strict=True)),
        Column("fit", "A perfect fit", formats.PERCENT),
    )
    title = f"{seen.group}: A/E by amounts and age, with no, partial and full credibility"
    note = "Deaths against the current assumption, adjusted by none, part or all of the group's overall A/E."
    series = (*(Series(key, Mark.LINE_AND_POINTS) for key in factors), Series("fit", Mark.DASHED, 6))
    if rows:
        yield Chart(Table.of("credibility_by_age", title, columns, rows, note=note), "Actual over expected", series)


def _from_scratch(seen: Evidence) -> Table:
    cells, study = seen.studied.cells, seen.studied.mortality
    middle = float(np.average(cells.year, weights=cells.years)) if cells.years.sum() else study.base_time
    rows = []
    for age in TABLE_AGES[::AGE_BAND]:
        rate, needed = float(study.q(np.array([age]), middle)[0]), _needed_at(seen, age)
        deaths, years = (float(held[cells.age == age].sum()) for held in (cells.deaths, cells.years))
        rows.append(
            {"age": age, "q": rate, "deaths": deaths, "needed": needed, "credibility": credibility(deaths, needed)}
            | {"exposure": years, "exposure_needed": years_needed(needed, rate)}
        )
    columns = (
        Column("age", "Age", formats.WHOLE),
        Column("q", "Rate assumed", formats.PROBABILITY),
        _DEATHS,
        Column("needed", "Deaths needed", formats.COUNT),
        Column("exposure", "Life-years", formats.COUNT),
        Column("exposure_needed", "Life-years needed", formats.COUNT),
        _WEIGHT,
    )
    title = f"{seen.group}: what a table from scratch would need, at single ages"
    return Table.of("credibility_from_scratch", title, columns, rows, shown=Shown.TO_ACTUARY)


ANALYSIS = Analysis(
    full_credibility,
    order=49,
    page="Proposal",
    tab="Credibility",
    section="blend",
    applies=lambda scheme: scheme.job.study is not None,
)
