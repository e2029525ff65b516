"""Imports give the same figures after being exported, saved, or opened beside another library."""

import json
import shutil
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calc.mortality.improvements import Grid
from calc.mortality.tables import BaseTable
from models.analyses import export_results
from models.analyses.bases.library_contents import as_item
from models.engine.valuation.liabilities import value
from models.files import user_library
from models.files.item_data import same_figures
from models.files.job_file import open_job, save_job
from models.files.opening import open_scheme
from models.files.project import open_project, save_project
from models.files.tables.writing import item_to_csv
from models.scheme.library import ImportedGrid, ImportedTable, Population
from models.scheme.mortality.rates import find_grid, find_table

TABLE = ImportedTable("S3PMA", "Invented", date(2013, 1, 1), BaseTable(60, np.r_[0.005 * 1.09 ** np.arange(60), 1]))
GRID = ImportedGrid("CMI_2022_M [1.5%]", "Invented", Grid(60, 2010, np.linspace(0.02, 0.01, 12).reshape(3, 4)))
COUNTS = np.arange(1.0, 25).reshape(2, 3, 4)
POPULATION = Population("Town", "Invented", 60, 2000, COUNTS, COUNTS * 100 / 3)
BASIS = "S3PMA, CMI_2022 [1.5%]"


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


def warnings(scheme):
    return " ".join(note.text for result in export_results(scheme) for note in result.notes if note.warning)


def stock(*items):
    for item in items:
        user_library.add(item)


@pytest.mark.parametrize("scale", ["MP-2020 M", "Scale AA M"])
def test_an_exported_table_and_grid_give_the_same_valuation(job, tmp_path, scale):
    (tmp_path / "t.csv").write_bytes(item_to_csv(as_item(find_table("S1PMA"))))
    (tmp_path / "g.csv").write_bytes(item_to_csv(as_item(find_grid(scale, "S1PMA"))))
    sections = '[[tables]]\nname = "Mine"\nfile = "t.csv"\n[[improvement_tables]]\nname = "Ours"\nfile = "g.csv"'
    assert liability(open_job(job(sections, "Mine, Ours"))) == liability(open_job(job("", f"S1PMA, {scale}")))


@pytest.mark.parametrize(("save", "name"), [(save_project, "saved.lifebasis"), (save_job, "saved.toml")])
def test_a_saved_scheme_carries_what_it_uses_and_its_own_copies_win(job, tmp_path, private_home, save, name):
    stock(TABLE, GRID, POPULATION)
    scheme = open_job(job("", BASIS))
    save(scheme, tmp_path / name)
    shutil.rmtree(private_home / "library")
    alone = open_scheme(tmp_path / name)
    assert {item.name for item in alone.library.items} == {TABLE.name, GRID.name}
    assert liability(alone) == liability(scheme)

    other_grid = replace(GRID, name="CMI_2022 [1.5%]", grid=Grid(60, 2010, GRID.grid.rates * 2))
    stock(replace(TABLE, base_date=date(2000, 1, 1)), other_grid)
    assert liability(open_scheme(tmp_path / name)) == liability(scheme)
    assert liability(open_scheme(tmp_path / name, scheme.members.source.path)) == liability(scheme)


def test_what_a_job_declares_is_kept_though_unused(job, tmp_path):
    (tmp_path / "town.csv").write_bytes(item_to_csv(POPULATION))
    save_project(open_job(job('[[populations]]\nname = "Town"\nfile = "town.csv"')), tmp_path / "p.lifebasis")
    for _ in range(2):
        save_job(open_project(tmp_path / "p.lifebasis"), tmp_path / "again.toml")
    (kept,) = open_job(tmp_path / "again.toml").library.items
    assert same_figures(kept, POPULATION)
    assert [path.name for path in tmp_path.glob("again-*")] == ["again-population-TOWN.csv"]
    assert user_library.load().items == ()


def test_the_saved_samples_still_open(job, example, private_home):
    """Never save these again: they stand for the files that people already have."""
    project = open_project(example.parent / "projects" / "format-1-imports.lifebasis")
    shutil.copytree(example.parent / "library", private_home / "library")
    # The last bit of a power differs between processors, so the exact rates are those in the file's text.
    (path,) = user_library.folder().glob("table-*")
    rates = np.array(json.loads(path.read_text())["rates"])
    np.testing.assert_array_max_ulp(rates, TABLE.rates.rates, maxulp=2)
    table = replace(TABLE, rates=BaseTable(60, rates))
    for library in (project.library, user_library.load()):
        assert all(same_figures(library.find(type(item), item.name), item) for item in (table, GRID, POPULATION))
    assert liability(project) == liability(open_job(job("", BASIS)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("{", "", "damaged"), ("1.0]", "1.5]", "damaged"), ("1.0]", "NaN]", "damaged"), ('t": 1', 't": 2', "newer")],
)
def test_a_bad_library_file_is_left_out_with_a_warning(job, old, new, message):
    stock(TABLE, GRID)
    (path,) = user_library.folder().glob("table-*")
    path.write_text(path.read_text().replace(old, new))
    assert [item.name for item in open_job(job()).library.items] == [GRID.name]
    (problem,) = user_library.problems()
    assert path.name in problem
    assert message in problem


def test_the_library_holds_one_item_for_all_spellings_of_a_name():
    stock(TABLE, replace(TABLE, name="s3 pma"))
    assert [item.name for item in user_library.load().items] == ["s3 pma"]
    user_library.remove(TABLE)
    assert list(user_library.folder().iterdir()) == []


def test_results_warn_of_doubtful_imports(job):
    stock(TABLE, GRID)
    assert "S3PMA" not in warnings(open_job(job("", BASIS)))
    short = BaseTable(64, np.array([0, 0.1, 0.5]))
    stock(replace(TABLE, rates=short, base_date=date(2005, 1, 1)))
    said = warnings(open_job(job("", BASIS)))
    for words in ("stops at age 66, which 45.0% of those aged 65", "nobody dies at age 64", "0.1 to 0.5", "from 2005"):
        assert words in said
