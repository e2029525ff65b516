"""The dates between which deaths seem fully recorded."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Floats, batches
from calc.caching import cached
from calc.dates import ONE_DAY
from calc.experience.completeness import Months, complete_months, count_months
from calc.experience.exposure import Spells
from models.scheme.members import PENSIONER, Members
from models.scheme.sections.study import Study
from models.scheme.setting import EARLIEST

YEARS_LOOKED_BACK = 100
# Fewer deaths than this can be missing from a few months by chance.
CLEAR_SHORTFALL = 3
_LIVES_AT_ONCE = 100_000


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

    def lacks_early_deaths(self, study: Study) -> bool:
        """Whether more are missing from the study, before the earliest date, than chance could explain."""
        edges = self.months.edges
        studied = np.diff(np.clip(edges, np.datetime64(study.start), np.datetime64(study.end) + ONE_DAY)) / np.diff(
            edges
        )
        missing = (self.expected - self.months.deaths) * studied
        shortfall = missing[edges[:-1] < np.datetime64(self.earliest)].sum()
        return bool(shortfall >= CLEAR_SHORTFALL or np.datetime64(study.start) < edges[0])


@cached(4)
def usable_dates(members: Members, valuation_date: date) -> UsableDates | None:
    """None if no pensioner or dependant has died by the valuation date."""
    fields = ("date_of_birth", "start_date", "date_of_death", "exit_date")
    born, started, death, exited = (members.dates(field, members.status >= PENSIONER) for field in fields)
    horizon = max(EARLIEST, date(valuation_date.year - YEARS_LOOKED_BACK, 1, 1))
    died = (death >= np.datetime64(horizon)) & (death <= np.datetime64(valuation_date))
    died &= ~(death > exited) & ~(death < started)
    if not died.any():
        return None
    # From the year before the first death, to show what is missing.
    first = max(horizon, date(death[died].min().item().year - 1, 1, 1))
    pieces = [
        count_months(Spells.of(born[some], started[some], death[some], exited[some], first, valuation_date), born[some])
        for some in batches(len(born), _LIVES_AT_ONCE)
    ]
    totals = (np.sum([getattr(each, name) for each in pieces], axis=0) for name in ("years", "risk", "deaths"))
    months = Months(pieces[0].edges, *totals)
    sound = complete_months(months)
    expected = months.risk * months.deaths[sound].sum() / months.risk[sound].sum()
    return UsableDates(months.edges[sound.start].item(), (months.edges[sound.stop] - ONE_DAY).item(), months, expected)
