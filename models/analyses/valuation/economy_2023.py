"""What to say of the economic assumptions behind the duration."""

from collections.abc import Iterator

from models import formats
from models.engine.valuation.maturity import maturity_basis, rates_in_use
from models.result import Column, Note, Table
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.sections.funding_code import ECONOMY_DATE, March2023
from models.scheme.traits import Override

ECONOMY_DAY = formats.long_date(ECONOMY_DATE)
# The keys that say one thing in different ways, each ahead of those that it overrides.
_ALIKE = (("yield_curve", "discount"), ("rpi_curve", "rpi"), ("cpi_curve", "cpi_wedge", "cpi"))
_ALONE = ("pre_retirement_discount", "increase", "revaluation", "salary_growth", "national_earnings")


def economy_table(job: Job, rates: March2023) -> Table:
    basis, given = maturity_basis(job), rates_in_use(rates)
    if rates.yield_curve:
        given.setdefault("curve_margin", basis.curve_margin if basis.yield_curve else 0.0)
    rows = [{"assumption": _label(key), "rate": March2023.setting(key).show(held)} for key, held in given.items()]
    note = f"A curve's terms run from {ECONOMY_DAY}, and each future year keeps the forward rate that it had then."
    note *= bool(rates.yield_curve or rates.rpi_curve or rates.cpi_curve)
    note += f" Source: {rates.source}" * bool(rates.source)
    columns = [Column("assumption", "Assumption"), Column("rate", f"At {ECONOMY_DAY}")]
    return Table.of("march_2023", "Economic assumptions for the duration", columns, rows, note=note.strip())


def economy_notes(job: Job, rates: March2023) -> Iterator[Note]:
    if not rates.has_discount:
        if rates_in_use(rates):
            yield Note(f"The rates of {ECONOMY_DAY} are not used without a discount rate or curve. Enter one.", True)
        return
    basis, given = maturity_basis(job), rates_in_use(rates)
    for key, override in March2023.traits(Override):
        if rates.is_given(key) and override.when(rates):
            yield Note(f'"{_label(key)}" at {ECONOMY_DAY} is not used, since {override.because}.')
    if "cpi_wedge" in given and not (basis.rpi is not None or basis.rpi_curve or given.keys() & {"rpi", "rpi_curve"}):
        yield Note(f"The wedge at {ECONOMY_DAY} is not used, since there is no RPI to take it from. Enter one.", True)
    if left := [f'"{_label(key)}"' for key in _left_as_today(basis, set(given))]:
        yield Note(
            f'No figure at {ECONOMY_DAY} is entered for {formats.listed(left)}, so that of the basis "{basis.name}"'
            " is kept. Enter each, even where it was the same.",
            warning=True,
        )
    for curve in rates.named_curves.values():
        if curve.day and curve.day != ECONOMY_DATE:
            at = formats.long_date(curve.day)
            words = f'The curve "{curve.name}" is at {at}, but is used as that of {ECONOMY_DAY}. Import that day\'s.'
            yield Note(words, warning=True)


def _left_as_today(basis: Basis, given: set[str]) -> Iterator[str]:
    for keys in (*_ALIKE, *((key,) for key in _ALONE)):
        if not given.intersection(keys):
            yield from [key for key in keys if basis.is_given(key)][:1]


def _label(key: str) -> str:
    return March2023.setting(key).label
