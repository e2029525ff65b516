import sys
from zipfile import ZipFile

import pytest

from models.exports.json_export import json_bytes
from models.exports.pack import export_workbook
from models.exports.second_process import COSTLY, SecondProcess
from models.exports.sections import pack_results
from tests.models.analyses.small_scheme import SPOUSES, basis, scheme_on


@pytest.fixture
def scheme(monkeypatch):
    monkeypatch.setattr("models.exports.second_process.FEWEST_RECORDS", 0)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    return scheme_on(basis("Last", "PA90M", "PA90F", **SPOUSES), basis("Now", "PA90M", "PA90F", increase=0.03))


def written(scheme, path, ahead=None):
    export_workbook(scheme, results := pack_results(scheme, ahead=ahead), path)
    with ZipFile(path) as book:  # all but the time at which it was written
        parts = {name: book.read(name) for name in book.namelist() if name != "docProps/core.xml"}
    return {**parts, "unrounded": json_bytes(results)}


def test_the_workbook_has_the_same_bytes_on_any_number_of_cores(scheme, tmp_path):
    with SecondProcess() as ahead:
        ahead.begin(scheme)
        alone = written(scheme, tmp_path / "one.xlsx")
        assert all(ahead.result(name) for name in COSTLY)
        scheme.close()
        assert written(scheme, tmp_path / "two.xlsx", ahead) == alone


@pytest.mark.parametrize("fault", ["forbidden", "crashes"])
def test_a_second_process_that_fails_leaves_the_work_to_the_first(scheme, monkeypatch, tmp_path, fault):
    if fault == "forbidden":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    else:
        monkeypatch.setattr("models.exports.second_process._START", "print('half an answer'); raise SystemExit(1)")
    with SecondProcess() as ahead:
        ahead.begin(scheme)
        assert [ahead.result(name) for name in COSTLY] == [None] * len(COSTLY)
