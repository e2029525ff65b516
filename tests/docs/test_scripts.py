"""The manual's page on scripts, run as it stands, and the rest of what it promises."""

import json
import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

from main import main
from models import api
from models.exports.signature import signed

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "scripts.md").read_text("utf-8")


@pytest.fixture
def scheme(example):
    return api.load(str(example / "valuation.toml"))


def test_the_page_runs(example, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(example, tmp_path / "example"))
    exec(re.search(r"```python\n(.+?)```", PAGE, re.DOTALL)[1], found := {})
    rows = json.loads((example / "expected.json").read_text())["tables"]["liabilities"]
    (expected,) = (row["liability"] for row in rows if (row["basis"], row["status"]) == ("2022", "all"))
    assert found["before"]["liability"] == pytest.approx(expected, rel=1e-4)
    assert found["liabilities"]["liability"].iloc[-1] == pytest.approx(expected, rel=1e-4) and found["cost"] > 0
    after = api.value(api.load("prudent.lifebasis"))["liability"]
    assert after == pytest.approx(found["before"]["liability"] + found["cost"])
    assert json.loads(Path("figures.json").read_text())["tables"]["liabilities"][-1]["liability"] == pytest.approx(
        after
    )
    assert "Valuation" in load_workbook("trustees.xlsx").sheetnames


def test_the_page_lists_every_function():
    assert set(re.findall(r"\| `(\w+)\(", PAGE)) == {name for name in api.__all__ if name.islower()}


def test_the_tables_are_those_of_the_json(scheme, example, tmp_path):
    main(["run", str(example / "valuation.toml"), "--member-values", "--json", str(tmp_path / "out.json")])
    written, frames = json.loads((tmp_path / "out.json").read_text())["tables"], api.tables(scheme, member_values=True)
    assert list(frames) == list(written)
    for name, rows in written.items():
        pd.testing.assert_frame_equal(frames[name], pd.DataFrame(rows, columns=frames[name].columns), check_exact=True)
    assert "reason" in frames["rejects"]


def test_it_loads_no_qt(example):
    script = "import sys; from models import api; api.tables(api.load(sys.argv[1])); print('PySide6' in sys.modules)"
    command = [sys.executable, "-c", script, str(example / "valuation.toml")]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip() == "False"


def test_another_basis_is_valued_and_changed_by_its_name(scheme):
    changed = api.change_basis(scheme, "2002", discount="4%", name="Old")
    assert api.value(changed) == api.value(scheme)
    assert api.value(changed, "old")["liability"] > api.value(scheme, "2002")["liability"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda scheme: api.value(scheme, "2003"), 'Did you mean "20'),
        (lambda scheme: api.change_basis(scheme, discont=0.03), 'Did you mean "discount"'),
        (lambda scheme: api.change_mortality(scheme, "Man", multiplier=1), 'Did you mean "Men"'),
        (lambda scheme: api.change_basis(signed(scheme, "The actuary", date(2026, 1, 1)), discount=0), "signed"),
        (lambda scheme: api.export(scheme, json=scheme.members.source.path), "already reads"),
        (lambda scheme: api.export(scheme), "nothing to write"),
        (lambda scheme: api.save(scheme, "scheme.zip"), "must end in"),
    ],
)
def test_bad_input_is_explained(scheme, call, words):
    with pytest.raises(api.InputError, match=words):
        call(scheme)


def test_passwords_and_warnings(example, tmp_path):
    scheme = api.load(example.parent / "messy" / "password.xlsx", password="trustees")
    assert any("starter basis" in each for each in api.warnings(scheme))
    api.save(scheme, tmp_path / "locked.lifebasis", password="a long phrase")
    with pytest.raises(api.InputError, match="password"):
        api.load(tmp_path / "locked.lifebasis")
    assert len(api.load(tmp_path / "locked.lifebasis", password="a long phrase").members) == 600
