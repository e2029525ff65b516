"""The dates between which deaths seem fully recorded."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.experience.completeness import Months, complete_months, count_months
from calc.experience.exposure import Spells
from models.formats import long_date
from models.result import Note
from models.scheme.members import PENSIONER, Members
from models.scheme.sections.study import Study
from models.scheme.setting import EARLIEST

YEARS_LOOKED_BACK = 100
# Fewer deaths than this can be missing from a few months by chance.
CLEAR_SHORTFALL = 3


@dataclass(frozen=True, eq=False)
class UsableDates:
    """Both days are included. `expected` is each month's deaths at the scheme's own level between them."""

    earliest: date
    latest: date
    months: Months
    expected: Floats

    def study(self, current: Study | None) -> Study:
        dates = {"start": self.earliest, "end": self.latest}
        return current.changed(**dates) if current else Study.read(dates)


@cached(4)
def usable_dates(members: Members, valuation_date: date) -> UsableDates | None:
    """None if no pensioner or dependant has died by the valuation date."""
    fields = ("date_of_birth", "start_date", "date_of_death", "exit_date")
    born, started, death, exited = (members.dates(field)[members.status >= PENSIONER] for field in fields)
    horizon = max(EARLIEST, date(valuation_date.year - YEARS_LOOKED_BACK, 1, 1))
    died = (death >= np.datetime64(horizon)) & (death <= np.datetime64(valuation_date))
    died &= ~(death > exited) & ~(death < started)
    if not died.any():
        return None
    # From the year before the first death, to show what is missing.
    first = max(horizon, date(death[died].min().item().year - 1, 1, 1))
    months = count_months(Spells.of(born, started, death, exited, first, valuation_date), born)
    sound = complete_months(months)
    expected = months.risk * months.deaths[sound].sum() / months.risk[sound].sum()
    return UsableDates(months.edges[sound.start].item(), (months.edges[sound.stop] - 1).item(), months, expected)


def study_date_notes(members: Members, valuation_date: date, study: Study) -> list[Note]:
    """On a study that runs outside the usable dates: a warning, unless chance could explain the shortfall."""
    usable = usable_dates(members, valuation_date)
    if usable is None:
        return []
    edges = usable.months.edges
    studied = np.diff(np.clip(edges, np.datetime64(study.start), np.datetime64(study.end) + 1)) / np.diff(edges)
    missing = (usable.expected - usable.months.deaths) * studied
    notes = []
    if study.start < usable.earliest:
        shortfall = missing[edges[:-1] < np.datetime64(usable.earliest)].sum()
        clear = bool(shortfall >= CLEAR_SHORTFALL or np.datetime64(study.start) < edges[0])
        text = f"The study starts before {long_date(usable.earliest)}, the earliest usable date."
        risk = "Earlier deaths seem to be missing, which would make A/E too low."
        notes.append(
            Note(f"{text} {risk if clear else 'So few deaths were due by then that it may be chance.'}", clear)
        )
    if usable.latest < min(study.end, valuation_date):
        text = f"The study ends after {long_date(usable.latest)}, the latest usable date."
        notes.append(Note(f"{text} Later deaths seem not all reported yet, which would make A/E too low.", True))
    return notes
