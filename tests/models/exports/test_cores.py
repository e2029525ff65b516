from zipfile import ZipFile

from models.exports.json_export import json_bytes
from models.exports.pack import export_workbook
from models.exports.sections import pack_results
from tests.models.analyses.small_scheme import SPOUSES, basis, scheme_on


def test_the_workbook_has_the_same_bytes_on_any_number_of_cores(tmp_path, monkeypatch):
    scheme = scheme_on(basis("Last", "PA90M", "PA90F", **SPOUSES), basis("Now", "PA90M", "PA90F", increase=0.03))
    monkeypatch.setattr("calc.parallel.MOST_THREADS", 4)
    written = []
    for cores in (1, 4):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        scheme.close()
        export_workbook(scheme, results := pack_results(scheme), tmp_path / "pack.xlsx")
        with ZipFile(tmp_path / "pack.xlsx") as book:  # all but the time at which it was written
            parts = {name: book.read(name) for name in book.namelist() if name != "docProps/core.xml"}
        written.append({**parts, "unrounded": json_bytes(results)})
    assert written[0] == written[1]
