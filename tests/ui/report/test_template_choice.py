import docx
from PySide6.QtWidgets import QFileDialog

from models.files.logo import embedded_bytes
from models.scheme.sections.report import Report
from ui.report.choices import Choices
from ui.self_check.figures import example_scheme


def test_a_template_is_refused_chosen_and_removed(qtbot, tmp_path, monkeypatch):
    path = tmp_path / "firm.docx"
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    qtbot.addWidget(choices := Choices(example_scheme().job.scheme, Report(), [], ["docx"], tmp_path))
    path.write_text("Not a template")
    choices.choose_template.click()
    assert "not a Word document" in choices.template_problem.text()
    assert choices.report.template is None
    docx.Document().save(path)
    choices.choose_template.click()
    assert embedded_bytes(choices.report.template) == path.read_bytes()
    choices.remove_template.click()
    assert choices.report.template is None
