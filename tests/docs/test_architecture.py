"""The manual's new analysis, tried as it stands."""

import json
import re
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import models.analyses
from main import main
from models.analyses import export_results
from models.exports.sections import pack_results
from models.exports.selection import CHOICES, Choice
from models.files.opening import open_scheme
from models.qt.document import Document
from ui.pages import page_kinds

PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"
TITLE = "Members of each status"


@pytest.fixture
def new_module(tmp_path, monkeypatch):
    (tmp_path / "headcount.py").write_text(re.search(r"```python\n(.+?)```", PAGE.read_text("utf-8"), re.DOTALL)[1])
    monkeypatch.setattr(models.analyses, "__path__", [*models.analyses.__path__, str(tmp_path)])
    for found in (models.analyses.analyses, page_kinds):
        found.cache_clear()
    yield
    sys.modules.pop("models.analyses.headcount", None)
    for found in (models.analyses.analyses, page_kinds):
        found.cache_clear()


def test_nothing_reaches_trustees_until_it_is_chosen(new_module, example):
    scheme = open_scheme(example / "valuation.toml")
    assert any(result.title == "Headcount" for result in export_results(scheme))
    assert "headcount" not in {block.name for result in pack_results(scheme) for block in result.blocks}


def test_one_module_and_one_choice_reach_the_window_and_every_output(new_module, example, tmp_path, qtbot, monkeypatch):
    name, choice = re.search(r'`"(\w+)": (Choice\(.+?\))`', PAGE.read_text("utf-8")).groups()
    monkeypatch.setitem(CHOICES, name, eval(choice, {"Choice": Choice}))
    job = example / "valuation.toml"
    outputs = [part for kind in ("json", "xlsx", "pdf") for part in (f"--{kind}", str(tmp_path / f"out.{kind}"))]
    assert main(["run", str(job), *outputs]) == 0
    tables = json.loads((tmp_path / "out.json").read_text())["tables"]
    assert sum(row["lives"] for row in tables["headcount"]) == tables["liabilities"][-1]["lives"]
    assert any(TITLE in row for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet.values)
    assert any(TITLE in page.extract_text().replace("\t", " ") for page in PdfReader(tmp_path / "out.pdf").pages)

    page = next(kind for kind in page_kinds() if kind.tab == "Headcount")(Document(open_scheme(job)))
    qtbot.addWidget(page)
    page.calculate()
    qtbot.waitUntil(lambda: page.is_current)
    assert "table headcount" in page.view.cards
