import hashlib
from datetime import date, datetime

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calc.progress import Cancelled, watched
from models.analyses.members.record_queries import record_queries
from models.engine.members.duplicates import duplicates_in
from models.errors import InputError
from models.files.members import members_to_csv, read_members
from models.scheme.members import REJECT_COLUMNS, SEXES, STATUSES


def said(members):
    return " ".join(note.text for note in members.notes)


def test_the_example(example):
    path = example / "members.csv"
    members = read_members(path, valuation_date=date(2025, 12, 31))
    frame = members.frame
    assert frame.index.tolist() == list(range(2, 602))
    assert frame.loc[3].tolist()[:5] == ["000002", "M", pd.Timestamp("1959-12-17"), "pensioner", 357.38]
    assert (tuple(frame["sex"].cat.categories), tuple(frame["status"].cat.categories)) == (SEXES, STATUSES)
    assert frame["date_of_death"].dtype == "datetime64[s]"
    assert members.rejects.empty and tuple(members.rejects) == REJECT_COLUMNS
    assert members.source.fingerprint == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize(
    "name",
    [
        "mac-1904.xlsx",
        "legacy.xls",
        "admin-extract.xlsx",
        "sheet-per-status.xlsx",
        "exit-reason.csv",
        "two-digit-years.csv",
    ],
)
def test_messy_files_give_the_example(example, name):
    members = read_members(example.parent / "messy" / name, valuation_date=date(2025, 12, 31))
    expected = read_members(example / "members.csv").frame.rename(columns={"section": "Section"})
    frame = members.frame.sort_values("id")[expected.columns]
    pd.testing.assert_frame_equal(frame.reset_index(drop=True), expected.reset_index(drop=True))
    assert members.rejects.empty


def test_nine_bad_rows_have_nine_reasons(example):
    members = read_members(example.parent / "messy" / "bad-rows.csv", valuation_date=date(2025, 12, 31))
    assert len(members) == 600
    assert members.rejects["reason"].nunique() == 9
    assert members.rejects.drop(columns="reason").to_numpy().tolist() == [
        [2, "B1", "date_of_birth", ""],
        [3, "B2", "date_of_birth", "1950-02-30"],
        [4, "B3", "sex", "?"],
        [5, "B4", "pension", "-1000"],
        [6, "B5", "pension", "tbc"],
        [7, "B6", "start_date", "1949-01-01"],
        [8, "B7", "date_of_death", "2009-01-01"],
        [9, "B8", "date_of_birth", "2030-01-01"],
        [10, "B9", "date_of_death", "see file"],
    ]


@pytest.mark.parametrize(("name", "rows"), [("canada.csv", 29_778), ("sweden.csv", 6_495)])
def test_real_cohorts_have_no_rejects(shared, name, rows):
    members = read_members(shared / "cohorts" / name)
    assert (len(members), len(members.rejects)) == (rows, 0)


def test_defaults(read):
    members = read("SEX,Date of Birth", "Female,1950-01-31")
    assert members.frame.loc[2].tolist() == ["2", "F", pd.Timestamp("1950-01-31"), "pensioner", 1.0]
    assert any(note.warning and "no pension column" in note.text for note in members.notes)


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        ("pension", "0", ""),
        ("status", "Retired", ""),
        ("status", "active", "D"),
        ("salary", "", "-1"),
        ("spouse_fraction", "50%", "50"),
        ("deprivation_decile", "10", "2.5"),
        ("retirement_age", "62.5", "0"),
        ("exit_date", "1950-01-31", "1950-01-30"),
        ("spouse_date_of_birth", "", "2199-01-01"),
    ],
)
def test_impossible_values(read, field, good, bad):
    members = read(f"sex,date_of_birth,{field}", f"M,1950-01-31,{good}", f"M,1950-01-31,{bad}")
    assert members.rejects[["row", "field", "value"]].to_numpy().tolist() == [[3, field, bad]]


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        *(("date_of_birth", later) for later in ("start_date", "date_of_death", "exit_date", "date_joined")),
        *(("start_date", later) for later in ("date_of_death", "exit_date")),
    ],
)
def test_dates_out_of_order_are_rejected(read, earlier, later):
    others = {"sex": "M", "date_of_birth": "1950-01-31", earlier: "1990-06-15"}
    rows = (",".join([*others.values(), day]) for day in ("1990-06-16", "1990-06-15", "1990-06-14"))
    members = read(",".join([*others, later]), *rows)
    assert len(members) == 2
    assert members.rejects[["row", "field", "value"]].to_numpy().tolist() == [[4, later, "1990-06-14"]]
    assert f"is before the {earlier.replace('_', ' ')}" in members.rejects["reason"].iloc[0]


def test_an_error_cell_is_not_read_as_alive(read_rows):
    born = date(1950, 1, 31)
    members = read_rows(
        ["id", "sex", "date_of_birth", "date_of_death"], [123, "M", born], [2, "M", born, "#N/A"], [3, "M", born, "=A1"]
    )
    assert members.frame["id"].tolist() == ["123"]
    assert members.rejects["value"].tolist() == ["#N/A", "#UNCALCULATED"]


def test_serial_numbers_follow_the_workbooks_date_system(read_rows):
    members = read_rows(["sex", "date_of_birth"], ["M", 16_832], epoch=datetime(1904, 1, 1))
    assert members.dates("date_of_birth").tolist() == [date(1950, 1, 31)]


def test_titles_and_blank_rows_keep_true_row_numbers(read):
    members = read("Our scheme", "", ",sex,date_of_birth", ",M,1950-01-31", ",,", ",F,1951-01-31", "")
    assert members.frame.index.tolist() == [4, 6]
    assert "headings are on row 3" in said(members) and "Blank rows were skipped: row 5" in said(members)


def test_a_row_pushed_along_by_a_comma_is_rejected_even_if_its_extra_cell_is_blank(read):
    members = read(
        "sex,date_of_birth,pension,section,note",
        "M,1950-01-31,900,Staff,",
        "M,1950-01-31,1,234.50,Staff,",
        "M,1950-01-31,1,234.50,Staff,",
        "M,1950-01-31,1,234.50,Staff,x",
    )
    assert members.rejects["row"].tolist() == [3, 4, 5]


def test_ragged_ends(read):
    assert len(read("sex,date_of_birth", "M,1950-01-31,", "F,1950-01-31,")) == 2
    header = "sex,date_of_birth,pension,date_of_death"
    assert "fewer cells" in said(read(header, "M,1950-01-31,1200", "F,1950-01-31,1200,2020-01-01"))
    assert "cut short" in read(header, "M,1950-01-31,1200,", "F,1950-01-31,12").rejects["reason"][0]


def test_doubtful_rows_are_used_and_left_to_the_data_checks(read):
    members = read(
        "id,sex,date_of_birth,date_of_death",
        "A7,M,1950-01-31,2199-01-01",
        "A7,F,1900-01-02,",
        valuation_date=date(2025, 12, 31),
    )
    doubted = [doubt.records.tolist() for doubt in record_queries(members, date(2025, 12, 31))]
    assert [True, False] in doubted and [False, True] in doubted
    assert duplicates_in(members).repeated_id.all()


def test_unexplained_dates_are_pointed_out(read):
    assert '"Event" holds dates' in said(read("sex,date_of_birth,Event", "M,1950-01-31,2020-01-01"))


def test_a_chosen_heading_displaces_the_fields_own(read):
    members = read("sex,date_of_birth,pension,Revalued", "M,1950-01-31,5,7", columns={"pension": "revalued"})
    assert members.frame.loc[2, ["pension", "pension (column C)"]].tolist() == [7.0, "5"]


@pytest.mark.parametrize(
    ("header", "columns", "message"),
    [
        ("sex,date_of_birth,Amount", {"pension": "Amuont"}, 'Did you mean "Amount"'),
        ("sex,date_of_birth,Amount", {"pensoin": "Amount"}, 'Did you mean "pension"'),
        ("sex,date_of_birth,Amount", {"pension": "Amount", "salary": "Amount"}, "two fields"),
        ("sex,date_of_birth,Sex", {}, "columns A and C"),
        ("sex,Date joined,pension", {}, "no column is headed date_of_birth"),
        ("1,2,3", {}, "no row of headings"),
        ("date_of_birth,sex,pension", {}, "no row can be used"),
    ],
)
def test_stops(read, header, columns, message):
    with pytest.raises(InputError, match=rf"members\.csv: .*{message}"):
        read(header, "M,1950-01-31,5", columns=columns)


def test_reading_can_be_cancelled(example):
    def cancel(_):
        raise Cancelled

    with watched(cancel), pytest.raises(Cancelled):
        read_members(example / "members.csv")


def test_a_field_said_to_be_absent_stays_so_when_written(read):
    members = read("sex,date_of_birth,DOD", "M,1950-01-31,x", columns={"date_of_death": ""})
    pd.testing.assert_frame_equal(read(members_to_csv(members).decode()).frame, members.frame)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.tuples(
            st.text("019A", min_size=1, max_size=6),
            st.sampled_from("MF?"),
            st.dates(date(1700, 1, 1), date(2000, 1, 1)),
            st.floats(0, 1e18) | st.just(1.234),
            st.text('ab£,;|\n"', max_size=20),
        ),
        max_size=8,
    )
)
def test_every_row_is_accounted_for_and_written_members_read_back_exactly(read, rows):
    rows = [("id", "sex", "date_of_birth", "pension", "note"), ("0", "M", "1950-01-31", 0.5, ""), *rows]
    members = read(*(",".join('"' + str(cell).replace('"', '""') + '"' for cell in row) for row in rows))
    assert sorted([*members.frame.index, *members.rejects["row"]]) == list(range(2, len(rows) + 1))
    assert members.frame["pension"].tolist() == [row[3] for row in rows[1:] if row[1] != "?"]
    again = read(members_to_csv(members).decode()).frame
    pd.testing.assert_frame_equal(again.reset_index(drop=True), members.frame.reset_index(drop=True), check_exact=True)


def test_a_date_of_leaving_service_is_a_date_and_never_rejects_a_row(read):
    members = read("sex,date_of_birth,Date left service", "M,1950-01-31,30/06/1998", "F,1951-01-31,long ago")
    assert members.dates("date_left_service").tolist() == [date(1998, 6, 30), None]
