from datetime import date

import pytest
from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCalendarWidget


def test_a_date_is_taken_as_typed_or_refused(opened):
    form = opened.go_to("Members").details
    editor, problem = form.editors["valuation_date"], form.problems["valuation_date"]
    for text, day in (
        ("30/06/2025", date(2025, 6, 30)),
        ("31/12/2024", date(2024, 12, 31)),
        ("5/4/2025", date(2025, 4, 5)),
    ):
        opened.type(editor, text)
        assert opened.scheme.job.scheme.valuation_date == day
    for text in ("31/04/2025", "31/12/25", "01/01/1220", ""):
        opened.type(editor, text)
        assert opened.scheme.job.scheme.valuation_date == date(2025, 4, 5)
        assert problem.isVisible()

    editor.open_calendar()
    editor.findChild(QCalendarWidget).clicked.emit(QDate(2025, 3, 31))
    assert opened.scheme.job.scheme.valuation_date == date(2025, 3, 31)
    assert not problem.isVisible()


@pytest.mark.parametrize(("text", "pounds"), [("48.3m", 48_300_000), ("1.1 bn", 1_100_000_000), ("250K", 250_000)])
def test_an_amount_can_be_shortened(opened, text, pounds):
    opened.type(opened.go_to("Members").details.editors["assets"], text)
    assert opened.scheme.job.scheme.assets == pounds


def test_a_refusal_gives_the_windows_remedy_only(opened):
    form = opened.go_to("Mortality").form.assumption.notation
    opened.type(form.editors["notation"], "103% S3PMA")
    assert "S3PMA has not been imported" in form.problems["notation"].text()
    assert "job file" not in form.problems["notation"].text()
