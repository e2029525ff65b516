import openpyxl
import pytest

from models.files.members import read_members


@pytest.fixture
def read(tmp_path):
    """Members from lines of text."""

    def read(*lines, **options):
        path = tmp_path / "members.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read_members(path, **options)

    return read


@pytest.fixture
def read_rows(tmp_path):
    """Members from rows of a workbook."""

    def read_rows(*rows, epoch=None):
        book = openpyxl.Workbook()
        book.epoch = epoch or book.epoch
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "members.xlsx")
        return read_members(tmp_path / "members.xlsx")

    return read_rows
