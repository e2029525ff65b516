import csv
import re
from dataclasses import replace
from datetime import datetime
from io import BytesIO
from zipfile import ZipFile

import pandas as pd
import pytest
from openpyxl import load_workbook

from models.analyses import Analysis, analyses
from models.analyses.narrative import Answer
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.exports import sections
from models.exports.pack import export_workbook
from models.exports.sections import appendix_titles, pack_results, section_titles
from models.exports.selection import CHOICES, OPTIONAL, TITLES
from models.exports.wording import for_trustees
from models.exports.workbook import workbook_bytes
from models.files.job_file import open_job
from models.formats import long_date
from models.result import Figure, Result
from models.scheme.scheme import Scheme
from tests.models.analyses.benefits.making import aged, scheme_of

AWKWARD = """
[[corrections]]
id = "ZQ000002"
field = "date_of_birth"
old = "1959-12-17"
new = "1958-11-16"
reason = "ZQ000002 wrote from LS6 2AB"

[[corrections]]
id = "ZQ000003"
exclude = true
reason = "ZQ000003 is a duplicate"
"""


@pytest.fixture(scope="module")
def demo():
    scheme = demo_scheme(1500).changed(what_if={"scales": [0.9], "long_term_rates": [0.0125]})
    classes = [{"name": "Gilts", "amount": scheme.job.scheme.assets}]
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(asset_classes=classes))
    return scheme, pack_results(scheme)


def example_with(example, folder, change_rows, change_job=lambda text: text):
    with (example / "members.csv").open() as file:
        rows = change_rows(list(csv.DictReader(file)))
    pd.DataFrame(rows).to_csv(folder / "members.csv", index=False)
    (folder / "job.toml").write_text(change_job((example / "valuation.toml").read_text()))
    return open_job(folder / "job.toml")


def leaks(results, ids, births, postcodes):
    """Those found in any part of the file, dates as text or as a cell's value."""
    content = workbook_bytes("Scheme", "Valuation", results)
    with ZipFile(BytesIO(content)) as file:
        xml = " ".join(file.read(name).decode() for name in file.namelist() if "theme" not in name)
    days = set(pd.to_datetime(pd.Series(births), errors="coerce").dropna().dt.date)
    written = [text for day in days for text in (str(day), f"{day:%d/%m/%Y}", long_date(day))]
    cells = (cell for sheet in load_workbook(BytesIO(content)) for row in sheet.iter_rows() for cell in row)
    found = [cell.value for cell in cells if isinstance(cell.value, datetime) and cell.value.date() in days]
    words = set(re.findall(r"\w+(?:\.\d+)?", xml))
    found += [each for each in ids if each in words]
    return found + [text for text in (*written, *postcodes, *(p.replace(" ", "") for p in postcodes)) if text in xml]


def test_the_demo_has_a_sheet_for_each_question_led_by_its_answer(demo):
    scheme, results = demo
    questions = [result for result in results if not result.title.endswith(" in detail")]
    supported = [title for title in section_titles(scheme) if title != "Own trend"]
    assert [result.title for result in questions] == ["Summary", *supported]
    assert all(isinstance(result.notes[0], Answer) and len(result.blocks) <= 8 for result in questions)
    notes = [note.text for result in results for note in result.notes if not isinstance(note, Answer)]
    assert len(notes) == len(set(notes))
    book = load_workbook(BytesIO(workbook_bytes("Scheme", "Valuation", results)))
    assert book["Summary"].page_setup.fitToHeight == 1
    assert not book["Summary"].row_breaks.brk
    links = [cell.value for row in book["Summary"].iter_rows() for cell in row if cell.hyperlink]
    assert links == [result.title for result in results[1:]]


def test_the_selection_names_things_that_exist(demo):
    assert set(CHOICES) <= {found.name for found in analyses()}
    choices = [each for one in CHOICES.values() for each in (one, *one.more) if not (one.optional or one.unless_warned)]
    chosen = {name for choice in choices for name in (*choice.tables, *choice.charts.split())}
    assert set(TITLES) <= chosen
    names = {block.name for result in demo[1] for block in result.blocks}
    on_a_curve = scheme_of([aged(70)], yield_curve={1: 0.04})
    names |= {block.name for section in pack_results(on_a_curve, ["Assumptions"]) for block in section.blocks}
    with_factors = scheme_of([aged(50, "deferred")]).changed(transfers={})
    names |= {block.name for section in pack_results(with_factors, ["Factors"]) for block in section.blocks}
    with_limits = demo[0].changed(fast_track={})
    names |= {block.name for section in pack_results(with_limits, ["Funding code"]) for block in section.blocks}
    rolled = demo[0].changed(roll_forward=[{"date": "2027-03-31"}], surplus=None)
    names |= {block.name for section in pack_results(rolled, ["Surplus"]) for block in section.blocks}
    names |= {block.name for section in pack_results(on_a_curve, ["Life expectancy"]) for block in section.blocks}
    assert chosen - names <= {"typed_mortality_gain", "mortality_gain_in_all", "surplus_steps"}


def test_the_demo_identifies_nobody(demo):
    scheme, results = demo
    frame = pd.concat([scheme.members.frame, scheme.previous.frame])
    postcodes = set(frame["postcode"].dropna()) - {""}
    assert len(postcodes) > 100
    assert leaks(results, set(frame["id"]), frame["date_of_birth"].to_numpy(), postcodes) == []


def test_rejects_corrections_and_a_grouping_by_id_identify_nobody(example, tmp_path):
    rows = []

    def spoil(given):
        rows.extend(row | {"id": f"ZQ{row['id']}", "postcode": "LS6 2AB"} for row in given)
        rows[10]["sex"], rows[11]["pension"], rows[12]["postcode"] = "ZQ000011", "lots", "ZZ9 9ZZ"
        rows[1]["pension"] = "987654"
        return rows

    def by_id(text):
        return text.replace('sex = "M", section = "Exec"', 'id = ["ZQ000002"]') + AWKWARD

    scheme = example_with(example, tmp_path, spoil, by_id)
    results = pack_results(scheme)
    births = [*(row["date_of_birth"] for row in rows), "1958-11-16"]
    private = [*(row["id"] for row in rows), "987654"], births, ["LS6 2AB", "ZZ9 9ZZ"]
    assert leaks(results, *private) == []
    counts = {figure.label: figure.value for result in results[1:] for figure in result.figures}
    assert (counts["Rejected or excluded"], counts["Values corrected"], counts["Rows excluded"]) == (3, 1, 1)

    *_, on_request = pack_results(scheme, [], personal=True)
    assert on_request.title == "Member values (personal data)"
    assert "ZQ000002" in leaks([on_request], *private)


@pytest.mark.parametrize("count", [1, 2])
def test_the_liability_of_one_or_two_members_is_left_out(example, tmp_path, count):
    scheme = example_with(example, tmp_path, lambda rows: rows[:count])
    results = pack_results(scheme)
    assert {"Valuation", "Proposal", "Risk", "Trends"}.isdisjoint(result.title for result in results)
    book = load_workbook(BytesIO(workbook_bytes("Scheme", "Valuation", results)))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
    assert not [c.value for c in cells if "£" in str(c.value) or ("£" in c.number_format and c.value != "*")]


def test_payments_stop_before_they_rest_on_two_members(example, tmp_path):
    def aged(rows):
        births = ("2000-06-01", "1999-06-01", "1955-06-01", "1950-06-01")
        return [rows[1] | {"id": born, "date_of_birth": born} for born in births]

    scheme = example_with(example, tmp_path, aged)
    (chart,) = (b for b in pack_results(scheme, ["Valuation"])[-1].blocks if b.name == "payments_by_period")
    assert list(chart.data.frame["years"]) == ["1–5", "6–10", "11–15"]
    assert chart.data.frame["amount"].sum() == pytest.approx(value(scheme, scheme.job.headline).cashflows[:15].sum())


def test_the_front_page_agrees_with_the_bridge_and_speaks_only_of_sections_chosen(example):
    scheme = open_job(example / "valuation.toml")
    front, section, _ = pack_results(scheme, ["life expectancy"])
    assert section.title == "Life expectancy"
    assert [note.heading for note in front.notes] == [
        "Where the scheme stands",
        "What has changed, and why",
        "The contributions needed",
    ]
    bridge = next(found for found in analyses() if found.name == "bridge").run(scheme)
    assert f"mortality assumptions raise the liability by £{bridge.figures[0].value / 1e6:.2f}m" in front.notes[1].text
    with pytest.raises(InputError, match='no section named "Risks"'):
        pack_results(scheme, ["Risks"])


def test_sections_without_inputs_are_left_out(example):
    scheme = open_job(example / "valuation.toml")
    bare = Scheme(scheme.job.model_copy(update={"study": None}), scheme.members)
    assert section_titles(bare) == [
        "Purpose",
        "Members",
        "Assumptions",
        "Life expectancy",
        "Valuation",
        "Signature",
        "Risk",
        "Trends",
    ]


def test_a_new_analysis_reaches_no_trustee_by_itself(example, monkeypatch):
    figure = Figure("New", 1, analyses()[0].run(scheme := open_job(example / "valuation.toml")).figures[0].format)
    new = Analysis(lambda scheme: Result("New", figures=(figure,)), 5, name="new_idea")
    monkeypatch.setattr(sections, "analyses", lambda: (*analyses(), new, replace(new, page="Members")))
    *_, members = pack_results(scheme, ["Members"])
    assert members.figures and figure not in members.figures
    with pytest.raises(InputError, match='no section named "New idea"'):
        pack_results(scheme, ["New idea"])


def test_notes_lose_only_their_instructions():
    note = "There is no rating. Add postcodes. To propose, move the study. It needs [study]. Use of it is rare."
    assert for_trustees(note) == "There is no rating. Use of it is rare."


@pytest.mark.parametrize("lock", ["~$pack.xlsx", ".~lock.pack.xlsx#"])
def test_a_workbook_that_is_open_is_left_alone(demo, tmp_path, lock):
    path = tmp_path / "pack.xlsx"
    path.write_bytes(b"as it was")
    (tmp_path / lock).touch()
    with pytest.raises(InputError, match="open in Excel"):
        export_workbook(*demo, path)
    assert path.read_bytes() == b"as it was"


def test_each_optional_appendix_is_left_out_until_it_is_asked_for(demo):
    scheme, usual = demo
    scheme = scheme.changed(marriage={})
    titles = [choice.section for choice in OPTIONAL.values()]
    assert set(titles) <= set(appendix_titles(scheme)) - {result.title for result in usual}
    found = pack_results(scheme.changed(report={"sections": ["Summary"], "appendices": titles}))[1:]
    assert [(each.title, each.is_appendix) for each in found] == [(title, True) for title in titles]
    for result, choice in zip(found, OPTIONAL.values(), strict=True):
        assert {block.name for block in result.blocks} == {*choice.tables, *choice.charts.split()}
