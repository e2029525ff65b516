import openpyxl
import pytest

from models.files.job_file import open_job

JOB = """
[scheme]
name = "Test"
valuation_date = 2025-12-31
members = '{members}'
[[groups]]
name = "All"
spouse = "All"
[[bases]]
name = "Only"
date = 2025-12-31
discount = 0.04
mortality = {{ All = "{mortality}" }}
"""


@pytest.fixture
def job(tmp_path, example):
    """Writes a job with these further sections."""

    def write(sections="", mortality="S1PMA"):
        path = tmp_path / "job.toml"
        path.write_text(JOB.format(members=example / "members.csv", mortality=mortality) + sections, encoding="utf-8")
        return path

    return write


@pytest.fixture
def imported(tmp_path, job):
    """The item that a job reads from rows (as CSV), text, bytes, or sheets of rows by name."""

    def read(content, keys="", *, name="S3PMA", section="tables"):
        path = tmp_path / "rates.dat"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(list(row))
            book.save(path)
        else:
            if isinstance(content, list):
                content = "\n".join(",".join(map(str, row)) for row in content)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_job(job(f'[[{section}]]\nname = "{name}"\nfile = "rates.dat"\n{keys}')).library.items[0]

    return read
