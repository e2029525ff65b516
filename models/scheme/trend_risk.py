"""The settings of the P-spline projections."""

from models.scheme.setting import Settings


class TrendRisk(Settings):
    """The job file's [trend_risk]."""
