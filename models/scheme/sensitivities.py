"""The sizes of the changes whose effect is shown."""

from models.scheme.setting import Settings


class Sensitivities(Settings):
    """The job file's [sensitivities]."""
