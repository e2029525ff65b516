"""How a member file is to be read, where the user has chosen rather than leaving it to be worked out."""

from models.scheme.setting import Settings


class Reading(Settings):
    """The job file's [scheme.reading]."""
