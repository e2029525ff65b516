"""The settings of the run-off simulation and the shocks."""

from models.scheme.setting import Settings


class Risk(Settings):
    """The job file's [risk]."""
