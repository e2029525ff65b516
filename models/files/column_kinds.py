"""Which of the members' columns could give a setting what it needs."""

from contextlib import suppress

import numpy as np

from calc.caching import cached
from models import formats
from models.errors import InputError
from models.files.members.column import RawColumn
from models.files.members.money import amounts_on, is_money, may_be_money
from models.scheme.member_columns import married_in
from models.scheme.members import FIELDS, Members

_ROWS_JUDGED = 2000


@cached(2)
def money_columns(members: Members) -> tuple[str, ...]:
    def holds_money(name: str) -> bool:
        if members.has(name):
            return FIELDS[name].format in (formats.PENCE, formats.POUNDS)
        cells = members.frame[name].iloc[:: len(members) // _ROWS_JUDGED + 1].to_numpy(dtype=object)
        column = RawColumn.of(name, cells)
        return may_be_money(column) and is_money(column, amounts_on(column, np.arange(len(cells))))

    return tuple(filter(holds_money, members.frame.columns))


@cached(2)
def marital_columns(members: Members) -> tuple[str, ...]:
    found = []
    for name in members.frame.columns:
        with suppress(InputError):
            if name not in FIELDS and members.frame[name].iloc[:_ROWS_JUDGED].nunique() < 20:
                married_in(members, name)
                found.append(name)
    return tuple(found)
