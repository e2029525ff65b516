"""The settings of the recovery plan and of the scheme's maturity."""

from datetime import date
from typing import Annotated

from models.formats import long_date
from models.scheme.basis import TIMING_LABELS
from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import SettingError, Settings

_LONGEST_WAIT = 10  # years


class Recovery(Settings):
    """The job file's [recovery]. `years` and `contribution` each make a plan."""

    basis: Annotated[str | None, basis_setting("Basis", "The basis whose deficit is to be cleared.", "Automatic")] = (
        None
    )
    years: Annotated[
        int | None, Setting("Clear the deficit in", Kind.WHOLE, "Finds the contribution needed.", "years", 1, 50)
    ] = None
    contribution: Annotated[
        float | None, Setting("Or contribute", Kind.POUNDS, "Finds how long this takes.", "a year", 0, 1e12)
    ] = None
    growth: Annotated[
        float, Setting("Contributions rise by", Kind.PERCENT, "On each anniversary.", "a year", -0.1, 0.3)
    ] = 0.0
    timing: Annotated[
        str, Setting("Contributions paid", Kind.CHOICE, "When in the year they are paid.", choices=TIMING_LABELS)
    ] = "monthly-arrears"
    start: Annotated[
        date | None, Setting("Payments start", Kind.DATE, "By default on the day after the valuation date.")
    ] = None
    maturity_basis: Annotated[
        str | None, basis_setting("Basis", "By default a low-dependency basis, or else the headline one.", "Automatic")
    ] = None
    duration: Annotated[
        float, Setting("Duration to reach", Kind.NUMBER, "Check the funding code for its figure.", "years", 1, 50)
    ] = 10.0

    def check_dates(self, valuation_date: date) -> None:
        if self.start and not (valuation_date < self.start and self.start.year <= valuation_date.year + _LONGEST_WAIT):
            problem = (
                f"The recovery plan's payments must start in the {_LONGEST_WAIT} years after the valuation date,"
                f" {long_date(valuation_date)}. Change a date, or leave their start blank."
            )
            raise SettingError(problem, "recovery", "start")
