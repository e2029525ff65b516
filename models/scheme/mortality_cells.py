"""The parts of a mortality assumption as the cells of a grid: how each is written, and how typed text is read."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace

from models.errors import InputError
from models.formats import plain_number, plain_percent
from models.scheme.library import Library, Missing
from models.scheme.mortality.assumption import MULTIPLIER, Assumption
from models.scheme.mortality.improvement_models import ApciImprovement, FlatImprovement, ImprovementModel
from models.scheme.mortality.long_term_rate import at_rate, rate_of
from models.scheme.mortality.notation import read_notation, write_improvement
from models.scheme.mortality.rates import find_grid, find_table, mortality_for
from models.scheme.setting import Setting
from models.scheme.settings import SettingError
from models.scheme.table_names import projection_in

# In the order in which they are read, so that a long-term rate applies to the improvements beside it.
CELLS = {
    "table": "Table",
    "multiplier": "Multiplier",
    "rating": "Rating",
    "improvement": "Improvements",
    "long_term_rate": "Long-term rate",
}
LONG_TERM_RATE = replace(ApciImprovement.setting("long_term_rate"), unit="")
_USUAL_RATE = 0.0125
_RATE_IN_NAME = re.compile(r"(?<=\[)[-+]?[\d.]+%(?:; ?)?")
_NAMES = {"none": "None", "92": "92 series"}


class CellError(InputError):
    def __init__(self, key: str, cause: InputError) -> None:
        self.key, self.cause = key, cause
        super().__init__(cause.problem if isinstance(cause, SettingError) else str(cause))

    def at(self, place: str) -> "CellError":
        self.args = (f"{place}: {self}",)
        return self


def cell_text(assumption: Assumption, key: str, library: Library) -> str:
    model = assumption.improvement
    match key:
        case "table":
            return assumption.table
        case "multiplier":
            return plain_percent(assumption.multiplier)
        case "rating":
            return "+" * (assumption.rating > 0) + plain_number(assumption.rating)
        case "improvement" if isinstance(model, FlatImprovement):
            return "Flat"
        case "improvement":
            return _NAMES.get(model.model) or _RATE_IN_NAME.sub("", write_improvement(model)).replace(" []", "")
    rate = rate_of(assumption, library)
    return "" if rate is None else plain_percent(rate)


def moved_to(assumption: Assumption, rate: float, library: Library) -> Assumption:
    if (moved := at_rate(assumption, rate, library)) is None:
        raise InputError("These improvements have no long-term rate that can be changed. Choose others first.")
    return moved


def read_cells(assumption: Assumption, texts: Mapping[str, str], library: Library) -> Assumption:
    """Raises a CellError. A cell that says what it said before changes nothing."""
    keys = [key for key in CELLS if key in texts]
    for key in keys:
        try:
            if (text := texts[key].strip()) != cell_text(assumption, key, library):
                assumption = _read(assumption, key, text, library)
            # A table and its improvements may each need the other, so they are checked together.
            if key == "improvement" or key == keys[-1]:
                mortality_for(assumption, library)
        except InputError as error:
            raise CellError(key, error) from None
    return assumption


def _read(assumption: Assumption, key: str, text: str, library: Library) -> Assumption:
    if not text:
        raise InputError("It can't be blank.")
    match key:
        case "table":
            return assumption.changed(table=find_table(text, library).name)
        case "multiplier":
            return assumption.changed(multiplier=_percentage(MULTIPLIER, text, doubtful_below=0.1))
        case "rating":
            return assumption.changed(rating=text)
        case "improvement":
            return assumption.changed(improvement=_improvement(assumption, text, library))
    return moved_to(assumption, _percentage(LONG_TERM_RATE, text, doubtful_below=0.001), library)


def _percentage(setting: Setting, text: str, doubtful_below: float) -> float:
    """A spreadsheet may hold 98% as 0.98, which a form would take for 0.98%."""
    value: float = setting.read(setting.as_typed(text))
    if not text.endswith("%") and 0 < abs(value) < doubtful_below:
        raise InputError(f"{text} could mean {plain_percent(value * 100)} or {text}%. Write it with its % sign.")
    return value


def _improvement(assumption: Assumption, text: str, library: Library) -> ImprovementModel:
    """Improvements that are named without a long-term rate keep the one that the group has."""
    rate = rate_of(assumption, library)
    kept = plain_percent(_USUAL_RATE if rate is None else rate)
    written = {"flat": kept, "92 series": "92"}.get(text.casefold(), text)
    name, _, options = (part.strip() for part in written.partition("["))
    named = projection_in(written)
    if projection_in(name) and not (named and named.rate) and not _is_grid(written, assumption.table, library):
        written = f"{name} [{kept}{'; ' + options if options else ']'}"
    try:
        read = read_notation(f"{json.dumps(assumption.table)}, {written}")
    except SettingError:
        raise
    except InputError:
        read = None
    if read is None or read != Assumption(table=assumption.table, improvement=read.improvement):
        raise InputError(f'"{text}" is not a set of improvements. Write it like "EW_2022_M", "Flat" or "None".')
    return read.improvement


def _is_grid(name: str, table: str, library: Library) -> bool:
    try:
        find_grid(name, table, library)
    except Missing:
        return False
    return True
