"""`lifebasis compare`: two bases of one scheme, or two schemes."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from models.analyses.comparison import Side, compare_bases, compare_projects
from models.errors import InputError, suggest
from models.exports.json_export import json_bytes
from models.exports.pack import input_files, refuse_overwriting
from models.exports.text import result_text
from models.files.opening import files_imported_by, open_scheme
from models.result import Result
from models.scheme.basis import Basis
from models.scheme.job import same_name
from models.scheme.scheme import Scheme
from ui.commands.terminal import say, warn, write_json


def execute(options: Namespace) -> None:
    opened = [(path, open_scheme(path)) for path in (options.first, options.second) if path]
    if options.json and options.json != "-":
        for path, scheme in opened:
            refuse_overwriting(Path(options.json), [path, *input_files(scheme), *files_imported_by(path)])
    result = _compared(opened, options.bases or (None, None))
    if not options.json:
        blocks = tuple(block for block in result.blocks if block.name != "settings_that_agree")
        say(result_text(replace(result, blocks=blocks)))
    else:
        write_json(json_bytes([result]), options.json)
        if options.json != "-":
            say(f"Wrote {options.json}")
    warn(note.text for note in result.notes if note.warning)


def _compared(opened: list[tuple[Path, Scheme]], names: tuple[str | None, str | None]) -> Result:
    if len(opened) == 2:
        sides = zip(opened, names, strict=True)
        return compare_projects(*(Side(path.name, each, _basis(path, each, name)) for (path, each), name in sides))
    path, scheme = opened[0]
    first = scheme.job.comparison if names[0] is None else _basis(path, scheme, names[0])
    if first is None:
        raise InputError(f"{path}: It has only one basis. Name a second file to compare it with.")
    return compare_bases(scheme, first.name, _basis(path, scheme, names[1]).name)


def _basis(path: Path, scheme: Scheme, name: str | None) -> Basis:
    known = [basis.name for basis in scheme.job.bases]
    if name is not None and not any(same_name(name, other) for other in known):
        raise InputError(f'{path}: There is no basis named "{name}". {suggest(name, known)}')
    return scheme.job.basis(name)
