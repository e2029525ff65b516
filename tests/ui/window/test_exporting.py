from datetime import date

from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

from models.exports.signature import signed
from ui.importing.member_dialog import ImportDialog


def words(dialog):
    return [word for page in dialog.preview.pages for word in page.words]


def test_the_chosen_sections_go_to_the_preview_and_every_file(opened, tmp_path):
    dialog = opened.export_dialog()
    assert "Experience" in words(dialog)
    dialog.choices.sections["Experience"].click()
    opened.type(dialog.choices.form.editors["firm"], "<b>Oak & Ash</b>")
    assert "Experience" not in dialog.preview.pages[1].words
    assert "<b>Oak & Ash</b>" in words(dialog)
    count = len(dialog.preview.pages)

    opened.export(tmp_path / "pack", "pdf", "xlsx", "review", dialog=dialog)
    assert len(PdfReader(tmp_path / "pack.pdf").pages) == count
    assert {"Experience", "Valuation"} & set(load_workbook(tmp_path / "pack.xlsx").sheetnames) == {"Valuation"}
    assert (tmp_path / "pack review.xlsx").exists()
    assert opened.scheme.job.report.firm == "<b>Oak & Ash</b>"
    opened.undo()
    assert opened.scheme.job.report is None


def test_the_firm_and_logo_are_offered_to_the_next_scheme(opened, example, tmp_path):
    picture = QImage(40, 20, QImage.Format.Format_RGB32)
    picture.fill("red")
    picture.save(str(tmp_path / "logo.png"))
    dialog = opened.export_dialog()
    opened.type(dialog.choices.form.editors["firm"], "Oak, Ash")
    opened.pick_file(tmp_path / "logo.png")
    dialog.choices.choose_logo.click()
    dialog.reject()
    kept = opened.scheme.job.report
    assert kept.logo

    opened.answer(QMessageBox.StandardButton.Discard)
    opened.open(example / "valuation.toml")
    assert opened.scheme.job.report is None
    assert opened.export_dialog().choices.report == kept


def test_a_file_that_is_open_is_explained_and_kept(opened, tmp_path):
    for name in ("pack.xlsx", "~$pack.xlsx"):
        (tmp_path / name).write_text("earlier")
    dialog = opened.export_dialog()
    opened.answer(QMessageBox.StandardButton.Yes)
    opened.export(tmp_path / "pack.pdf", "pdf", "xlsx", dialog=dialog)
    assert opened.asked == ["Replace pack.xlsx as well?"]
    assert "open in Excel" in dialog.problem.text()
    assert "Already written: pack.pdf" in dialog.problem.text()
    assert dialog.export.isEnabled()
    assert (tmp_path / "pack.xlsx").read_text() == "earlier"


def test_cancel_leaves_the_earlier_file(opened, tmp_path):
    (tmp_path / "pack.pdf").write_text("earlier")
    dialog = opened.export_dialog()
    opened.pick_file(tmp_path / "pack.pdf")
    dialog.export.click()
    dialog.progress.cancel()
    opened.settle()
    assert dialog.problem.text() == "The export was cancelled."
    assert (tmp_path / "pack.pdf").read_text() == "earlier"


def test_a_signed_valuation_keeps_the_reports_settings_and_stays_signed(opened, tmp_path):
    opened.window.document.set_signature(locked := signed(opened.scheme, "The actuary", date(2026, 1, 5)))
    dialog = opened.export_dialog()
    opened.type(dialog.choices.form.editors["firm"], "Oak")
    opened.export(tmp_path / "pack.pdf", "pdf", dialog=dialog)
    assert "Oak" in PdfReader(tmp_path / "pack.pdf").pages[0].extract_text()
    assert (opened.scheme, opened.messages()) == (locked.changed(report={"firm": "Oak"}), [])
    opened.undo()
    assert opened.scheme == locked


def test_a_new_scheme_is_named_and_its_placeholders_are_mentioned(driver, example):
    driver.open(example.parent / "messy" / "admin-extract.xlsx")
    driver.window.findChild(ImportDialog).ok.click()
    driver.settle()
    dialog = driver.export_dialog()
    assert "11 placeholders" in dialog.caution.text()
    driver.type(dialog.choices.naming.editors["name"], "Oak Scheme")
    assert "Oak Scheme" in dialog.preview.pages[0].words
    dialog.reject()
    assert driver.scheme.job.scheme.name == "Oak Scheme"
