"""The firm's standard paragraphs, kept by name beside the user's library."""

import json
from collections.abc import Mapping
from pathlib import Path

from models.errors import InputError
from models.files.home import home_folder
from models.files.safe_read import read_file
from models.files.safe_write import write_file


def _path() -> Path:
    return home_folder() / "paragraphs.json"


def standard_paragraphs() -> dict[str, str]:
    """A damaged file is refused, so that keeping one more paragraph can't overwrite the rest."""
    if not _path().exists():
        return {}
    try:
        kept = json.loads(read_file(_path()))
    except ValueError:
        kept = None
    if not isinstance(kept, dict) or not all(isinstance(text, str) for text in kept.values()):
        raise InputError(f"{_path()}: The standard paragraphs can't be read. Mend that file, or move it away.")
    return kept


def keep_paragraph(name: str, text: str) -> None:
    _write(standard_paragraphs() | {name: text})


def forget_paragraph(name: str) -> None:
    _write({key: text for key, text in standard_paragraphs().items() if key != name})


def _write(paragraphs: Mapping[str, str]) -> None:
    try:
        home_folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{home_folder()}: This folder can't be used ({error.strerror}).") from None
    write_file(_path(), json.dumps(dict(sorted(paragraphs.items())), indent=2, ensure_ascii=False).encode())
