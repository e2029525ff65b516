"""The review workbook and the yearly report are drafts exactly when the pack is."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from models import api
from models.demo import demo_scheme
from models.exports.draft import draft_reasons
from models.exports.review.book import review_bytes
from models.exports.review.sheets import Book, Sheet
from models.result import Result
from ui.report.actuarial_report import actuarial_pages


@pytest.fixture
def bare(example):
    return api.load(example.parent / "messy" / "admin-extract.xlsx")


def test_the_yearly_report(bare, qapp):
    for scheme, is_draft in ((bare, True), (demo_scheme(1500), False)):
        (page,) = actuarial_pages(scheme, Result("Actuarial report"))
        assert ("Draft" in page.words) == bool(draft_reasons(scheme)) == is_draft


def test_each_sheet_of_the_review_workbook_and_the_first_says_why(bare):
    book = load_workbook(BytesIO(review_bytes(bare)))
    assert {(sheet["A2"].value[:6], sheet.oddHeader.center.text) for sheet in book} == {("Draft.", "Draft")}
    assert set(draft_reasons(bare)) <= {cell.value for cell in book["Checks"]["A"]}


def test_a_settled_review_workbook_is_unmarked():
    sheet = Sheet(Book("Scheme"), "Checks", "Checks", "About")
    sheet.finish()
    assert (sheet.worksheet["A2"].value, sheet.worksheet.oddHeader.center.text) == ("About", None)
