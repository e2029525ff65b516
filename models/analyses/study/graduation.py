"""What do the scheme's own rates look like, smoothed without a formula?"""

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.study import model_report as report
from models.analyses.study.model_tests import fit_checks
from models.engine.experience.model_fits import graduations
from models.engine.experience.model_lives import has_study
from models.result import Block, Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

TITLE = "Graduation"
_RATES = (
    report.AGE,
    Column("exposure", "Time at risk", formats.ONE_PLACE, "years"),
    Column("deaths", "Deaths", formats.COUNT),
    Column("q", "Graduated q", formats.PROBABILITY),
    Column("standard_error", "Standard error", formats.PROBABILITY),
)


def _graduation(scheme: Scheme) -> Result:
    lives, found = graduations(scheme)
    blocks: list[Block] = []
    details: list[Block] = []
    notes = [Note(f"{lives.scope}, smoothed by Whittaker-Henderson.")]
    for one in found:
        if (fit := one.fit) is None:
            notes.append(Note(f"{one.name} died at too few ages to be graduated.", True))
            continue
        name, ages, fitted = f"graduation_{one.name.lower()}", one.ages.astype(float), fit.force * one.exposure
        title = f"{one.name}: crude and graduated rates, with 95% intervals"
        blocks.append(report.fit_chart(f"{name}_fit", title, ages, one.deaths, one.exposure, fitted))
        values = one.ages, one.exposure, one.deaths, *fit.rates()
        data = {column.key: own for column, own in zip(_RATES, values, strict=True)}
        smoothing = f"{fit.smoothing:,.0f}" if fit.smoothing >= 100 else f"{fit.smoothing:.3g}"
        note = f"Smoothing {smoothing}; {fit.size:.1f} effective parameters; AIC {fit.aic:,.2f}."
        details += fit_checks(name, f"{one.name}: ", ages, one.deaths, fitted, fit.size)
        details.append(Table.of(name, f"{one.name}: graduated rates", _RATES, data, note=note, shown=Shown.TO_ACTUARY))
        if len(falls := one.ages[1:][np.diff(fit.force) < 0]):
            where = f"{formats.counted(len(falls), 'age')}, the first {falls[0]} and the last {falls[-1]}"
            notes.append(Note(f"{one.name}'s graduated rates fall at {where}. Try more smoothing.", True))
        notes += report.thin(f"The graduation of {one.name.lower()}", one.deaths.sum())
        notes += report.empty_ages(f"No {one.name.lower()}", ages, one.deaths)
    return Result(TITLE, (*blocks, *details), notes=tuple(notes))


graduation = report.or_reason(TITLE, _graduation)
ANALYSIS = Analysis(graduation, 37, "Experience", has_study, rests_on_bases=False, tab=TITLE, section="models")
