"""Exposure, and actual deaths against expected."""
