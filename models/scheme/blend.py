"""The settings of the blend of experience with a postcode rating."""

from models.scheme.setting import Settings


class Blend(Settings):
    """The job file's [blend]."""
