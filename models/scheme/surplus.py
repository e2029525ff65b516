"""The inputs to the analysis of surplus."""

from models.scheme.setting import Settings


class Surplus(Settings):
    """The job file's [surplus]."""
