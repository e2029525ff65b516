from dataclasses import replace
from datetime import date

from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from models.exports.signature import signature_warning, signed
from models.qt.document import Document
from models.scheme.edits import change_details
from tests.models.analyses.benefits.making import aged, scheme_of
from ui.importing.curve_dialog import PointCurveDialog


def test_points_are_pasted_refused_undone_and_reported_after_signing(opened, tmp_path):
    opened.window.document.set_signature(signed(opened.scheme, "The actuary", date(2026, 4, 1)))
    page, year = opened.go_to("Surplus", "Roll-forward"), opened.scheme.job.scheme.valuation_date.year

    def paste(text):
        QGuiApplication.clipboard().setText(text)
        page.grid.setCurrentIndex(page.points.index(0, 0))
        opened.qtbot.keyClick(page.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        opened.settle()

    page.remedy.click()
    opened.settle()
    paste(f"Date\tDiscount rate\tassets\r\n30/06/{year + 1}\t5%\t£1,000,000\r\n30/06/{year + 2}\t\t2m\r\n")
    assert list(opened.table("roll_forward_positions")["assets"][1:]) == [1e6, 2e6]
    for text, words in ((f"30/06/{year + 3}", "date order"), (f"30/06/{year + 1}\t\t0.04", "Give it a % sign")):
        paste(text)
        assert words in page.outcome.text()
        assert opened.scheme.job.roll_forward[0].discount == 0.05

    (tmp_path / "gilts.csv").write_text("Term,Spot rate\n1,4.0%\n10,4.5%\n30,5.0%\n")
    opened.pick_file(tmp_path / "gilts.csv")
    page.import_curve.click()
    opened.settle()
    page.findChild(PointCurveDialog).import_button.click()
    opened.settle()
    assert f"30/06/{year + 1}" in opened.table("roll_forward_positions")["discounted_at"][2]

    opened.pick_file(tmp_path / "report.pdf")
    page.export.click()
    opened.settle()
    (sheet,) = PdfReader(tmp_path / "report.pdf").pages
    assert f"Actuarial report at 30 June {year + 2}" in " ".join(sheet.extract_text().split())

    assert opened.scheme.job.signed
    assert signature_warning(opened.scheme) == ""
    assert page.grid.editTriggers() != page.grid.EditTrigger.NoEditTriggers

    page.remove.click()
    assert len(opened.scheme.job.roll_forward) == 1
    for _ in range(4):
        opened.undo()
    assert (opened.scheme.job.roll_forward, page.points.rowCount()) == ((), 1)


def test_nothing_else_gets_past_the_lock_with_the_points(qtbot):
    document = Document(locked := signed(scheme_of([aged(70)]), "The actuary", date(2026, 4, 1)))
    rolled = locked.changed(roll_forward=[{"date": date(2027, 3, 31)}], report={"firm": "A firm"})
    for edit in (
        change_details(rolled, assets=1),
        rolled.changed(signed=None),
        rolled.changed(curves=[{"name": "Unused", "rates": {1: 0.04}}]),
        replace(rolled, members=scheme_of([aged(71)]).members),
    ):
        with qtbot.waitSignal(document.refused):
            document.apply("Edit", edit)
        assert document.scheme is locked
    document.apply("Edit", rolled)
    assert document.scheme is rolled
