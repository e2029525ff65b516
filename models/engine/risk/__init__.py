"""Longevity risk."""
