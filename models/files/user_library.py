"""The tables, grids, populations and rating models that this user has kept: a JSON file for each.

Beneath them lie any that the firm built into its copy of the program.
"""

import hashlib
import json
import re
from contextlib import suppress
from pathlib import Path

from calc.caching import cached
from models.errors import InputError
from models.files.home import home_folder
from models.files.item_data import KINDS, SIGNS_OF_BAD_DATA, item_data, item_from
from models.files.patience import patiently
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.scheme.library import NO_IMPORTS, Item, Library
from resources import FOLDER

FORMAT_VERSION = 1
LARGEST_ITEM = 50_000_000


def folder() -> Path:
    return home_folder() / "library"


def firm_folder() -> Path:
    return FOLDER / "firm"


def load() -> Library:
    """Whatever can be read. `problems` tells of the rest."""
    return _library_in(firm_folder()).beneath(_library_in(folder()))


def problems() -> list[str]:
    faults = [held for held in contents_of(folder()).values() if isinstance(held, str)]
    return faults + [
        f"{path}, from your firm's library, can't be read, and is left out. Install Lifebasis again."
        for path, held in contents_of(firm_folder()).items()
        if isinstance(held, str)
    ]


def add(item: Item) -> None:
    """It takes the place of any of its kind and name."""
    with suppress(OSError):  # writing says what is wrong
        folder().mkdir(parents=True, exist_ok=True)
    path = folder() / f"{file_stem(item)}-{hashlib.sha256(item.key[1].encode()).hexdigest()[:8]}.json"
    write_file(path, json.dumps({"format": FORMAT_VERSION, **item_data(item)}, allow_nan=False).encode())
    _delete([other for other in _files_of(item) if other != path])


def remove(item: Item) -> None:
    own = _files_of(item)
    if not own and _library_in(firm_folder()).find(type(item), item.name):
        raise InputError(
            f"{item.name} comes with your firm's copy of Lifebasis, so it can't be removed."
            " To use other figures, import them under the same name."
        )
    _delete(own)


def file_stem(item: Item) -> str:
    """Safe on any system, but not unique."""
    return f"{KINDS[type(item)]}-{re.sub(r'[^A-Z0-9]+', '_', item.name.upper()).strip('_')[:60]}"


def _library_in(place: Path) -> Library:
    return NO_IMPORTS.plus(held for held in contents_of(place).values() if isinstance(held, Item))


def _files_of(item: Item) -> list[Path]:
    return [path for path, held in contents_of(folder()).items() if isinstance(held, Item) and held.key == item.key]


def _delete(paths: list[Path]) -> None:
    for path in paths:
        try:
            with suppress(FileNotFoundError):
                patiently(path.unlink)
        except OSError as error:
            raise InputError(f"{path}: It can't be removed ({error.strerror}). Delete it by hand.") from None


def contents_of(place: Path) -> dict[Path, Item | str]:
    """Each file's item, or what is wrong with it."""
    try:
        paths = sorted(path for path in place.iterdir() if path.suffix == ".json" and path.name[0] != ".")
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        return {place: f"Your library, {place}, can't be read ({error.strerror}), and is left out."}
    return {path: _item_in(path) for path in paths}


def _item_in(path: Path) -> Item | str:
    try:
        return _parsed(read_file(path, LARGEST_ITEM)) or (
            f"{path}, in your library, was saved by a newer Lifebasis, and is left out. Upgrade to use it."
        )
    except SIGNS_OF_BAD_DATA:
        return f"{path}, in your library, is damaged or can't be read, and is left out. Delete it, and import it again."


@cached(256)
def _parsed(content: bytes) -> Item | None:
    """Cached, so that an unchanged file gives the same item, and what was calculated from it is kept."""
    data = json.loads(content)
    return None if data["format"] > FORMAT_VERSION else item_from(data)
