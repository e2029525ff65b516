"""The job file's [[tables]], [[improvement_tables]], [[populations]] and [[curves]], read and written."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from models.errors import InputError, at
from models.files.curves import curve_sheets, read_curve
from models.files.populations import read_population
from models.files.sheets import Sheet, read_sheets
from models.files.tables.base_tables import read_table
from models.files.tables.blocks import Block
from models.files.tables.candidates import blocks_of, choose, grid_candidates, table_candidates
from models.files.tables.grids import read_grid
from models.files.tables.rating_models import read_rating_model
from models.scheme.imported import check_name
from models.scheme.job import Job
from models.scheme.library import ImportedGrid, ImportedTable, Item, Key, Library, Population
from models.scheme.mortality.rating_model import RatingModel
from models.scheme.sections.curves import CurveImport
from models.scheme.sections.imports import GridImport, PopulationImport, RatingModelImport, TableImport
from models.scheme.settings import SettingError

SECTIONS: dict[type[Item], str] = {
    ImportedTable: "tables",
    ImportedGrid: "improvement_tables",
    Population: "populations",
    RatingModel: "rating_models",
}
Entry = TableImport | GridImport | PopulationImport | RatingModelImport
Locate = Callable[[str], Path]


def read_imports(job: Job, locate: Locate) -> Library:
    """Everything that the job declares. `locate` finds a file from the job's name for it."""
    sheets = cache(read_sheets)
    blocks = cache(lambda path, sheet: _blocks(path, sheets(path), sheet))
    items: dict[Key, Item] = {}
    for section, place, entry in _entries(job):
        try:
            item = _read(entry, locate, blocks)
            if items.setdefault(item.key, item) is not item:
                raise SettingError("This name is given twice. Remove one, or rename it.", "name")
        except SettingError as error:
            raise SettingError(error.problem + _how_to_answer(entry, error), section, place, *error.path) from None
        except InputError as error:
            raise SettingError(str(error), section, place) from None
    return Library(tuple(items.values()), frozenset(items))


def with_curves_read(job: Job, locate: Locate) -> Job:
    sheets, entries = cache(curve_sheets), list(job.curves)
    for place, entry in enumerate(entries):
        if entry.file:
            path = locate(entry.file)
            try:
                entries[place] = CurveImport.of(read_curve(path.name, sheets(path), entry, job.scheme.valuation_date))
            except SettingError as error:
                raise SettingError(f"{path.name}: {error.problem}", "curves", place, *error.path) from None
            except InputError as error:
                raise SettingError(str(error), "curves", place) from None
    return job.changed(curves=entries).without_used_curves() if entries else job


def imported_files(job: Job) -> list[str]:
    names = (getattr(entry, key, None) for _, _, entry in _entries(job) for key in ("file", "deaths", "exposures"))
    return [name for name in (*names, *(entry.file for entry in job.curves)) if name]


def without_imports(job: Job) -> Job:
    return job.changed(**dict.fromkeys(SECTIONS.values(), ()))


def with_imports(job: Job, files: dict[Item, str]) -> Job:
    """The job, naming the `files` that we wrote for its items."""
    sections: dict[str, list[dict[str, Any]]] = {section: [] for section in SECTIONS.values()}
    for item, file in files.items():
        entry: dict[str, Any] = {"name": item.name, "file": file}
        if isinstance(item, ImportedTable):
            entry |= {"base_date": item.base_date, "holds": "q", "scale": "fraction"}
        elif isinstance(item, ImportedGrid):
            entry |= {"holds": "rates", "scale": "fraction", **item.made_with}
        sections[SECTIONS[type(item)]].append(entry)
    return job.changed(**sections)


def _entries(job: Job) -> Iterator[tuple[str, int, Entry]]:
    for section in SECTIONS.values():
        yield from ((section, place, entry) for place, entry in enumerate(getattr(job, section)))


def _blocks(path: Path, sheets: tuple[Sheet, ...], sheet: str | None) -> list[Block]:
    with at(path):
        return blocks_of(sheets, sheet)


def _read(entry: Entry, locate: Locate, blocks: Callable[[Path, str | None], list[Block]]) -> Item:
    if isinstance(entry, PopulationImport):
        check_name(Population, entry.name)
        file, deaths, exposures = (locate(n) if n else None for n in (entry.file, entry.deaths, entry.exposures))
        return read_population(entry.name, file=file, deaths=deaths, exposures=exposures, area=entry.area)
    path = locate(entry.file)
    if isinstance(entry, RatingModelImport):
        check_name(RatingModel, entry.name)
        return read_rating_model(entry.name, path)
    found, chosen = blocks(path, entry.sheet), partial(choose, name=entry.name, column=entry.column)
    with at(path):
        if isinstance(entry, TableImport):
            return read_table(chosen(table_candidates(path.name, found)), entry)
        return read_grid(chosen(grid_candidates(path.name, found)), entry)


def _how_to_answer(entry: Entry, error: SettingError) -> str:
    key = error.path[0] if error.path else None
    if key == "base_date":
        return " Write it like base_date = 2013-01-01."
    if key in ("holds", "scale"):
        choices = [f'"{choice}"' for choice in entry.setting(str(key)).choices or ()]
        return f" Set {key} to {', '.join(choices[:-1])} or {choices[-1]}."
    return ""
