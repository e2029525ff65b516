"""Importing a curve on the Financial page."""

from datetime import date

import pytest
from PySide6.QtWidgets import QFileDialog

from models.qt.document import Document
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.files.test_curves import bank_workbook
from ui.forms.schedule_editor import ScheduleDialog
from ui.importing.curve_dialog import CurveDialog
from ui.pages.financial import FinancialPage


@pytest.fixture
def page(qtbot, monkeypatch, tmp_path):
    page = FinancialPage(document := Document(scheme_of([aged(70)])))
    qtbot.addWidget(page)
    document.changed.connect(page.refresh_form)
    page.refresh_form()
    page.show()
    path = bank_workbook(tmp_path / "bank.xlsx", "implied inflation")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    page.import_curve.click()
    qtbot.waitUntil(lambda: page.findChild(CurveDialog) is not None)
    return page


def test_a_curve_is_previewed_imported_and_drawn(page):
    dialog = page.findChild(CurveDialog)
    assert not page.view.isVisible()
    for day, is_there in ((date(2020, 1, 1), False), (date(2026, 1, 2), True)):
        dialog.form.editors["date"].set_value(day)
        dialog.form.editors["date"].edited.emit()
        assert dialog.import_button.isEnabled() == bool(dialog.view.results) == is_there
    dialog.import_button.click()
    assert page.document.scheme.job.headline.rpi_curve.day == date(2026, 1, 2)
    assert page.model.index_of("rpi_curve", "Only").data() == "Inflation 02/01/2026"
    assert page.view.isVisible()


def test_a_curve_keeps_its_name_when_it_is_looked_at_or_copied(page):
    page.findChild(CurveDialog).import_button.click()
    cell = page.model.index_of("rpi_curve", "Only")
    page.grid.edit(cell)
    page.findChild(ScheduleDialog).accept()
    page.model.paste(cell.data(), page.model.index_of("cpi_curve", "Only").row(), 0)
    basis = page.document.scheme.job.headline
    assert basis.cpi_curve == basis.rpi_curve
    assert basis.cpi_curve.name == "Inflation 31/12/2025"


def test_an_unused_curve_can_be_deleted(page):
    assert not page.unused_curves.isVisible()
    curves = [{"name": name, "rates": {5: 0.04}} for name in ("Old", "Older")]
    page.document.apply("Add", page.document.scheme.changed(curves=curves))
    for left in (["Older"], []):
        assert page.unused_curves.isVisible()
        page.unused_curves.menu().actions()[0].trigger()
        assert [entry.name for entry in page.document.scheme.job.curves] == left
    assert not page.unused_curves.isVisible()
