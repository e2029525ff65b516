import random
import struct
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from models.errors import InputError
from models.files.sheets import sheet_from_text, sheets_from_bytes
from tests.models.files.sheets.making import SAMPLES, XLSX_SHEET, edited, workbook, xlsb_with

READ_UNDER_A_CAP = """
import pathlib, resource, sys
from models.errors import InputError
from models.files.sheets import read_sheets
in_use = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 300_000_000,) * 2)
for name in sys.argv[1:]:
    try:
        print(name, "read as", read_sheets(pathlib.Path(name))[-1].cells.shape, flush=True)
    except InputError as error:
        print(error, flush=True)
"""


def xlsx_with(xml):
    return edited(workbook(A1="id", B2=1), XLSX_SHEET, b"</sheetData>", xml.encode() + b"</sheetData>")


def ods_with(rows, columns, cell):
    xml = (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" {cell}/></table:table-row></table:table>'
    )
    return edited((SAMPLES / "errors.ods").read_bytes(), "content.xml", b"</table:table>", xml.encode())


def xls_with(record, content):
    data = (SAMPLES / "errors.xls").read_bytes()
    start = data.index(record) + len(record)
    return data[:start] + content + data[start + len(content) :]


def awkward_files():
    number = 'office:value-type="float" office:value="1"'
    return {
        "stray.xlsx": (workbook(A1="id", XFD1048576="x"), 'cell XFD1048576 of sheet "Sheet"'),
        "only-stray.xlsx": (workbook(XFD1048576="x"), "cell XFD1048576"),
        "low.xlsx": (workbook(A1="id", Z1048576="x"), "cell Z1048576"),
        "stray-error.xlsx": (workbook(A1="id", SA1048576="#N/A"), "cell SA1048576"),
        "unplaced.xlsx": (xlsx_with('<row r="1048576">' + "<c/>" * 400 + "<c><v>1</v></c></row>"), "cell OK1048576"),
        "tall.xlsx": (xlsx_with('<row><c r="A4000000000"><v>1</v></c></row>'), "2,000,000 rows"),
        "formatted.xlsx": (xlsx_with('<row r="1048576"><c r="XFD1048576" s="0"/></row>'), "read as (2, 2)"),
        "lying.xlsx": (edited(xlsx_with(""), XLSX_SHEET, b"A1:B2", b"A1:XFD1048576"), "read as (2, 2)"),
        "swollen.xlsx": (xlsx_with(" " * 60_000_000), "unpacks to 60 MB"),
        "repeated.ods": (ods_with(900_000, 40, number), "cell AN"),
        "repeated-error.ods": (ods_with(900_000, 400, 'calcext:value-type="error"'), "cell OJ"),
        "formatted.ods": (ods_with(1_048_000, 16_384, 'table:style-name="Default"'), "read as (5, 4)"),
        "stray.xlsb": (xlsb_with(1_048_575, 16_383, 5, bytes(8)), "cell XFD1048576"),
        "formatted.xlsb": (xlsb_with(1_048_575, 16_383, 1, b""), "read as (3, 3)"),
        "stray.xls": (xls_with(b"\xfd\x00\x0a\x00", struct.pack("<HH", 65_535, 255)), "cell IV65536"),
        "lying.xls": (xls_with(b"\x00\x02\x0e\x00", struct.pack("<IIHH", 0, 2**31, 0, 256)), "read as (5, 4)"),
        "stray.html": (b"<table><tr><td colspan=16383>a<td>b</table>", "cell XFD1"),
        "tall.csv": (b"1\n" * 2_000_001, "2,000,000 rows"),
        "wide.csv": (b"a," * 500 + b"a", "500 columns"),
        "sparse.csv": (b"a," * 499 + b"a" + b"\n" * 1_000_000, "50,000,000 cells"),
        "formatted.csv": ((b"a,b" + b"," * 16_382 + b"\n") * 600, "read as (600, 2)"),
        "one-line.csv": (b"," * 50_000_000, "not a workbook"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory in Linux's way")
def test_awkward_files_are_read_or_refused_in_little_memory(tmp_path):
    files = awkward_files()
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-c", READ_UNDER_A_CAP, *(str(tmp_path / name) for name in files)]
    done = subprocess.run(command, cwd=Path(__file__).parents[4], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    for (name, (_, expected)), line in zip(files.items(), done.stdout.splitlines(), strict=True):
        assert name in line
        assert expected in line


def test_the_limit_itself_is_allowed():
    assert sheet_from_text("a," * 499 + "a").width == 500
    assert sheets_from_bytes(workbook(A1=1, SF1=2))[0].width == 500


@pytest.mark.parametrize("name", ["errors.xls", "errors.ods", "plain.xlsb", "password.xlsx"])
def test_a_workbook_cut_short_is_refused_or_read_in_full(name):
    data = (SAMPLES / name).read_bytes()
    for length in random.Random(1).sample(range(8, len(data)), 15):
        with suppress(InputError):
            assert sheets_from_bytes(data[:length])[-1].cells.tolist() == sheets_from_bytes(data)[-1].cells.tolist()
