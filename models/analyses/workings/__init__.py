"""Figures that several analyses share, each cached on just the part of the scheme that it reads."""
