"""What a script or a notebook imports. It needs no Qt. The manual's page on scripts shows all of it.

A scheme is a value: each change returns a new one. Input that can't be used raises an InputError.
"""

from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from models.analyses import export_results, starter_warning
from models.analyses.headline import headlines
from models.analyses.warnings.warning_list import open_warnings
from models.errors import InputError, suggest
from models.exports.json_export import json_bytes, json_frames
from models.exports.pack import export_workbook, input_files, refuse_overwriting
from models.exports.signature import signature_warning
from models.files.logo import with_logo
from models.files.opening import is_project, open_scheme, with_user_library
from models.files.project import SUFFIX, key_of, save_project
from models.files.protection import check_new_password, new_key
from models.files.safe_write import write_file
from models.files.sheets.passwords import asking
from models.scheme.basis import Basis
from models.scheme.edits import replace_basis, set_assumption
from models.scheme.job import assumption_of, same_name
from models.scheme.mortality.notation import read_notation
from models.scheme.scheme import Scheme

__all__ = [
    *("InputError", "Scheme", "load", "demo", "change_basis", "change_mortality"),
    *("value", "tables", "warnings", "export", "save"),
]

File = str | PathLike[str]
_FIGURES = {"liability": "liability", "funding_level": "funding_level", "M": "men_65", "F": "women_65"}


def load(path: File, members: File | None = None, *, password: str | None = None) -> Scheme:
    """A job file, a project or a member file. `members` takes the place of the member file that it has."""
    with asking(lambda wrong: None if wrong else password):
        scheme = open_scheme(Path(path), None if members is None else Path(members))
    try:
        return with_logo(scheme, Path(path))
    except InputError:
        if scheme.job.report and scheme.job.report.template:
            raise
        return scheme  # a missing logo stops only the report


def demo(lives: int = 10_000) -> Scheme:
    """An invented scheme."""
    from models.demo import demo_scheme

    return with_user_library(demo_scheme(lives))


def change_basis(scheme: Scheme, basis: str | None = None, /, **settings: Any) -> Scheme:
    """The `settings` are the job file's keys for a basis. By default it is the headline one."""
    old = _to_change(scheme, basis)
    return replace_basis(scheme, old.name, old.changed(**settings))


def change_mortality(
    scheme: Scheme, group: str, notation: str | None = None, *, basis: str | None = None, **settings: Any
) -> Scheme:
    """A group's whole assumption in `notation`, or some of its `settings`, such as the multiplier."""
    old = _to_change(scheme, basis)
    if not any(same_name(group, name) for name in old.mortality):
        raise InputError(f'Basis "{old.name}" has no group named "{group}". {suggest(group, old.mortality)}')
    assumption = assumption_of(old, group) if notation is None else read_notation(notation)
    if notation is not None:  # all of it is entered, even a part that stays as it was
        scheme = set_assumption(scheme, old.name, group, assumption_of(old, group))
    return set_assumption(scheme, old.name, group, assumption.changed(**settings))


def value(scheme: Scheme, basis: str | None = None) -> dict[str, float | None]:
    """The liability, the funding level and the life expectancies at 65. One that doesn't apply is None."""
    name = _basis(scheme, basis).name
    found = headlines(scheme.changed(scheme=scheme.job.scheme.changed(basis=name)))
    figures = {name: found[key].figure.value if key in found else None for key, name in _FIGURES.items()}
    return {name: None if figure is None else float(figure) for name, figure in figures.items()}


def tables(scheme: Scheme, *, member_values: bool = False) -> dict[str, pd.DataFrame]:
    """The tables of `lifebasis run --json`, with the same values."""
    return json_frames(export_results(scheme, personal=member_values))


def warnings(scheme: Scheme) -> list[str]:
    """What should be looked into before the figures are relied on, with the largest first."""
    others = filter(None, (starter_warning(scheme), signature_warning(scheme)))
    return [*(entry.in_words for entry in open_warnings(scheme)), *others]


def export(
    scheme: Scheme,
    *,
    xlsx: File | None = None,
    review_xlsx: File | None = None,
    json: File | None = None,
    docx: File | None = None,
) -> None:
    """The trustees' workbook, the review workbook, JSON and the report for Word, as `lifebasis run` writes them."""
    from models.exports.review import export_review
    from models.exports.sections import pack_results

    paths = [Path(each) for each in (xlsx, review_xlsx, json, docx) if each is not None]
    if not paths:
        raise InputError("There is nothing to write. Give xlsx, review_xlsx, json or docx a file's name.")
    for place, path in enumerate(paths):
        refuse_overwriting(path, [*input_files(scheme), *paths[:place]])
    if docx is not None:
        from models.exports.word import export_word

        export_word(scheme, pack_results(scheme), Path(docx))
    if xlsx is not None:
        export_workbook(scheme, pack_results(scheme), Path(xlsx))
    if review_xlsx is not None:
        export_review(scheme, Path(review_xlsx))
    if json is not None:
        write_file(Path(json), json_bytes(export_results(scheme)))


def save(scheme: Scheme, path: File, *, password: str | None = None) -> None:
    """As a project. One that is there already keeps its password, which must then be given."""
    if not is_project(file := Path(path)):
        raise InputError(f"{file}: A project's name must end in {SUFFIX}. Add that.")
    with asking(lambda wrong: None if wrong else password):
        key = key_of(file)
    if key is None and password is not None:
        check_new_password(password, password)
        key = new_key(password)
    save_project(scheme, file, key)


def _basis(scheme: Scheme, name: str | None) -> Basis:
    names = [each.name for each in scheme.job.bases]
    if name is not None and not any(same_name(name, each) for each in names):
        raise InputError(f'There is no basis named "{name}". {suggest(name, names)}')
    return scheme.job.basis(name)


def _to_change(scheme: Scheme, name: str | None) -> Basis:
    if scheme.job.signed:
        raise InputError("This valuation is signed. To change a copy of it, start from scheme.changed(signed=None).")
    return _basis(scheme, name)
