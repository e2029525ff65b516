"""The scheme, its files, the analyses of it and their exports."""

__version__ = "0.1.0"
