"""Telling the user that something went wrong."""

import traceback
from pathlib import Path

from models import __version__
from models.errors import InputError


def explain(error: BaseException) -> tuple[str, str]:
    """A message, and for a fault of ours the details to report. Those omit its text, which may quote member data."""
    if isinstance(error, InputError):
        return str(error), ""
    steps = [
        f"{Path(step.filename).name}:{step.lineno} {step.name}" for step in traceback.extract_tb(error.__traceback__)
    ]
    message = f"Lifebasis met a fault of its own ({type(error).__name__}). Your work is still here, and can be saved."
    return message, "\n".join([f"Lifebasis {__version__}", type(error).__name__, *steps])
