"""The quick splitter gives what Python's csv module gives, or declines."""

import csv
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.files.members import members_from_sheets
from models.files.members.column import RawColumn
from models.files.sheets import plain_text, sheet_from_text
from models.files.sheets.plain_text import plain_sheet

CELLS = st.text("ab£é9", max_size=20) | st.sampled_from(["12345678", "123456789", "1234567812345678", "a b ", "\x0c"])


def by_csv(text):
    return list(csv.reader(io.StringIO(text, newline=""), skipinitialspace=True))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1), st.sampled_from(["\n", "\r\n"]), st.booleans())
def test_even_rows_are_split_and_coded(rows, ending, ends):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_text, "_PIECE", 37)
        sheet = plain_sheet(ending.join(map(",".join, rows)) + ending * ends, ",")
    assert sheet.cells.tolist() == list(map(list, rows))
    assert [list(values) for _, values in sheet.coded] == [[*dict.fromkeys(each)] for each in zip(*rows, strict=True)]


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.text(',,,\n\n\r a"', min_size=1, max_size=10))
def test_any_text_is_split_rightly_or_declined(text):
    sheet = plain_sheet(text, ",")
    assert sheet is None or sheet.cells.tolist() == by_csv(text)


@pytest.mark.parametrize("text", ["a,b\n\nc,d", "a,b\nc\nd,e,f", "a,b\nc, d", "a,b\rc,d", "a,b\nc," + "d" * 97])
def test_irregular_text_is_declined(text):
    assert plain_sheet(text, ",") is None


@pytest.mark.parametrize("piece", [1, 1000])
@pytest.mark.parametrize("cells", [("12345678a", "12345678b"), ("12345678a", "12345678"), ("12345678", "12345678a")])
def test_cells_whose_keys_clash_are_not_taken_for_the_same(monkeypatch, piece, cells):
    monkeypatch.setattr(plain_text, "_keys", lambda words: words[:, 0].copy())
    monkeypatch.setattr(plain_text, "_PIECE", piece)
    assert plain_sheet("".join(f"{cell},x\n" for cell in cells), ",") is None


@pytest.mark.parametrize("cell", ["7", "7 ", "\t7", "7\xa0", "\u20037", "7\x1f"])
def test_any_white_space_is_trimmed(cell):
    assert RawColumn.in_sheet("id", plain_sheet(f"id,x\n{cell},y\n", ","), 0, 1).texts.tolist() == ["7"]


def test_changed_cells_do_not_keep_the_old_codes():
    sheet = plain_sheet("a,b\nc,d", ",")
    assert sheet.coded
    assert not replace(sheet, cells=np.fliplr(sheet.cells)).coded


def test_members_are_the_same_either_way():
    rows = [
        "Extract,,,",
        "id,sex,dob,pension",
        "01,M,1950-01-31,10.5",
        ",,,",
        "02,F ,1951-02-30,7",
        "sex,F,1952-03-04,8",
    ]
    text = "\r\n".join(rows)
    quick, usual = (members_from_sheets([sheet]) for sheet in (plain_sheet(text, ","), sheet_from_text(text)))
    assert (len(quick), quick.notes) == (2, usual.notes)
    pd.testing.assert_frame_equal(quick.frame, usual.frame)
    pd.testing.assert_frame_equal(quick.rejects, usual.rejects)


@pytest.mark.parametrize("last", ["id", "7", "new"])
def test_a_long_column_is_coded_as_pandas_would_code_it(last):
    cells = np.array(["id", *map(str, range(20_000)), last], dtype=object)
    sheet = plain_sheet("".join(f"{cell},x\n" for cell in cells), ",")
    codes, values = pd.factorize(cells[1:])
    for column in (RawColumn.in_sheet("id", sheet, 0, 1), RawColumn.of("id", cells[1:])):
        assert (column.codes.tolist(), column.texts.tolist()) == (codes.tolist(), values.tolist())
