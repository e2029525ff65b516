import errno
import io
import sys
import tempfile

import openpyxl
import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from pypdf import PdfReader
from PySide6.QtGui import QFontDatabase

from main import main
from ui.report import text


def test_no_export_needs_a_temporary_disk(lifebasis, job, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert lifebasis("demo", "demo", "--lives", "20").status == 0
    assert lifebasis("run", job, "--review-xlsx", "r.xlsx", "--queries", "q.xlsx").status == 0
    assert all(openpyxl.load_workbook(name).active.max_row > 3 for name in ("r.xlsx", "q.xlsx", "demo/members.xlsx"))


def test_saving_members_from_an_encrypted_workbook_warns(lifebasis, tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in (["id", "sex", "date_of_birth", "status", "pension"], ["A", "M", "1950-01-31", "pensioner", 1000]):
        book.active.append(row)
    book.save(tmp_path / "plain.xlsx")
    with (tmp_path / "locked.xlsx").open("wb") as locked:
        OOXMLFile(io.BytesIO((tmp_path / "plain.xlsx").read_bytes())).encrypt("sesame", locked)
    monkeypatch.setenv("LIFEBASIS_PASSWORD", "sesame")
    assert "Warning: a.lifebasis is not encrypted" in lifebasis("run", "locked.xlsx", "--save", "a.lifebasis").err
    plain = lifebasis("run", "plain.xlsx", "--save", "b.lifebasis")
    assert plain.status == 0 and "encrypted" not in plain.err


@pytest.mark.parametrize(
    ("code_page", "expected"),
    [("cp1252", "-£5 ±1 <= 10^-5 × mu"), ("cp437", "-£5 ±1 ≤ 10^-5 x mu"), ("ascii", "-GBP 5 +/-1 <= 10^-5 x mu")],
)
def test_a_code_page_loses_nothing(code_page, expected, monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), code_page, write_through=True))
    assert main(["run", "−£5 ±1 ≤ 10⁻⁵ × μ ŵ.toml"]) == 2
    print("−1.5%")
    assert f"{expected} \\u0175.toml" in sys.stderr.buffer.getvalue().decode(code_page)
    assert sys.stdout.buffer.getvalue().strip() == b"-1.5%"


def test_output_to_a_full_disk_gives_a_message(job, tmp_path, monkeypatch, capsys):
    class Full(io.FileIO):
        def write(self, _):
            raise OSError(errno.ENOSPC, "No space left on device")

    with Full(tmp_path / "out", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main(["run", str(job)]) == 2
    assert "the disk is full" in capsys.readouterr().err


def test_the_pdf_is_written_where_our_fonts_are_blocked(lifebasis, job, qapp, monkeypatch, request):
    if not QFontDatabase.families():
        pytest.skip("this machine has no fonts of its own")
    monkeypatch.setattr(QFontDatabase, "addApplicationFont", lambda _: -1)
    for remembered in (text._family, text.width_of):
        remembered.cache_clear()
        request.addfinalizer(remembered.cache_clear)
    assert lifebasis("run", job, "--pdf", "r.pdf").status == 0
    assert "Contents" in " ".join(page.extract_text() for page in PdfReader("r.pdf").pages[:3])
