"""Where a user's preferences and library are kept."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    """LIFEBASIS_HOME, if that is set, or else the system's usual place."""
    return Path(os.environ.get("LIFEBASIS_HOME") or user_data_path("Lifebasis", appauthor=False))
