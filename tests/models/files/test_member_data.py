"""Further files, corrections and the last valuation's extract, on a scheme small enough to follow by hand."""

import shutil
from datetime import date

import pandas as pd
import pytest

from models.analyses import export_results
from models.analyses.members.reconciliation import reconciliation
from models.errors import InputError
from models.files import cell_edits, member_data
from models.files.job_file import open_job, save_job
from models.files.opening import open_scheme
from models.files.project import open_project, save_project
from models.result import Shown
from tests.models.analyses.answers import json_of, tables_of


@pytest.fixture
def job(example, tmp_path):
    return shutil.copytree(example.parent / "sources", tmp_path / "scheme") / "valuation.toml"


def place(scheme, id, rejected=False):
    return (scheme.members.rejects if rejected else scheme.members.frame)["id"].tolist().index(id)


def value(scheme, id, field):
    return scheme.members.frame[field].iloc[place(scheme, id)]


def rewrite(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def check_by_hand(scheme):
    tables = tables_of(scheme)
    assert tables["data"] == [{"read": 13, "used": 8, "joined": 2, "rejected": 3}]
    assert [(row["id"], row["kept"], row["set_aside"]) for row in tables["conflicts"]] == [
        ("ID04", "1941-04-04", "1941-04-05")
    ]
    assert value(scheme, "ID03", "date_of_death") == pd.Timestamp("2024-03-01")
    assert (value(scheme, "ID01", "pension"), value(scheme, "ID08", "pension")) == (1100, 8000)
    assert [tuple(row.values())[1:] for row in tables["reconciliation"]] == [
        (1, 1, 6, 0, 8),  # opening
        (0, 0, 0, 1, 1),  # ID07 joined
        (0, -1, 1, 0, 0),  # ID02 retired
        (-1, 1, 0, 0, 0),  # ID05 left service
        (0, 0, -2, 0, -2),  # ID03 and ID08 died
        (0, 0, -1, 0, -1),  # ID04 had already died
        (0, 0, 0, 0, 0),
        (0, 0, -1, 0, -1),  # ID06 is rejected
        (0, 0, 1, 0, 1),  # ID09 appeared
        (0, 0, -1, 0, -1),  # ID20 vanished
        (0, 1, 3, 1, 5),  # closing
    ]
    assert [row["id"] for row in tables["unexplained"]] == ["ID20", "ID09"]


def test_the_files_are_corrected_joined_and_reconciled(job):
    scheme = open_job(job)
    check_by_hand(scheme)
    assert "unreported death" in reconciliation(scheme).notes[0].text
    assert scheme.supplied[0].frame["pension"].iloc[0] == 1000
    assert scheme.changed(scheme=scheme.job.scheme.changed(assets=5)).members is scheme.members


def test_the_saved_sample_opens(example):
    check_by_hand(open_project(example.parent / "projects" / "format-1-sources.lifebasis"))


@pytest.mark.parametrize(("save", "name"), [(save_project, "saved.lifebasis"), (save_job, "saved.toml")])
def test_everything_survives_saving(job, save, name):
    scheme = cell_edits.correct_cell(open_job(job), 1, "date_of_death", "2/3/2025")
    save(scheme, job.parent.with_name(name))
    again = open_scheme(job.parent.with_name(name))
    assert (again.job, json_of(again)) == (scheme.job, json_of(scheme))


def test_a_job_written_without_its_files_gives_the_same_figures(job):
    scheme = open_job(job)
    for name in ("deaths.csv", "previous.csv"):
        job.with_name(name).unlink()
    save_job(scheme, job.with_name("saved.toml"))
    assert tables_of(open_job(job.with_name("saved.toml")))["liabilities"] == tables_of(scheme)["liabilities"]


def test_trustees_see_no_id_or_reason(job):
    for result in export_results(open_job(job)):
        tables = (getattr(block, "data", block) for block in result.blocks_for(Shown.WORKBOOK))
        shown = [table.frame[[each.key for each in table.columns_for(Shown.WORKBOOK)]].to_csv() for table in tables]
        text = str([shown, result.notes_for(Shown.WORKBOOK), result.figures])
        assert not any(word in text for word in ("ID0", "ID1", "ID2", "Another scheme"))


def test_a_rejected_row_is_mended_a_fault_at_a_time(job):
    scheme = open_job(job)
    at = place(scheme, "ID06", rejected=True)
    with pytest.raises(InputError, match="sex"):
        cell_edits.correct_cell(scheme, at, "sex", "Q", rejected=True)
    scheme = cell_edits.correct_cell(scheme, at, "sex", "female", rejected=True)
    assert scheme.members.rejects["field"].iloc[at] == "pension"
    scheme = cell_edits.correct_cell(scheme, at, "pension", "£6,000.125", rejected=True)
    assert (value(scheme, "ID06", "sex"), value(scheme, "ID06", "pension"), place(scheme, "ID06")) == ("F", 6000.125, 5)
    assert scheme.members.frame.dtypes.equals(open_job(job).members.frame.dtypes)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("date_of_death", "02/13/2024", "not a date"),
        ("date_of_death", "1/1/1900", "before"),
        ("pension", "-5", "negative"),
        ("id", "", "blank"),
    ],
)
def test_an_impossible_value_is_refused(job, field, typed, words):
    with pytest.raises(InputError, match=words):
        cell_edits.correct_cell(open_job(job), 0, field, typed)


def test_a_cell_has_one_correction_and_typing_the_old_value_removes_it(job):
    scheme = cell_edits.correct_cell(open_job(job), 0, "pension", "1200")
    assert [(each.old, each.new) for each in scheme.job.corrections if each.field] == [("1000", "1200")]
    assert not any(each.field for each in cell_edits.correct_cell(scheme, 0, "pension", "1,000").job.corrections)


def test_a_joined_member_is_corrected_in_the_right_file_and_excluded_from_all(job):
    scheme = open_job(job)
    cleared = cell_edits.correct_cell(scheme, place(scheme, "ID03"), "date_of_death", "")
    assert pd.isna(value(cleared, "ID03", "date_of_death")) and cleared.job.corrections[-1].source == 1
    assert member_data.without_source(cleared, 1).job.corrections == scheme.job.corrections
    without = cell_edits.exclude_rows(scheme, [place(scheme, "ID03")])
    assert tables_of(without)["data"] == [{"read": 13, "used": 7, "joined": 1, "rejected": 5}]
    with pytest.raises(InputError, match="no member"):
        cell_edits.exclude_rows(scheme, range(len(scheme.members)))


@pytest.mark.parametrize(
    ("old", "new"), [(",1000,", ",1050,"), ("ID01,M", "ID31,M"), ("1950-01-01", "1950-01-02"), ("ID01", "\nID01")]
)
def test_a_correction_that_no_longer_fits_is_not_applied(job, old, new):
    rewrite(job.with_name("members.csv"), old, new)
    scheme = open_job(job)
    assert 1100 not in scheme.members.frame["pension"].tolist()
    assert any("not applied" in note.text and note.warning for each in export_results(scheme) for note in each.notes)


def test_a_file_without_pensions_adds_nobody_and_disputes_nothing(job):
    rows = "id,sex,date_of_birth,date_of_death\nid05,F,1975-05-05,2025-01-01\nID40,M,1950-01-01,2025-01-01\n"
    job.with_name("deaths.csv").write_text(rows)
    scheme = open_job(job)
    assert value(scheme, "ID05", "date_of_death").date() == date(2025, 1, 1)
    assert scheme.trace.conflicts.empty and "no pension" in scheme.members.rejects["reason"].iloc[-1]


def test_files_without_ids_are_not_joined_by_row(job):
    job.with_name("deaths.csv").write_text("sex,date_of_birth,date_of_death\nF,1975-05-05,2025-01-01\n")
    with pytest.raises(InputError, match=r"deaths\.csv has no ids"):
        open_job(job)


def test_choices_made_for_one_file_do_not_misread_another(job):
    other = shutil.copyfile(job.with_name("members.csv"), job.with_name("other.csv"))
    rewrite(job, "[[sources]]", 'columns = { start_date = "" }\n[[sources]]')
    with pytest.raises(InputError, match="made for another file"):
        open_job(job, other)
    rewrite(job, 'start_date = ""', 'pension = "Monthly amount"')
    assert "read without them" in open_job(job, other).members.notes[0].text
