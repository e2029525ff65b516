"""A setting's value from what somebody typed, and back again."""

import re
from typing import Any

from models import formats
from models.errors import InputError
from models.scheme.schedule import NamedCurve, is_name, pairs_in
from models.scheme.setting import Kind, Setting, read_number

_SIZES = {"k": 1e3, "m": 1e6, "bn": 1e9}
_SHORT_AMOUNT = re.compile(r"(.*\d) ?(k|m|bn)", re.IGNORECASE)
_SWITCH = {"yes": True, "true": True, "no": False, "false": False}


def read_typed(setting: Setting, text: str, *, optional: bool = False) -> Any:
    text = text.strip()
    if optional and text.casefold() in ("", setting.blank.casefold()):
        return None
    match setting.kind:
        case Kind.TEXT:
            return setting.read(text)
        case Kind.SCHEDULE if setting.names_curve and text != setting.blank and is_name(text):
            return setting.read(text)
        case Kind.SCHEDULE:
            pairs = [] if text == setting.blank else pairs_in(text)
            return setting.read([(place, setting.columns[1].as_typed(entry)) for place, entry in pairs])
        case Kind.SWITCH:
            if text.casefold() not in _SWITCH:
                raise InputError(f'"{text}" is not a choice. Enter Yes or No.')
            return _SWITCH[text.casefold()]
        case Kind.CHOICE:
            by_label = {label.casefold(): choice for choice, label in (setting.choices or {}).items()}
            return setting.read(by_label.get(text.casefold(), text))
    if not text:
        raise InputError(f"It can't be blank. Enter a {'date' if setting.kind is Kind.DATE else 'number'}.")
    if setting.kind is Kind.POUNDS and (short := _SHORT_AMOUNT.fullmatch(text)):
        return setting.read(round(read_number(short[1], percent=False) * _SIZES[short[2].lower()], 2))
    return setting.read(setting.as_typed(text))


def as_text(setting: Setting, value: Any) -> str:
    """What `read_typed` would take for that value."""
    if isinstance(value, NamedCurve):
        return value.name
    if value is None or (setting.kind is Kind.SCHEDULE and not value):
        return ""
    if setting.kind is Kind.DATE:
        return formats.DATE.show(value)
    return setting.show(value).removesuffix(f" {setting.unit}") if setting.unit else setting.show(value)


def refuse_if_ambiguous(setting: Setting, text: str) -> None:
    """A spreadsheet may hold 4.5% as 0.045, which typed in a form would be 0.045%."""
    is_bare = setting.kind is Kind.PERCENT and re.fullmatch(r"[-+]?\d*\.?\d+", text := text.strip())
    if is_bare and (number := float(text)) and setting.low <= number <= setting.high:
        raise InputError(f"{text} could mean {text}% or {setting.show_number(number)}. Give it a % sign.")
