"""The settings of the schedule of contributions."""

import datetime
from typing import Annotated

from models.formats import long_date
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError, Settings

MOST_YEARS = 60


def _rate(label: str, help: str, blank: str = "Not given") -> Setting:
    return Setting(label, Kind.PERCENT, help, "of pay", 0, 1, blank=blank)


def _growth(label: str, blank: str = "Not given") -> Setting:
    return Setting(label, Kind.PERCENT, "On each anniversary of the valuation.", "a year", -0.5, 0.3, blank=blank)


class RateChange(Settings):
    """One of the job file's [[contributions.changes]]. What it leaves out carries on."""

    date: Annotated[datetime.date, Setting("From", Kind.DATE, "The first day of the new rates.")]
    member_rate: Annotated[float | None, _rate("Members pay", "From that date.", "As before")] = None
    employer_rate: Annotated[float | None, _rate("Employer pays", "From that date.", "As before")] = None


class ContributionSchedule(Settings):
    """The job file's [contributions]. It starts on the day after the valuation date."""

    member_rate: Annotated[float, _rate("Members pay", "Towards future service.")] = 0.0
    employer_rate: Annotated[
        float | None, _rate("Employer pays", "An agreed rate. By default the balance of the cost.", "The balance")
    ] = None
    payroll: Annotated[
        float | None,
        Setting(
            "Payroll", Kind.POUNDS, "In the first year. By default the actives'.", "", 0, 1e12, blank="Actives' pay"
        ),
    ] = None
    payroll_growth: Annotated[float | None, _growth("Payroll rises by", "Salary growth")] = None
    expenses: Annotated[float, Setting("Expenses", Kind.POUNDS, "Paid by the employer as well.", "a year", 0, 1e12)] = (
        0.0
    )
    expenses_growth: Annotated[float, _growth("Expenses rise by")] = 0.0
    end: Annotated[
        datetime.date | None,
        Setting("Schedule ends", Kind.DATE, "By default after five years, or with the recovery plan if that is later."),
    ] = None
    changes: tuple[RateChange, ...] = ()

    def check_dates(self, valuation_date: datetime.date) -> None:
        before, what = valuation_date, "the valuation date"
        for place, change in enumerate(self.changes):
            if change.date <= before:
                problem = f"A change of rates must come after {what}, {long_date(before)}. Change a date."
                raise SettingError(problem, "contributions", "changes", place, "date")
            before, what = change.date, "the change before it"
        if self.end and self.end <= before:
            what = "its last change of rates" if self.changes else what
            problem = f"The schedule of contributions must end after {what}, {long_date(before)}. Change a date."
            raise SettingError(problem, "contributions", "end")
        if (self.end or before).year > valuation_date.year + MOST_YEARS:
            problem = f"The schedule of contributions can cover {MOST_YEARS} years at most. Enter an earlier date."
            raise SettingError(problem, "contributions", "end" if self.end else "changes")
