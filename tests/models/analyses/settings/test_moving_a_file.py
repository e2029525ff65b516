"""Each setting that says what to read, or how, is moved in turn: something else is read, or the job is refused."""

import io
from datetime import date

import numpy as np
import pandas as pd
import pytest

from models.analyses.members.corrections import corrections
from models.errors import InputError
from models.files.job_file import job_to_toml, open_job
from models.scheme.job import Job
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.settings import test_moving_an_analysis
from tests.models.analyses.settings.moving import (
    contents,
    declared_in,
    kinds_in,
    kinds_under,
    names_of,
    other_values,
    put,
)

LABELS = {"Correction.reason", "TableImport.name", "GridImport.name", "PopulationImport.name", "RatingModelImport.name"}
# They are printed or kept on record, and no figure is worked out from them.
RECORDS = ("report", "signed", "settled")
HINTS = {"Correction.row": [3], "Correction.source": [1], "Reading.header_row": [2], "Correction.born": ["1900-01-01"]}
MEMBERS = "id,sex,date_of_birth,pension,salary\n1,M,01/02/1950,1000,20000\n" + 2 * "2,F,03/04/1951,2000,30000\n"
FILES = {
    "members.csv": MEMBERS,
    "more.csv": "id,postcode,date_joined\n1,AB1 2CD,250690\n2,AB1 2CD,130185\n",
    "table.xlsx": "age,qx\n" + "".join(f"{age},{0.6 * 0.9 ** (110 - age):.6f}\n" for age in range(50, 111)),
    "grid.xlsx": "age,2020,2021,2022\n" + "".join(f"{age},0.01,0.02,0.015\n" for age in range(50, 111)),
    "curve.csv": "term,rate\n1,4\n10,5\n",
    "people.csv": "sex,age,year,deaths,exposure\n"
    + "".join(f"{sex},{age},{year},10,1000\n" for sex in "MF" for age in range(60, 70) for year in range(2010, 2015)),
}
SECTIONS = {
    "scheme": {"name": "Read", "valuation_date": date(2026, 1, 1), "members": "members.csv"},
    "sources": [{"file": "more.csv"}],
    "previous": {"date": date(2023, 1, 1), "members": "members.csv"},
    "corrections": [{"id": "1", "field": "pension", "old": "1000", "new": "1100"}],
    "tables": [{"name": "Mine", "file": "table.xlsx", "base_date": date(2020, 1, 1), "extend": True}],
    "improvement_tables": [{"name": "Grid", "file": "grid.xlsx"}],
    "populations": [{"name": "People", "file": "people.csv"}],
    "rating_models": [],
    "curves": [{"name": "Gilts", "file": "curve.csv", "date": date(2026, 1, 1)}],
    "postcodes": {},
}
NAMES = names_of(kinds_in(*SECTIONS)) - test_moving_an_analysis.NAMES - test_moving_an_analysis.LABELS - LABELS


def read(job, folder):
    (folder / "job.toml").write_bytes(job_to_toml(job))
    scheme = open_job(folder / "job.toml")
    with np.printoptions(threshold=10**6):
        items = [repr(item) for item in scheme.library.items]
    items += scheme.job.curves
    return scheme.members.frame.to_csv(), scheme.job.previous.date, items, contents(corrections(scheme))


@pytest.fixture
def job(tmp_path):
    for name, text in FILES.items():
        if name.endswith(".xlsx"):
            pd.read_csv(io.StringIO(text)).to_excel(tmp_path / name, index=False)
        else:
            (tmp_path / name).write_text(text)
    return scheme_of([aged(70)]).job.changed(**SECTIONS)


def test_a_setting_changes_what_is_read_or_is_refused(job, tmp_path):
    before, waiting = read(job, tmp_path), set(NAMES)

    def is_heeded(place, value):
        try:
            return read(put(moving, place, value), tmp_path) != before
        except InputError:
            return True

    for section in SECTIONS:
        moving = (
            job.changed(rating_models=[{"name": "Rated", "file": "rated.csv"}]) if section == "rating_models" else job
        )
        for place, holder, name in declared_in(getattr(moving, section), (section,)):
            if name in waiting and any(is_heeded(place, each) for each in other_values(holder, name, HINTS, ["9"])):
                waiting.remove(name)
    assert " ".join(sorted(waiting)) == ""


def test_every_setting_is_moved_by_one_of_these_tests():
    """Those of [statutory] are moved in test_revaluation.py, and a roll-forward's in test_roll_forward.py."""
    tried = (
        kinds_in("bases", "benefits", "groups", "statutory", "roll_forward", *SECTIONS, *RECORDS)
        | test_moving_an_analysis.KINDS
    )
    assert names_of(kinds_under(Job)) - names_of(tried) == set()
