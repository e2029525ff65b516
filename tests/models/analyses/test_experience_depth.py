from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from calc.mortality.tables import BaseTable
from installer.data.make_pension_increases import april_increases
from models.analyses.study.experience import experience
from models.analyses.study.experience_fit import experience_fit
from models.analyses.study.experience_split import experience_split, split_choices
from models.analyses.study.study_notes import restating_notes
from models.analyses.study.table_ranking import table_ranking
from models.demo import demo_scheme
from models.engine.experience.restating import built_in_increases, restated_pensions
from models.result import Shown
from models.scheme.library import ImportedTable
from models.scheme.members import Members
from models.scheme.sections.study import Restating
from resources import FOLDER


@pytest.fixture(scope="module")
def demo():
    scheme = demo_scheme()
    scheme = scheme.changed(study=scheme.job.study.changed(restate_to=None))
    frame = scheme.members.frame
    extra = frame.assign(Surname="Same", Notes=[f"x{n}" for n in range(len(frame))], year="", size=frame.index.map(str))
    return replace(scheme, members=replace(scheme.members, frame=extra))


def studying(scheme, **keys):
    return scheme.changed(study=scheme.job.study.changed(**keys))


@pytest.mark.parametrize("options", [{}, {"exposure": "initial", "age": "nearest", "merge_duplicates": True}])
def test_every_split_adds_up_to_the_study(demo, options):
    keys = ["deaths", "expected", "ae_lives"]
    whole = experience(studying(demo, **options)).table("experience_by_lives").frame[keys].iloc[-1]
    for key in split_choices(demo.members):
        scheme = studying(demo, split_by=key, then_by="time_since_retirement" if options else None, **options)
        frame = experience_split(scheme).table("experience_split").frame
        assert list(frame[keys].iloc[-1]) == pytest.approx(list(whole)), key


def test_a_split_by_pension_counts_the_dead_of_each_band(demo):
    frame, study = demo.members.frame, demo.job.study
    dead = frame[frame["date_of_death"].between(str(study.start), str(study.end))]
    small = dead[dead["status"].isin(["pensioner", "dependant"]) & (dead["pension"] < 1500)]
    first = experience_split(studying(demo, split_by="pension")).table("experience_split").frame.iloc[0]
    assert (first["level"], first["deaths"]) == ("Under £1,500", len(small))


@pytest.mark.parametrize("key", ["id", "postcode", "Surname", "Notes", "size", "date_of_death", "no such column"])
def test_personal_splits_never_reach_trustees(demo, key):
    result = experience_split(studying(demo, then_by=key))
    assert not result.blocks_for(Shown.WORKBOOK)
    assert result.notes_for(Shown.SCREEN)


def test_an_empty_study_says_so(demo):
    empty = studying(demo, start=date(1800, 1, 1), end=date(1800, 2, 1), split_by="Notes", then_by="start_date")
    assert all(run(empty).notes for run in (experience_split, experience_fit, table_ranking))


def test_a_table_of_the_wrong_shape_ranks_last(demo):
    level = ImportedTable("Level", "", date(2020, 1, 1), BaseTable(20, np.full(100, 0.02)))
    frame = table_ranking(replace(demo, library=demo.library.plus([level]))).table("table_ranking").frame
    men = frame[frame["group"] == frame[frame["table"] == "S1PMA"]["group"].iloc[-1]].set_index("table")
    assert men.index[-1] == "Level"
    assert "S1PFA" not in men.index
    assert men["chi_squared_p"]["Level"] < 0.001 < men["chi_squared_p"]["S1PMA"]


def test_restating_by_hand():
    deaths = pd.to_datetime(["2026-03-31", "2026-04-01", "2027-04-01", None])
    members = Members(pd.DataFrame({"pension": 100.0, "date_of_death": deaths}))
    settings = Restating.read({"increases": {2026: "10%", 2027: "21%"}, "increasing_share": 0.5})
    assert restated_pensions(members, date(2027, 4, 1), settings) == pytest.approx([110 * 1.1**0.5, 110, 100, 100])
    assert "April of 2028," in restating_notes(date(2020, 1, 1), date(2028, 4, 1), settings)[-1].text


def test_restating_raises_only_the_ratio_by_amounts(demo):
    restated = studying(demo, restate_to=demo.job.scheme.valuation_date)
    before, after = (experience(each).table("experience").frame for each in (demo, restated))
    assert list(after["ae_lives"]) == list(before["ae_lives"])
    assert (after["ae_amounts"] > before["ae_amounts"]).all()


def test_the_increases_follow_published_inflation(shared):
    assert [built_in_increases()[year] for year in (2010, 2012, 2023)] == pytest.approx([0, 0.056, 0.126], abs=5e-4)
    assert april_increases(shared / "data/population/rpi.csv") == (FOLDER / "pension_increases.csv").read_text()
