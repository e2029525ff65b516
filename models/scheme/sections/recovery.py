"""The settings of the recovery plan and of the scheme's maturity."""

from typing import Annotated

from models.scheme.basis import TIMING_LABELS
from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import Settings


class Recovery(Settings):
    """The job file's [recovery]. `years` and `contribution` each make a plan."""

    basis: Annotated[str | None, basis_setting("Basis", "The basis whose deficit is to be cleared.")] = None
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
    maturity_basis: Annotated[
        str | None, basis_setting("Basis", "By default a low-dependency basis, or else the headline one.", "Automatic")
    ] = None
    duration: Annotated[
        float, Setting("Duration to reach", Kind.NUMBER, "Check the funding code for its figure.", "years", 1, 50)
    ] = 10.0
