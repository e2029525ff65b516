"""The settings of the scheme's own trend."""

from models.scheme.setting import Settings


class Trends(Settings):
    """The job file's [trends]."""
