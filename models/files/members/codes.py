"""Reads sex and status. Letters and numbers that schemes use in different senses (D, 1, 2) are not guessed."""

from collections.abc import Mapping

import numpy as np

from models.files.members.column import Parsed, RawColumn, parsed
from models.files.sheets import cell_text
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, SEXES

SEX_WORDS = {
    **dict.fromkeys(("m", "male", "man"), SEXES.index("M")),
    **dict.fromkeys(("f", "female", "woman"), SEXES.index("F")),
}
STATUS_WORDS = {
    **dict.fromkeys(("active", "actives"), ACTIVE),
    **dict.fromkeys(("deferred", "deferreds", "preserved"), DEFERRED),
    **dict.fromkeys(("pensioner", "pensioners", "retired"), PENSIONER),
    **dict.fromkeys(("dependant", "dependants", "dependent", "dependents"), DEPENDANT),
    **dict.fromkeys(("spouse", "widow", "widower", "widow(er)"), DEPENDANT),
}


def parse_sexes(column: RawColumn) -> Parsed:
    return _parse(column, SEX_WORDS, "is not M, F, male or female")


def parse_statuses(column: RawColumn) -> Parsed:
    return _parse(column, STATUS_WORDS, "is not active, deferred, pensioner or dependant")


def _parse(column: RawColumn, words: Mapping[str, int], fault: str) -> Parsed:
    codes = column.each(lambda cell: words.get(cell_text(cell).lower(), -1), np.int8)
    return parsed(column, codes, codes < 0, lambda _: fault)
