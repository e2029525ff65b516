"""The settings of the mortality gain."""

from models.scheme.setting import Settings


class MortalityGain(Settings):
    """The job file's [mortality_gain]."""
