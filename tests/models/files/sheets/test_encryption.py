import io
import tempfile

import pytest
from msoffcrypto.format.ooxml import OOXMLFile

from models.files.sheets import read_sheets, sheets_from_bytes
from models.files.sheets.passwords import PasswordNeeded, asking
from tests.models.files.sheets.making import SAMPLES, workbook


@pytest.mark.parametrize("name", ["password.xls", "password.xlsx"])
def test_asks_until_it_is_right_and_writes_nothing(name, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    answers, asked = iter(["", "Sesame", "sesame"]), []
    with asking(lambda wrong: asked.append(wrong) or next(answers)):
        assert read_sheets(SAMPLES / name)[1].row_text(2) == ["", "007", "1950-01-31", "1200.5"]
    assert asked == [False, True, True]


@pytest.mark.parametrize(("answers", "wrong"), [([None], False), (["no", None], True)])
def test_giving_up(answers, wrong):
    replies = iter(answers)
    with asking(lambda _: next(replies)), pytest.raises(PasswordNeeded, match=r"password\.xls: ") as caught:
        read_sheets(SAMPLES / "password.xls")
    assert caught.value.wrong is wrong


def test_a_workbook_that_excel_opens_without_asking():
    OOXMLFile(io.BytesIO(workbook(A1="x"))).encrypt("VelvetSweatshop", locked := io.BytesIO())
    assert sheets_from_bytes(locked.getvalue())[0].cells.tolist() == [["x"]]
