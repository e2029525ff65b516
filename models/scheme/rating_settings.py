"""The settings of the rating model."""

from models.scheme.setting import Settings


class Rating(Settings):
    """The job file's [rating]."""
