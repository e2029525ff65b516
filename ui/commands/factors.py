"""`lifebasis factors`: rates, life expectancies and annuities on one assumption."""

from argparse import Namespace
from datetime import date

from models.analyses.factors import factors
from models.errors import at
from models.exports.json_export import json_bytes
from models.exports.text import result_text
from models.scheme.basis import Basis
from models.scheme.notation import read_notation
from models.scheme.setting import Kind, Setting, read_date
from ui.commands.terminal import say, warn, write_json

_AGE = Setting("Age", Kind.NUMBER, low=0, high=150)


def execute(options: Namespace) -> None:
    with at("--ages"):
        ages = [_AGE.read(age) for age in options.ages.split(",")]
    with at("--date"):
        on = read_date(options.date or date.today())
    with at("--discount"):
        discount = Basis.setting("discount").read(options.discount)
    with at("--timing"):
        timing = Basis.setting("timing").read(options.timing)
    result = factors(read_notation(options.mortality), ages, on, discount, timing)
    warn(note.text for note in result.notes if note.warning)
    if options.json:
        write_json(json_bytes([result]), options.json)
    else:
        say(result_text(result))
