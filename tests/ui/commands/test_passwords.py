import io
import sys

import pytest
from msoffcrypto.format.ooxml import OOXMLFile

from tests.models.files.sheets.making import workbook


@pytest.fixture
def run(lifebasis, job, tmp_path, monkeypatch):
    monkeypatch.delenv("LIFEBASIS_PASSWORD", raising=False)
    plain = workbook(
        A1="sex", B1="date_of_birth", C1="pension", A2="F", B2="1950-01-31", C2=1000, D1="section", D2="Staff"
    )
    with (tmp_path / "locked.xlsx").open("wb") as file:
        OOXMLFile(io.BytesIO(plain)).encrypt("sesame", file)
    return lambda: lifebasis("run", job, "--members", "locked.xlsx", "--json", "-")


def test_password_from_the_environment(run, monkeypatch):
    run().assert_refused("locked.xlsx", "Set LIFEBASIS_PASSWORD")
    monkeypatch.setenv("LIFEBASIS_PASSWORD", "other")
    run().assert_refused("locked.xlsx", "wrong")
    monkeypatch.setenv("LIFEBASIS_PASSWORD", "sesame")
    assert run().tables


def test_password_typed_at_a_terminal(run, monkeypatch):
    typed = iter(["other", "sesame"])
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("getpass.getpass", lambda prompt: next(typed))
    assert run().tables
