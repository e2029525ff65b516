"""The text that actuaries type for a mortality assumption, and the same in plain English."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.notation.reading import read_notation
from models.scheme.mortality.notation.words import improvement_in_words, in_words, labelled_notation
from models.scheme.mortality.notation.writing import write_improvement, write_notation


def _read_if_text(value: Any) -> Any:
    return read_notation(value) if isinstance(value, str) else value


# For a setting that may be given either as notation or as keys.
AssumptionOrText = Annotated[Assumption, BeforeValidator(_read_if_text)]

__all__ = [
    "AssumptionOrText",
    "improvement_in_words",
    "in_words",
    "labelled_notation",
    "read_notation",
    "write_improvement",
    "write_notation",
]
