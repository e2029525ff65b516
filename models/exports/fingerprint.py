"""One code for a valuation's inputs, so that anyone can tell whether two sets of figures rest on the same ones."""

import hashlib
import json
from functools import lru_cache

import pandas as pd

from models.files.item_data import item_data
from models.scheme.imported import carried
from models.scheme.members import Members
from models.scheme.postcodes import postcodes_of
from models.scheme.scheme import Scheme

# Where files are and how they were read count only through what came out of them.
_FROM_FILES = {"members": True, "columns": True, "reading": True}
_NOT_INPUTS = dict.fromkeys(("signed", "report"), True)
_READ_IN = dict.fromkeys(
    ("sources", "corrections", "tables", "improvement_tables", "populations", "rating_models"), True
)
_LEFT_OUT = {**_NOT_INPUTS, **_READ_IN, "scheme": _FROM_FILES, "previous": _FROM_FILES}


def fingerprint(scheme: Scheme) -> str:
    """A SHA-256 in hexadecimal: the same for the same settings, members and tables, wherever the files are."""
    inputs = {
        "settings": scheme.job.model_dump(mode="json", exclude=_LEFT_OUT, exclude_none=True),  # type: ignore[arg-type]
        "members": [_of_members(each) for each in (scheme.members, scheme.previous) if each is not None],
        "imports": [item_data(item) | {"source": "", "description": ""} for item in carried(scheme)],
        "deciles": _of_deciles(scheme),
    }
    # Through text and back, so that 65 and 65.0 are one number.
    plain = json.loads(json.dumps(inputs), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


@lru_cache(maxsize=4)
def _of_members(members: Members) -> str:
    digest = hashlib.sha256()
    for name in sorted(members.frame.columns):
        column = members.frame[name]
        if (column.isna() | (column == "")).all():
            continue  # a blank column is the same as none
        if column.isna().all():  # a file may or may not keep an empty column
            continue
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
