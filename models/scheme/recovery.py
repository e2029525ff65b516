"""The settings of the recovery plan and of the scheme's maturity."""

from models.scheme.setting import Settings


class Recovery(Settings):
    """The job file's [recovery]."""
