"""Rates of mortality, survival and annuities."""
