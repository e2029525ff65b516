"""`lifebasis factors`: rates, life expectancies and annuities on one assumption."""

from argparse import Namespace
from datetime import date

from models.analyses.expectancy.factors import factors, year_of_use
from models.errors import InputError
from models.exports.json_export import json_bytes
from models.exports.text import result_text
from models.files import user_library
from models.scheme.library import Missing
from models.scheme.mortality.missing import in_one_message, missing_from
from models.scheme.mortality.rates import mortality_for
from models.scheme.sections.calculator import Calculator
from models.scheme.settings import SettingError
from ui.commands.terminal import say, warn, write_json

_GOES_WITH = {"younger_by": "second_life", "revaluation": "deferred_to"}


def execute(options: Namespace) -> None:
    given = {key: value for key in Calculator.model_fields if (value := getattr(options, key)) is not None}
    for key, needed in _GOES_WITH.items():
        if key in given and needed not in given:
            raise InputError(f"{_flag(key)}: It has no effect without {_flag(needed)}. Add that, or leave this out.")
    try:
        asked = Calculator.read(given)
    except SettingError as error:
        raise InputError(f"{_flag(str(error.path[0]))}: {error.problem}") from None
    library = user_library.load()
    for key in ("mortality", "second_life"):
        try:
            if key in given:
                mortality_for(getattr(asked, key), library)
        except Missing:
            missing = missing_from(filter(None, (asked.mortality, asked.second_life)), library)
            raise InputError(f"{_flag(key)}: {in_one_message(missing)}") from None
        except SettingError as error:
            raise InputError(f"{_flag(key)}: {error.problem}") from None
    assert asked.mortality is not None
    result = factors(asked.changed(date=asked.date or year_of_use(asked.mortality) or date.today()), library)
    warn(note.text for note in result.notes if note.warning)
    if options.json:
        write_json(json_bytes([result]), options.json)
    else:
        say(result_text(result))


def _flag(key: str) -> str:
    return "MORTALITY" if key == "mortality" else f"--{key.replace('_', '-')}"
