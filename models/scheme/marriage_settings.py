"""The settings of the estimate of the proportion married."""

from models.scheme.setting import Settings


class Marriage(Settings):
    """The job file's [marriage]."""
