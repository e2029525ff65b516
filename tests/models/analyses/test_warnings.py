from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from openpyxl import load_workbook

from models.analyses import page_results
from models.analyses.members.queries import duplicate_rows
from models.analyses.settings.idle_settings import Caution
from models.analyses.study.experience import experience
from models.analyses.warnings import gathering
from models.analyses.warnings.warning_list import lapsed, open_for_trustees, open_warnings, warning_list
from models.demo import demo_scheme
from models.engine.members.duplicates import duplicates_in
from models.engine.valuation.liabilities import value
from models.exports.fingerprint import fingerprint
from models.exports.pack import export_workbook
from models.exports.record import record
from models.exports.sections import pack_results
from models.files.member_data import with_repeats_excluded
from models.files.members import read_members
from models.files.next_valuation import next_valuation
from models.files.opening import open_file, open_scheme
from models.files.project import save_project
from models.result import Note, Shown
from models.scheme.sections.reading import NO_CHOICES
from tests.models.analyses.small_scheme import SPOUSES, basis, scheme_on

HEADINGS = "id,sex,date_of_birth,status,pension"
RATES = {"increase": 0.02, "revaluation": 0.02, **SPOUSES}


def pensioners(count=12, times=1.0, born=1945):
    return [
        f"P{n},{'MF'[n % 2]},{born + n % 12}-03-{n % 18 + 10},pensioner,{(4000 + 500 * n) * times:.2f}"
        for n in range(count)
    ]


@pytest.fixture
def scheme_of(tmp_path):
    def read(rows, headings=HEADINGS):
        (path := tmp_path / "members.csv").write_text("\n".join((headings, *rows)), encoding="utf-8")
        return read_members(path)

    def build(rows, headings=HEADINGS, assets=None, before=None, **sections):
        scheme = scheme_on(basis("A", "S1PMA", **RATES))
        sections |= {"previous": {"date": date(2023, 1, 1), "members": "last.csv"}} if before else {}
        job = scheme.job.changed(scheme=scheme.job.scheme.changed(assets=assets), **sections)
        return replace(scheme, job=job, members=read(rows, headings), previous=before and read(before))

    return build


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


def said(scheme):
    return " ".join(entry.in_words for entry in open_warnings(scheme))


def settle(scheme, reason="Both are due."):
    return scheme.changed(settled=[{"warning": entry.code.lower(), "reason": reason} for entry in warning_list(scheme)])


def test_ordinary_schemes_have_none(scheme_of):
    assert not warning_list(demo_scheme())
    for count in (1, 3, 12):
        assert not said(scheme_of(pensioners(count, 1.1), assets=100_000 * count, before=pensioners(count)))
    assert not said(scheme_of(pensioners(2, 0.05)))


def test_the_largest_comes_first(scheme_of):
    rows = pensioners()
    scheme = scheme_of([*rows, *rows[:3], "X,?,1950-03-04,pensioner,100", "Y,?,1950-03-04,pensioner,200"])
    repeats, rejects = warning_list(scheme)
    assert repeats.size.pounds == pytest.approx(-liability(scheme_of(rows[:3])))
    assert rejects.pounds == pytest.approx(300 * liability(scheme) / scheme.members.numbers("pension").sum())
    doubted = replace(scheme, members=replace(scheme.members, notes=(Note("Monthly?", True, pension=1e6),)))
    assert warning_list(doubted)[0].text == "Monthly?"


def test_a_setting_is_sized_by_its_mend(scheme_of, monkeypatch):
    right = scheme_of(pensioners())
    single = right.changed(bases=[right.job.headline.changed(married={})])
    monkeypatch.setattr(gathering, "setting_cautions", lambda _: [Caution("Nobody is married.", "A", lambda: right)])
    assert warning_list(single)[0].size.pounds == pytest.approx(liability(right) - liability(single))
    assert "too low by about £" in next(open_for_trustees(single))


@pytest.mark.parametrize(("repeats", "sized"), [(2, False), (3, True)])
def test_trustees_get_no_size_that_rests_on_too_few(scheme_of, repeats, sized):
    scheme = scheme_of([*pensioners(), *pensioners(repeats) * 2])
    secret = Note('Row 4 says "Oak".', True, Shown.TO_ACTUARY, pension=5000)
    scheme = replace(scheme, members=replace(scheme.members, notes=(secret,)))
    warned = [note.text for result in pack_results(scheme, ["Members"]) for note in result.notes if note.warning]
    assert len(warned) == 2
    assert ("repeated" in warned[0], "£" in warned[0], "exclude_repeats" in warned[0]) == (True, sized, False)
    assert "1 further warning" in warned[1]
    assert "Oak" not in str(record(settle(scheme)).table("record_settled").frame.to_numpy())


def test_a_settlement_follows_the_facts(scheme_of, tmp_path):
    rows = pensioners()
    unsettled = scheme_of([*rows, *rows[:2]])
    scheme = settle(unsettled)
    assert not said(scheme) and fingerprint(scheme) == fingerprint(unsettled)
    assert not [note for result in page_results(scheme, "Members", "Checks") for note in result.notes if note.warning]
    assert not said(scheme.changed(bases=[scheme.job.headline.changed(discount=0.02)]))
    for others in (rows[:3], rows[2:4]):
        changed = replace(scheme, members=scheme_of([*rows, *others]).members)
        assert "repeated" in said(changed) and len(lapsed(changed)) == 1
    assert "repeated" in said(next_valuation(scheme, date(2027, 1, 1), scheme.members, {}, NO_CHOICES))
    save_project(scheme, tmp_path / "a.lifebasis")
    assert not said(open_file(tmp_path / "a.lifebasis").scheme)
    export_workbook(scheme, pack_results(scheme, ["Members"]), tmp_path / "a.xlsx")
    assert "Both are due." in str(list(load_workbook(tmp_path / "a.xlsx")["Record"].values))


@pytest.mark.parametrize(
    ("times", "cause"),
    [(1 / 4, "be quarterly"), (1 / 12, "be monthly"), (1 / 13, "be four-weekly"), (1 / 52, "be weekly"),
     (100, "in pence"), (1 / 1000, "in thousands"), (12, "yearly but read as monthly"), (0.7, "part of the pension")],
)  # fmt: skip
def test_a_slip_against_last_time_names_its_cause(scheme_of, times, cause):
    entries = warning_list(scheme_of(pensioners(times=times * 1.03**3), before=pensioners()))
    assert [entry for entry in entries if "last time's" in entry.text and cause in entry.text]


@pytest.mark.parametrize(
    ("times", "assets", "words"),
    [(1 / 12, None, "be monthly"), (1 / 52, None, "be weekly"), (100, None, "in pence"),
     (1 / 4, 1.4e6, "be quarterly"), (1, 1400, "assets may be in thousands")],
)  # fmt: skip
def test_averages_and_assets(scheme_of, times, assets, words):
    assert words in said(scheme_of(pensioners(times=times), assets=assets))


def test_the_young_with_no_status_are_sized_as_deferred(scheme_of):
    old, young = pensioners(6), [row.replace("P", "D") for row in pensioners(8, born=1970)]
    bare = [row.replace("pensioner,", "") for row in (*old, *young)]
    scheme, right = (
        scheme_of(bare, "id,sex,date_of_birth,pension"),
        [row.replace("pensioner", "deferred") for row in young],
    )
    (entry,) = (entry for entry in warning_list(scheme) if "8 members under 60" in entry.text)
    assert entry.size.pounds == pytest.approx(liability(scheme_of([*old, *right])) - liability(scheme))
    assert "status" not in said(
        scheme_of([f"{row},2024-01-01" for row in bare], "id,sex,date_of_birth,pension,start_date")
    )
    assert "codes for status" in said(scheme_of(pensioners(born=1975)))
    assert "average age is 9" in said(scheme_of(pensioners(born=1925)))


def test_a_tranche_that_is_too_small(scheme_of):
    benefits = {"tranches": [{"name": "Old", "column": "Part"}, {"name": "Rest"}]}
    for amount, warned in ((25, True), (1300, False)):
        scheme = scheme_of([f"{row},{amount}" for row in pensioners()], f"{HEADINGS},Part", benefits=benefits)
        assert ("Its amounts may be weekly" in said(scheme)) == warned


def test_a_repeat_is_told_from_a_second_pension(scheme_of):
    dead = "A,M,1950-03-04,pensioner,{},2015-01-01,2024-01-01,{},{}"
    rows = [dead.format(*cells, line) for line, cells in enumerate([(900, "X"), (900, "X"), (900, "Y"), (50, "X")])]
    study = {"start": date(2023, 1, 1), "end": date(2024, 12, 31), "merge_duplicates": True}
    scheme = scheme_of(rows, f"{HEADINGS},start_date,date_of_death,Section,Line", study=study)
    assert duplicates_in(scheme.members).sent_twice.tolist() == [False, True, False, False]
    assert experience(scheme).table("experience").frame["deaths_amount"].sum() == 1850
    assert duplicate_rows(scheme).frame["query"].str.contains("sent twice").tolist() == [False, True, False, False]


def test_with_no_ids_strangers_are_not_repeats(scheme_of):
    rows, headings = [row.partition(",")[2] for row in pensioners()], HEADINGS.removeprefix("id,")
    assert "1 row is repeated" in said(scheme_of([*rows, rows[3]], headings))
    born = np.datetime64("1945-01-01") + np.random.default_rng(1).integers(0, 5000, 2000)
    flat = [f"M,{day},pensioner,{5000 + 1000 * (place % 3)}" for place, day in enumerate(born)]
    assert len(set(flat)) < len(flat)
    assert not duplicates_in(scheme_of(flat, headings).members).sent_twice.any()


def test_excluding_the_repeats(scheme_of, tmp_path):
    rows = pensioners()
    scheme = with_repeats_excluded(scheme_of([*rows, *rows[:4], rows[0]]), True)
    assert liability(scheme) == pytest.approx(liability(scheme_of(rows)))
    assert scheme.members.rejects["row"].tolist() == [14, 15, 16, 17, 18]
    assert not said(scheme)
    assert "5 rows excluded" in str(record(scheme).table("record_judgements").frame.to_numpy())
    save_project(scheme, tmp_path / "a.lifebasis")
    again = open_file(tmp_path / "a.lifebasis").scheme
    assert (len(again.members), len(with_repeats_excluded(again, False).members)) == (12, 17)


def test_a_row_rejected_for_a_blank_pension_is_sized_as_an_average_one(tmp_path):
    rows = "id,sex,status,date_of_birth,pension\n1,M,pensioner,1950-03-04,3000\n2,F,pensioner,1951-05-06,5000\n"
    (tmp_path / "members.csv").write_text(rows + "3,M,pensioner,1952-07-08,\n")
    entries = warning_list(open_scheme(tmp_path / "members.csv"))
    assert [each.concern.note.pension for each in entries if "rejected" in each.text] == [4000]
