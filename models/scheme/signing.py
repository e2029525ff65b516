"""The record that a valuation has been signed, and so is locked."""

from models.scheme.setting import Settings


class Signed(Settings):
    """The job file's [signed]."""
