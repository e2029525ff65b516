"""The settings of the models fitted to the scheme's experience."""

from models.scheme.setting import Settings


class Models(Settings):
    """The job file's [models]."""
