import json
import shutil
from dataclasses import replace

import pytest

from main import main
from models.scheme import statutory_tables
from ui import icons
from ui.self_check import drawing, figures
from ui.self_check.outcomes import outcomes_of
from ui.views.plot import Plot

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def case(tmp_path, monkeypatch):
    monkeypatch.setattr(figures, "CASE", shutil.copytree(figures.CASE, tmp_path / "case"))
    return figures.CASE


def only(name):
    (outcome,) = outcomes_of({name: {**figures.CHECKS, **drawing.CHECKS}[name]})
    return outcome


def test_it_passes_and_leaves_nothing(capsys, private_home):
    assert main(["self-check"]) == 0
    assert capsys.readouterr().out.endswith("Passed all 14 checks.\n")
    assert list(private_home.iterdir()) == []


def test_its_case_is_the_example(example):
    for path in example.iterdir():
        assert (figures.CASE / path.name).read_bytes() == path.read_bytes()


def test_one_wrong_figure_fails_it_and_is_named(case, capsys):
    answers = json.loads((case / "expected.json").read_text())
    answers["tables"]["member_values"][1]["liability"] *= 1.001
    (case / "expected.json").write_text(json.dumps(answers))
    assert main(["self-check"]) == 1
    out = capsys.readouterr().out
    assert "FAIL  Valuation of an invented scheme: member_values, 2002, 000002, liability is" in out
    assert "FAILED 1 of 14" in out


def test_a_published_figure_must_agree_to_its_last_place(case):
    (case / "factors.toml").write_text((case / "factors.toml").read_text().replace("13.666", "13.667"))
    assert "should be 13.667" in only("Published figures").found


def test_a_missing_file_is_a_failure_and_no_traceback(case):
    (case / "members.csv").unlink()
    assert not only("Workbook").passed


def test_an_empty_chart_fails(monkeypatch):
    monkeypatch.setattr(Plot, "draw", lambda *_: None)
    assert only("Chart").found == "its line is missing"


@pytest.mark.parametrize(
    ("table", "year"), [("september_inflation", 2022), ("section_148", 2010), ("gmp_fixed_rates", 2002)]
)
def test_one_wrong_rate_in_any_statutory_table_fails(monkeypatch, table, year):
    shipped = statutory_tables.shipped_tables()
    rates = getattr(shipped, table)
    wrong = replace(shipped, **{table: {**rates, year: rates[year] + 0.001}})
    monkeypatch.setattr(statutory_tables, "shipped_tables", lambda: wrong)
    assert "should be 1." in only("Statutory tables").found


def test_a_blank_icon_fails(monkeypatch):
    monkeypatch.setattr(icons, "_drawing", lambda *_: b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"/>')
    assert only("Icons").found.endswith("is blank")
