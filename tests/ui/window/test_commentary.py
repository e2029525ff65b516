from PySide6.QtWidgets import QMessageBox

from models.files.home import home_folder
from models.files.paragraphs import standard_paragraphs
from ui.forms.question_dialog import QuestionDialog
from ui.report.commentary import CommentaryDialog


def writing(driver):
    export = driver.export_dialog()
    export.choices.write.click()
    return export, export.findChild(CommentaryDialog)


def test_the_actuarys_words_are_kept_with_the_scheme_and_the_firms_for_the_next(opened, example):
    export, dialog = writing(opened)
    dialog.text.setPlainText("Adopt the <b>new</b> basis.")
    dialog.choose("Experience")
    dialog.text.setPlainText("Few deaths.\n\nSo be careful.")
    dialog.keep.click()
    naming = dialog.findChild(QuestionDialog)
    naming.form.editors["name"].set_value("Thin data")
    naming.accept()
    dialog.choose("Certificate")
    dialog.text.setPlainText("I certify, in our words.")
    dialog.accept()
    export.reject()
    report = opened.scheme.job.report
    assert (report.recommendation, dict(report.commentary)) == (
        "Adopt the <b>new</b> basis.",
        {"Experience": "Few deaths.\n\nSo be careful."},
    )

    opened.answer(QMessageBox.StandardButton.Discard)
    opened.open(example / "valuation.toml")
    export, dialog = writing(opened)
    assert (dialog.report.certificate, dialog.report.recommendation) == ("I certify, in our words.", None)
    dialog.standard.menu().aboutToShow.emit()
    dialog.standard.menu().actions()[0].trigger()
    assert dialog.text.toPlainText() == "Few deaths.\n\nSo be careful."
    dialog.standard.menu().actions()[-1].menu().actions()[0].trigger()
    assert standard_paragraphs() == {}


def test_what_cannot_be_kept_is_explained_and_nothing_is_lost(opened):
    home_folder().mkdir(parents=True, exist_ok=True)
    (home_folder() / "paragraphs.json").write_text("[1")
    _, dialog = writing(opened)
    dialog.standard.menu().aboutToShow.emit()
    assert "can't be read" in dialog.problem.text()
    dialog.text.setPlainText("word " * 5000)
    dialog.accept()
    assert dialog.problem.text().startswith("Recommendation: It is too long")
    assert dialog.isVisible() and len(dialog.text.toPlainText()) == 25_000


def test_commentary_on_a_section_that_is_left_out_is_kept_and_said(opened):
    export, dialog = writing(opened)
    dialog.choose("Members")
    dialog.text.setPlainText("A young scheme.")
    dialog.accept()
    for is_ticked in (False, True):
        export.choices.sections["Members"].setChecked(is_ticked)
        opened.settle()
        assert (export.caution.isVisible() and '"Members" is kept but not' in export.caution.text()) != is_ticked
        assert export.choices.report.commentary == {"Members": "A young scheme."}
