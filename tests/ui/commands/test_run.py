import json
import os
import re
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook

from main import main
from models import __version__
from tests.models.analyses.answers import assert_right_for_the_example

REPORT_IMPORTS = "import sys, main; status = main.main(); print(*sys.modules); sys.exit(status)"


def cells_of(path):
    return [cell for sheet in load_workbook(path) for row in sheet.iter_rows() for cell in row]


def test_the_example_and_the_project_saved_from_it(lifebasis, job, example):
    first = lifebasis("run", job, "--json", "-", "--member-values", "--save", "saved.lifebasis")
    assert_right_for_the_example(first.tables, example)
    job.with_name("members.csv").unlink()
    assert lifebasis("run", "saved.lifebasis", "--json", "-", "--member-values").out == first.out


def test_fresh_runs_give_the_same_bytes_and_load_no_qt(job, tmp_path, pytestconfig):
    for seed in "12":
        outputs = ["--json", tmp_path / f"{seed}.json", "--xlsx", tmp_path / f"{seed}.xlsx"]
        done = subprocess.run(
            [sys.executable, "-c", REPORT_IMPORTS, "run", job, *outputs],
            cwd=pytestconfig.rootpath,
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        )
        assert b"openpyxl" in done.stdout.split()
        assert not {b"PySide6", b"shiboken6", b"pyqtgraph"} & set(done.stdout.split())
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "2.json").read_bytes()


def test_with_no_output_option_it_prints_the_headline_figures(lifebasis, job, example):
    rows = json.loads((example / "expected.json").read_bytes())["tables"]["liabilities"]
    (liability,) = (row["liability"] for row in rows if (row["basis"], row["status"]) == ("2022", "all"))
    done = lifebasis("run", job)
    assert done.status == 0
    assert "Example Scheme" in done.out
    assert f"{48_000_000 / liability:.1%}" in done.out


def test_rejected_rows_are_reported_and_do_not_stop_the_run(lifebasis, job, tmp_path):
    (tmp_path / "other.csv").write_text(
        "id,sex,date_of_birth,pension,section\n007,M,1950-02-30,100,Staff\n008,M,1950-02-20,200,Staff\n"
    )
    done = lifebasis("run", job, "--members", "other.csv", "--json", "-")
    assert [done.tables["data"][0][key] for key in ("read", "rejected", "used")] == [2, 1, 1]
    assert [(row["row"], row["id"], row["field"]) for row in done.tables["rejects"]] == [(2, "007", "date_of_birth")]
    assert {row["pension"] for row in done.tables["liabilities"]} == {200}
    assert "member_values" not in done.tables
    assert "1950-02-30" in done.err


def test_names_that_look_like_formulas_stay_text(lifebasis, job):
    job.write_text(job.read_text().replace("Example Scheme", "=1+1").replace("Executive men", "=2+2"))
    assert lifebasis("run", job, "--xlsx", "out.xlsx").status == 0
    cells = cells_of("out.xlsx")
    assert {"=1+1", "=2+2"} <= {cell.value for cell in cells}
    assert not [cell.value for cell in cells if cell.data_type == "f"]


def test_the_workbook_holds_no_member_id(lifebasis, job):
    # A rejected row, a repeated id and a group picked by id are each a way for one to slip in.
    members = job.with_name("members.csv")
    extra = "000001,F,1950-01-01,pensioner,100,,,,Staff\n009999,F,never,pensioner,100,,,,Staff\n"
    members.write_text(re.sub(r"(?m)^(?=\d)", "ZQX", members.read_text() + extra))
    job.write_text(job.read_text().replace('section = "Exec"', 'id = ["ZQX000002", "ZQX000004"]'))
    assert "ZQX009999" in lifebasis("run", job, "--xlsx", "out.xlsx", "--json", "-").out
    with zipfile.ZipFile("out.xlsx") as workbook:
        assert not [name for name in workbook.namelist() if b"ZQX" in workbook.read(name)]
        assert sum(name.startswith("xl/charts/chart") for name in workbook.namelist()) >= 3


# Men then women: deaths, years at risk, expected deaths and multiplier. Then lives and liability.
@pytest.mark.parametrize(
    ("name", "men", "women", "total"),
    [
        ("canada", (1554, 62704.11, 2849.84, 0.55306), (572, 65017.50, 1314.16, 0.43972), (27652, 244559.8)),
        ("sweden", (854, 15344.13, 575.67, 1.46304), (1117, 22478.05, 507.49, 2.13639), (2547, 24375.5)),
    ],
)
def test_real_cohorts(lifebasis, shared, name, men, women, total):
    tables = lifebasis("run", shared / "cohorts" / f"{name}.toml", "--json", "-", "--xlsx", "out.xlsx").tables
    assert tables["data"][0]["rejected"] == 0
    assert [
        (row["deaths"], round(row["exposure"], 2), round(row["expected"], 2), round(row["multiplier"], 5))
        for row in tables["experience"]
    ] == [men, women]
    assert [(r["lives"], round(r["liability"], 1)) for r in tables["liabilities"] if r["status"] == "all"] == [total]
    # With no pensions in the data, trustees get the study and no liability.
    shown = {round(cell.value, 1) for cell in cells_of("out.xlsx") if isinstance(cell.value, float)}
    assert {round(men[2], 1), round(women[2], 1)} <= shown and total[1] not in shown


def test_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert (stopped.value.code, capsys.readouterr().out) == (0, f"lifebasis {__version__}\n")
