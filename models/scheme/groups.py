"""Groups of members who share a mortality assumption, and the rules that fill them."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import PlainSerializer, PlainValidator

from calc.arrays import Flags, Ints
from calc.caching import cached
from models import formats
from models.errors import InputError, suggest
from models.scheme.members import FIELDS, SEXES, STATUSES, Members
from models.scheme.setting import Kind, Setting, read_date, read_number
from models.scheme.settings import FrozenDict, SettingError, Settings

NO_GROUP = -1
_CODES = {"sex": SEXES, "status": STATUSES}
_SPELLINGS = {"male": "m", "female": "f", "dependent": "dependant"}
PERSONAL_HEADING = re.compile(
    r"\b(id|ref|reference|no|number|ni|nino|date|dob|pension|salary)\b|name|post ?code|address"
)

Value = str | float | date


@dataclass(frozen=True)
class Band:
    """From `start`, up to but not including `below`. Either may be open."""

    start: float | date | None = None
    below: float | date | None = None


Condition = Band | tuple[Value, ...]


def _read_condition(value: Any) -> Condition:
    if isinstance(value, Band):
        value = _write_condition(value)
    if isinstance(value, Mapping):
        return _read_band(value)
    values = tuple(value) if isinstance(value, list | tuple) else (value,)
    if not values or not all(isinstance(item, str | int | float | date) for item in values):
        raise InputError("Give a value, a list of values, or a range such as { from = 0, below = 10000 }.")
    return tuple(str(item).lower() if isinstance(item, bool) else item for item in values)


def _read_band(limits: Mapping[str, Any]) -> Band:
    if unknown := [key for key in limits if key not in ("from", "below")]:
        raise InputError(f'"{unknown[0]}" is not a key of a range. Use "from" and "below".')
    start, below = (_read_limit(limits.get(key)) for key in ("from", "below"))
    if start is None and below is None:
        raise InputError('A range needs "from", "below" or both.')
    if start is not None and below is not None and (type(start) is not type(below) or start >= below):
        raise InputError('"below" must be more than "from", and of the same kind.')
    return Band(start, below)


def _read_limit(value: Any) -> Any:
    if value is None:
        return None
    is_date = isinstance(value, date) or (isinstance(value, str) and re.search(r"\d[-/ ]\w+[-/ ]\d", value))
    return read_date(value) if is_date else read_number(value)


def _write_condition(condition: Condition) -> Any:
    if isinstance(condition, Band):
        limits = {"from": condition.start, "below": condition.below}
        return {key: limit for key, limit in limits.items() if limit is not None}
    return condition[0] if len(condition) == 1 else list(condition)


def _read_where(value: Any) -> FrozenDict[str, Condition]:
    if not isinstance(value, Mapping):
        raise InputError('It must be a table of conditions, such as { sex = "M" }.')
    conditions = {}
    for column, condition in value.items():
        try:
            conditions[column] = _read_condition(condition)
        except InputError as error:
            raise SettingError(str(error), column) from None
    return FrozenDict(conditions)


Where = Annotated[
    Mapping[str, Condition],
    PlainValidator(_read_where),
    PlainSerializer(lambda where: {column: _write_condition(rule) for column, rule in where.items()}),
]


class Group(Settings):
    """Members who meet every condition in `where`, and no earlier group's."""

    name: Annotated[str, Setting("Name", Kind.TEXT)]
    where: Where = FrozenDict()
    spouse: Annotated[
        str | None, Setting("Spouses' group", Kind.TEXT, "The group whose mortality these members' spouses have.")
    ] = None

    def rule_in_words(self, *, withhold_personal: bool = False) -> str:
        """A rule that lists ids, names, postcodes or dates could identify the members that it picks."""
        rules = [
            f"{column_label(column)} is one of those listed in the project"
            if withhold_personal and not isinstance(rule, Band) and PERSONAL_HEADING.search(_key(column))
            else f"{column_label(column)} is {condition_in_words(rule)}"
            for column, rule in self.where.items()
        ]
        return "; ".join(rules) or "Everyone else"


def column_label(column: str) -> str:
    return FIELDS[column].label if column in FIELDS else column[:1].upper() + column[1:].replace("_", " ")


def value_in_words(value: Value) -> str:
    if isinstance(value, date):
        return formats.DATE.show(value)
    return value if isinstance(value, str) else formats.plain_number(value)


def condition_in_words(condition: Condition) -> str:
    if isinstance(condition, Band):
        limits = (("from", condition.start), ("below", condition.below))
        return " and ".join(f"{word} {value_in_words(limit)}" for word, limit in limits if limit is not None)
    return " or ".join(value_in_words(value) or "blank" for value in condition)


@cached(16)
def match_groups(members: Members, groups: tuple[Group, ...]) -> Ints:
    """Each member's place in `groups`, or NO_GROUP. The first match wins."""
    places = np.full(len(members), NO_GROUP)
    for place, group in enumerate(groups):
        chosen = places == NO_GROUP
        for column, condition in group.where.items():
            try:
                chosen &= _meets(members, column, condition)
            except InputError as error:
                raise InputError(f'Group "{group.name}", condition on "{column}": {error}') from None
        places[chosen] = place
    return places


def assign_groups(members: Members, groups: tuple[Group, ...]) -> Ints:
    """As `match_groups`, but a member in no group is an error."""
    places = match_groups(members, groups)
    if len(left_out := np.flatnonzero(places == NO_GROUP)):
        first = members.frame.iloc[left_out[0]]
        columns = dict.fromkeys(find_column(members, name) for group in groups for name in group.where)
        details = ", ".join(f"{name} {_cell_in_words(first[name])}" for name in columns)
        raise InputError(
            f"{formats.counted(len(left_out), 'member is', 'members are')} in no group, the first on row {first.name}"
            f" (id {first['id']}: {details}). Widen a group's conditions, or add a last group that has none."
        )
    return places


def groups_on(members: Members, groups: tuple[Group, ...], on: date) -> Ints:
    """As `assign_groups`, for members as they stood that day.

    Someone who has retired since stays with the pensioners if no group would take them and their spouse.
    """
    now = assign_groups(members, groups)
    if (stood := members.as_at(on)) is members:
        return now
    then, has_spouses = match_groups(stood, groups), np.array([group.spouse is not None for group in groups])
    return np.where((then != NO_GROUP) & (has_spouses[then] >= has_spouses[now]), then, now)


def find_column(members: Members, name: str) -> str:
    """The members' own spelling of a column's name."""
    columns = [str(column) for column in members.frame.columns]
    if name in columns:
        return name
    for column in columns:
        if _key(column) == _key(name):
            return column
    if len(captioned := [column for column in columns if is_under_caption(column, name)]) == 1:
        return captioned[0]
    for use in members.account:
        # These were once kept as text, under their own headings.
        if (
            use.name in ("retirement_date", "spouse_pension", "lump_sum", "deferred_amounts")
            and use.name in columns
            and _key(use.heading) == _key(name)
        ):
            return use.name
    raise InputError(f"The members have no such column. {suggest(name, columns)}")


def is_under_caption(heading: str, name: str) -> bool:
    """Whether `heading` is `name` with a line above it that gives the period, as in "Monthly amounts Pre-97"."""
    caption = _key(heading).removesuffix(f" {_key(name)}")
    return caption != _key(heading) and bool(re.search(r"month|week|quarter|fortnight|annu|year|£|pence", caption))


def _key(name: str) -> str:
    return re.sub(r"[\s_]+", " ", name).strip().casefold()


def _cell_in_words(value: Any) -> str:
    return "blank" if formats.is_missing(value) or value == "" else value_in_words(value)


@cached(64)
def _meets(members: Members, name: str, condition: Condition) -> Flags:
    column = find_column(members, name)
    codes, distinct = pd.factorize(members.frame[column], use_na_sentinel=False)
    values = pd.Series(distinct)
    if isinstance(condition, Band):
        return _in_band(values, condition)[codes]
    wanted = [_spelling(column, value) for value in condition]
    return np.logical_or.reduce([_equals(values, value) for value in wanted])[codes]


def _spelling(column: str, value: Value) -> Value:
    """A misspelt sex or status would match nobody, and a later group would take its members unnoticed."""
    if column not in _CODES:
        return value
    word = str(value).strip().casefold()
    word = _SPELLINGS.get(word, word)
    if word not in (code.casefold() for code in _CODES[column]):
        raise InputError(f'"{value}" is not a {column}. {suggest(str(value), _CODES[column])}')
    return word


def _equals(values: "pd.Series[Any]", wanted: Value) -> Flags:
    if wanted == "":
        return (values.isna() | (values.astype(str) == "")).to_numpy()
    if values.dtype.kind == "M":
        return (values == pd.Timestamp(read_date(wanted))).to_numpy()
    if values.dtype.kind in "fi":
        return (values == read_number(wanted)).to_numpy()
    text = values.astype(object).fillna("").map(_plain_text)
    if isinstance(wanted, int | float):
        return (pd.to_numeric(text, errors="coerce") == wanted).to_numpy()
    return (text == _plain_text(wanted)).to_numpy()


def _plain_text(value: Any) -> str:
    """Letter case, the kind and number of spaces, and how an accent is encoded don't tell values apart."""
    return " ".join(unicodedata.normalize("NFKC", str(value)).split()).casefold()


def _in_band(values: "pd.Series[Any]", band: Band) -> Flags:
    of_dates = isinstance(band.start or band.below, date)
    if values.dtype.kind in "Mfi" and of_dates != (values.dtype.kind == "M"):
        raise InputError(f"The range must be of {'numbers' if of_dates else 'dates'}, as the column is.")
    if values.dtype.kind not in "Mfi":
        values = _from_text(values.astype(object).fillna("").astype(str).str.strip(), of_dates)
    inside = values.notna()
    if band.start is not None:
        inside &= values >= (pd.Timestamp(band.start) if of_dates else band.start)
    if band.below is not None:
        inside &= values < (pd.Timestamp(band.below) if of_dates else band.below)
    return inside.to_numpy()


def _from_text(distinct: "pd.Series[str]", of_dates: bool) -> "pd.Series[Any]":
    """Text that isn't a number or date is an error: it would otherwise fall outside every range unnoticed."""
    if of_dates:
        return pd.to_datetime(distinct.map(lambda text: read_date(text) if text else None))
    return distinct.map(lambda text: read_number(text) if text else math.nan).astype(float)
