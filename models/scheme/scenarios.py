"""The scenarios for future improvements."""

from models.scheme.setting import Settings


class Scenarios(Settings):
    """The job file's [scenarios]."""
