"""Builds copies of the program that need no Python. Nothing here is imported by the program."""

from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent
