"""The settings of postcode matching and the profile of members."""

from models.scheme.setting import Settings


class Postcodes(Settings):
    """The job file's [postcodes]."""
