"""Spot curves, from the Bank of England's workbooks or from plain tables."""

from models.files.curves.reading import curve_sheets, read_curve

__all__ = ["curve_sheets", "read_curve"]
