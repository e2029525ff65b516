"""One code for a valuation's inputs, so that anyone can tell whether two sets of figures rest on the same ones.

A setting at its default is left out, so a new setting changes no fingerprint. Version 1 kept those that it knew.
"""

import hashlib
import json
import tomllib
from collections.abc import Mapping
from typing import Any

import pandas as pd

from calc.caching import cached, constant
from models.files.item_data import item_data
from models.scheme.after_signing import OPEN_SECTIONS
from models.scheme.imported import carried
from models.scheme.members import TIMES_A_YEAR_ENDING, Members
from models.scheme.postcodes import postcodes_of
from models.scheme.scheme import Scheme
from models.scheme.sections.signing import FINGERPRINT_VERSION
from models.scheme.settings import Settings
from resources import FOLDER

# Where files are and how they were read count only through what came out of them.
_FROM_FILES = {"members": True, "columns": True, "reading": True}
_NOT_INPUTS = dict.fromkeys(("signed", "settled", *OPEN_SECTIONS), True)
_READ_IN = dict.fromkeys(
    ("sources", "corrections", "tables", "improvement_tables", "populations", "rating_models", "curves"), True
)
_LEFT_OUT = {**_NOT_INPUTS, **_READ_IN, "scheme": _FROM_FILES | {"guessed_date": True}, "previous": _FROM_FILES}


def fingerprint(scheme: Scheme) -> str:
    """A SHA-256 in hexadecimal: the same for the same settings, members and tables, wherever the files are.

    A signed valuation keeps the version that it was signed with.
    """
    job = scheme.job
    version = job.signed.fingerprint_version if job.signed else FINGERPRINT_VERSION
    settings = job.model_dump(mode="json", exclude=_LEFT_OUT, exclude_none=True)  # type: ignore[arg-type]
    inputs = {
        "settings": _without_defaults(job, settings, _known_to_version_1() if version == 1 else {}),
        "members": [_of_members(each, version) for each in (scheme.members, scheme.previous) if each is not None],
        "imports": [item_data(item) | {"source": "", "description": ""} for item in carried(scheme)],
        "deciles": _of_deciles(scheme),
    }
    # Through text and back, so that 65 and 65.0 are one number.
    plain = json.loads(json.dumps(inputs), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


@constant
def _known_to_version_1() -> dict[str, list[str]]:
    return tomllib.loads((FOLDER / "fingerprint_1.toml").read_text(encoding="utf-8"))


def _without_defaults(held: Any, dumped: Any, kept: Mapping[str, list[str]]) -> Any:
    """`dumped` is `held` as plain data. `kept` has the keys, by class, that stay even at their defaults."""
    if isinstance(held, Settings) and isinstance(dumped, dict):
        fields, always = type(held).model_fields, kept.get(type(held).__name__, ())
        return {
            key: _without_defaults(getattr(held, key), inner, kept)
            for key, inner in dumped.items()
            if key in always or getattr(held, key) != fields[key].default
        }
    if isinstance(held, Mapping):
        return {key: _without_defaults(held.get(key), inner, kept) for key, inner in dumped.items()}
    if isinstance(held, tuple) and isinstance(dumped, list):
        return [_without_defaults(each, inner, kept) for each, inner in zip(held, dumped, strict=True)]
    return dumped


@cached(4)
def _of_members(members: Members, version: int) -> str:
    digest = hashlib.sha256()
    for name in sorted(members.frame.columns):
        column = members.frame[name]
        if (column.isna() | (column == "")).all():
            continue  # a blank column is the same as none
        if version == 1 and name.endswith(TIMES_A_YEAR_ENDING):
            continue  # the reader didn't add these then
        if column.dtype.kind == "M":
            content = members.dates(name).view("int64").astype("<i8").tobytes()
        elif column.dtype.kind in "fiu":
            content = pd.Series(members.numbers(name)).fillna(-1e300).to_numpy().astype("<f8").tobytes()
        else:
            content = json.dumps(column.astype(object).where(column.notna(), "").tolist()).encode()
        digest.update(json.dumps([name, len(content)]).encode() + content)
    return digest.hexdigest()


def _of_deciles(scheme: Scheme) -> str:
    """Only the members' own, since a project keeps no more of the directory."""
    if scheme.directory is None or "postcode" not in scheme.members.frame:
        return ""
    deciles = scheme.directory.look_up(postcodes_of(scheme.members).keys)
    return hashlib.sha256(deciles.tobytes()).hexdigest() if deciles.any() else ""
