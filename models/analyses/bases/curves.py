"""What curves does a basis discount and inflate by, and is anything doubtful about them?"""

from collections.abc import Iterator

import numpy as np

from calc.valuation.indices import Index
from models.analyses import Analysis
from models.formats import RATE, WHOLE, long_date, plain_number
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import CURVE_KEYS, Basis
from models.scheme.economy import discount_of, inflation_of
from models.scheme.job import Job
from models.scheme.roll_points import is_rolled_on
from models.scheme.schedule import NamedCurve, Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.curves import MEASURES, curves_in

_YEARS_SHOWN, _DAYS_OUT = 50, 7
_METHOD = (
    "Spot rates run in a line between the terms given, are read at whole years, and are level before the first term and"
    " after the last{}. A forward rate is that of the year ending at its term."
)


def curves(scheme: Scheme) -> Result:
    shown = curves_of(scheme.job.headline)
    return Result("Curves", shown.blocks, notes=(*(Note(text, True) for text in _warnings(scheme.job)), *shown.notes))


def curves_of(basis: Basis) -> Result:
    paths = {
        "Discount": discount_of(basis) if basis.yield_curve else None,
        "RPI": inflation_of(basis, "rpi") if basis.rpi_curve or basis.has_wedge else None,
        "CPI": inflation_of(basis, "cpi") if basis.cpi_curve or basis.has_wedge else None,
    }
    if not (drawn := {label: path for label, path in paths.items() if path}):
        return Result("Curves")
    given = [curve for key in CURVE_KEYS if (curve := getattr(basis, key))]
    margin = " The discount rates include the margin." * bool(basis.yield_curve and basis.curve_margin)
    notes = (
        Note(f"{Basis.setting(key).label}: {curve.in_words}", shown=Shown.TO_ACTUARY)
        for key, curve in basis.named_curves.items()
    )
    return Result("Curves", _blocks(f'Curves of the basis "{basis.name}"', drawn, given, margin), notes=tuple(notes))


def curve_preview(curve: NamedCurve, key: str) -> Result:
    """`key` is the basis's setting that it is for."""
    path = Index.from_spot(curve.places, curve.values)
    notes = [*(Note(text, True) for text in (curve.caution, _misuse(curve, key)) if text), Note(curve.in_words)]
    return Result("Curves", _blocks("Yearly rates", {curve.name: path}, [curve])[:1], notes=tuple(notes))


def _blocks(title: str, paths: dict[str, Index], given: list[Schedule], more: str = "") -> tuple[Chart, Table]:
    ends = sorted({float(curve.places[-1]) for curve in given})
    terms = np.arange(1.0, max([_YEARS_SHOWN, *ends]) + 1)
    data, columns, series = {"term": terms}, [Column("term", "Term", WHOLE, "years")], []
    for colour, (label, path) in enumerate(paths.items()):
        for kind, rates, mark in (
            ("spot", path.spot(terms), Mark.LINE),
            ("forward", path.yearly(len(terms)), Mark.DASHED),
        ):
            data[key := f"{label.lower()}_{kind}"] = rates
            columns.append(Column(key, f"{label}, {kind}", RATE))
            series.append(Series(key, mark, colour))
    last = f" ({' or '.join(map(plain_number, ends))} years)" * bool(ends)
    drawn = Table.of("curves_chart", title, columns, data, note=_METHOD.format(last) + more)
    table = Table.of("curves", "Spot and forward rates", columns, data, shown=Shown.TO_ACTUARY)
    return Chart(drawn, "Rate a year", tuple(series)), table


def _misuse(curve: NamedCurve, key: str) -> str:
    needed = "nominal" if key == "yield_curve" else "inflation"
    if curve.measure in (None, needed):
        is_rpi = key == "cpi_curve" and "UK implied inflation" in curve.source
        return "The Bank's inflation curve is of RPI, not CPI. Use it as the RPI curve, with a wedge." * is_rpi
    held, wanted = (MEASURES[each].lower() for each in (curve.measure or "", needed))
    return f"It is a curve of {held}, where one of {wanted} is needed. Import that instead."


def _warnings(job: Job) -> Iterator[str]:
    day, used = job.scheme.valuation_date, job.used_curves
    for basis in job.bases:
        for key, curve in basis.named_curves.items():
            if misuse := _misuse(curve, key):
                yield f'{Basis.setting(key).label} "{curve.name}", on the basis "{basis.name}": {misuse}'
    for key, curve in job.march_2023.named_curves.items() if job.march_2023 else ():
        if misuse := _misuse(curve, key):
            yield f'{Basis.setting(key).label} "{curve.name}", at 31 March 2023: {misuse}'
    yield from (f'The curve "{curve.name}": {curve.caution}' for curve in used if curve.caution)
    for curve in curves_in([job.headline]):
        if curve.day and abs((curve.day - day).days) > _DAYS_OUT:
            yield (
                f'The curve "{curve.name}" is at {long_date(curve.day)}, but the headline basis applies it from the'
                f" valuation date, {long_date(day)}. Import that date's curve, unless this is meant."
            )
    for entry in job.curves:
        if entry.curve not in used and not is_rolled_on(job, entry.curve):
            yield f'No basis uses the curve "{entry.name}". Give its name as a yield, RPI or CPI curve, or remove it.'


def _applies(scheme: Scheme) -> bool:
    job = scheme.job
    return bool(job.curves or job.used_curves or curves_of(job.headline).blocks)


ANALYSIS = Analysis(curves, order=11, applies=_applies, rests_on_bases=False)
