"""From notation to settings."""

import json
import re
from decimal import Decimal
from typing import Any

from models.errors import InputError
from models.scheme.mortality.assumption import Assumption
from models.scheme.setting import LONGEST_TEXT, read_number
from models.scheme.table_names import projection_in, sex_of_table

SHORT_OPTIONS = {"S": "smoothing", "A": "initial_addition"}

_FLAGS = re.IGNORECASE | re.DOTALL
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_SIGNED = r"[-+] ?(?:\d{1,2}(?:\.\d*)?|\.\d+)"
_ENDING = re.compile(r"(?P<rest>.+?) ?, ?(?P<use>[UCB]) ?[,=]? ?(?P<year>\d{4})", _FLAGS)
_BRACES = re.compile(rf'(?P<table>{_QUOTED}|[^{{}}"%]+?) ?\{{(?P<fields>.*)\}}', _FLAGS)
_MULTIPLIER = re.compile(rf"(?P<flat>{_NUMBER} ?%?) ?(?:\((?P<bands>[^()]*)\))?")
_LEADING = re.compile(rf"(?P<multiplier>{_NUMBER} ?% ?(?:\([^()]*\))?) ?(?:of |[x×*] )?(?P<table>.+)", _FLAGS)
_PA90 = re.compile(rf"PA ?\(?90\)? ?\( ?(?P<sex>[mf]) ?(?P<rating>{_SIGNED})? ?\)", _FLAGS)
_SERIES_92 = re.compile(r"(?P<table>(?:P[MF]|W)[LA]92) ?\(? ?(?P<use>[UCB]) ?=? ?(?P<year>\d\d(?:\d\d)?) ?\)?", _FLAGS)
_RATED = re.compile(rf"(?P<table>.+?) ?(?:\( ?(?P<inside>{_SIGNED}) ?\)|(?P<after>{_SIGNED}))", _FLAGS)
_FLAT = re.compile(rf"(?:flat )?(?P<rate>{_NUMBER} ?%)(?: ?(?:p\.?a\.?|a year|flat))?", _FLAGS)
_FLOORED = re.compile(rf"(?P<name>.+?) ?: ?(?P<floor>{_NUMBER} ?%?)(?: since (?P<year>\d{{4}}))?", _FLAGS)
_STARTING = re.compile(r"(?P<rest>.+?),? from (?P<year>\d{4})", _FLAGS)
_NAME = re.compile(r'[^\W_][^{}";,:]*', _FLAGS)


def read_notation(text: str) -> Assumption:
    """From text such as `105% S1PMA, EW_2022_M [1.25%]`, `PA90(m-2)` or `S1PMA{-1; 0.95; 92; 2002}, U, 2021`."""
    if len(text) > 4 * LONGEST_TEXT:
        raise InputError("This is too long to be a mortality assumption.")
    rest, data = _tidied(text), {}
    try:
        if ending := _ENDING.fullmatch(rest):
            rest, data = ending["rest"], {"use": ending["use"], "use_year": ending["year"]}
        braces = _BRACES.fullmatch(rest)
        found = _in_braces(braces["table"], braces["fields"]) if braces else _as_reported(rest)
        if data.keys() & found.keys():
            raise _Unreadable
    except _Unreadable:
        raise InputError(
            f'"{text}" is not a mortality assumption. Write it like "105% S1PMA, EW_2022_M [1.25%]", "PA90(m-2)" or'
            ' "S1PMA{-1; 0.95; EW_2022_M_(1_25%)}".'
        ) from None
    return Assumption.read(data | found)


class _Unreadable(Exception):
    pass


def _tidied(text: str) -> str:
    """Outside quotation marks: single spaces, and a hyphen for each dash that a word processor puts in."""
    parts = re.split(f"({_QUOTED})", text.strip())
    parts[::2] = [re.sub(r"\s+", " ", re.sub("[−–\u2011]", "-", part)) for part in parts[::2]]
    return "".join(parts)


def _split(text: str, separators: str) -> list[str]:
    """At separators that are outside all brackets and quotation marks."""
    parts, depth = [""], 0
    for token in re.findall(f"{_QUOTED}|.", text, re.DOTALL):
        depth += (token in ("(", "[")) - (token in (")", "]"))
        if len(token) == 1 and token in separators and not depth:
            parts.append("")
        else:
            parts[-1] += token
    if depth:
        raise _Unreadable
    return [part.strip() for part in parts]


def _name(text: str, pattern: re.Pattern[str] = _NAME) -> str:
    if re.fullmatch(_QUOTED, text):
        try:
            return json.loads(text)
        except ValueError:
            raise _Unreadable from None
    if not pattern.fullmatch(text):
        raise _Unreadable
    return text


def _table_name(text: str) -> str:
    return _name(text, re.compile(r"[^\W_][\w ().-]*"))


def _in_braces(table: str, text: str) -> dict[str, Any]:
    fields = _split(text, ";")
    if not 2 <= len(fields) <= 4:
        raise _Unreadable
    rating, multiplier, improvement, start_year = [*fields, "", ""][:4]
    name = _table_name(table)
    return {
        "table": name,
        "rating": rating.replace(" ", "") or 0,
        **_multiplier(multiplier or "1"),
        "improvement": _improvement(improvement, name),
        "start_year": start_year or None,
    }


def _as_reported(text: str) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if starting := _STARTING.fullmatch(text):
        text, data["start_year"] = starting["rest"], starting["year"]
    table, *improvements = _split(text, ",;")
    if leading := _LEADING.fullmatch(table):
        table, data = leading["table"], data | _multiplier(leading["multiplier"])
    data |= _rated_table(table)
    if len(improvements) > 1 or (improvements and "improvement" in data):
        raise _Unreadable
    return data | {"improvement": _improvement(improvements[0], data["table"])} if improvements else data


def _multiplier(text: str) -> dict[str, Any]:
    found = _MULTIPLIER.fullmatch(text.strip())
    if found is None:
        raise _Unreadable
    return {"multiplier": found["flat"], "bands": found["bands"] or ""}


def _rated_table(text: str) -> dict[str, Any]:
    if found := _PA90.fullmatch(text):
        return {"table": f"PA90{found['sex'].upper()}", "rating": (found["rating"] or "0").replace(" ", "")}
    data = {}
    if rated := _RATED.fullmatch(text):
        # A hyphen with no space before it may be part of a name, as in UP-94.
        is_name = rated["after"] and text[len(rated["table"])] == "-" and not sex_of_table(rated["table"])
        if not is_name:
            text, data = rated["table"], {"rating": (rated["inside"] or rated["after"]).replace(" ", "")}
    if found := _SERIES_92.fullmatch(text):
        century = "" if len(found["year"]) == 4 else "19" if found["use"] in "Bb" or found["year"] >= "92" else "20"
        ending = {"use": found["use"], "use_year": century + found["year"]}
        return data | {"table": found["table"].upper(), "improvement": "92", **ending}
    return data | {"table": _table_name(text)}


def _improvement(text: str, table: str) -> Any:
    if text.lower() in ("", "none", "92"):
        return text or "none"
    if flat := _FLAT.fullmatch(text):
        return {"model": "flat", "rate": flat["rate"]}
    projection = projection_in(text)
    if projection and projection.family != "CMI":
        if projection.rate is None:
            raise InputError(f'"{text}" needs its long-term rate. Write it like {text} [1.25%].')
        if not (sex := projection.sex or sex_of_table(table)):
            raise InputError(f'"{text}" needs its sex. Write it like EW_{projection.year}_M [{projection.rate}].')
        named = {"model": "apci", "sex": sex, "year": projection.year, "long_term_rate": projection.rate}
        options = _options(projection.options)
        if options.keys() & named.keys():
            raise _Unreadable
        return named | options
    floor = {}
    if floored := _FLOORED.fullmatch(text):
        text, floor = floored["name"], {"floor": _floor(floored["floor"]), "floor_from": floored["year"]}
    return {"model": "table", "name": text if projection_in(text) else _name(text), **floor}


def _floor(text: str) -> float:
    """`0.99` is the most that a year may multiply q by, so a floor of 1%."""
    return read_number(text) if text.endswith("%") else float(1 - Decimal(text))


def _options(text: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for option in filter(None, _split(text, ";,")):
        key, equals, value = (part.strip() for part in option.partition("="))
        key = SHORT_OPTIONS.get(key.upper(), key.lower())
        if not equals or key in options:
            raise _Unreadable
        switch = {"true": True, "false": False}.get(value.lower())
        options[key] = _name(value) if value.startswith('"') else value.strip("()") if switch is None else switch
    return options
