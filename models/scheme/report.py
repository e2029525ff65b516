"""The settings of the trustees' workbook and the report."""

from models.scheme.setting import Settings


class Report(Settings):
    """The job file's [report]."""
