"""The Export dialog's choices: the files, the actuary's words, the sections and the letterhead."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFileDialog, QGridLayout, QWidget

from models.errors import InputError
from models.files.logo import read_logo, read_template
from models.scheme.job import Details
from models.scheme.sections.report import Report
from ui.forms.form import Form
from ui.report.commentary import CommentaryDialog
from ui.report.front import logo_image
from ui.report.outputs import OUTPUTS
from ui.widgets import STRETCH, button, column, label, message_label, row, set_message, tip


class Choices(QWidget):
    report_changed = Signal()
    outputs_changed = Signal()

    def __init__(
        self,
        details: Details,
        report: Report,
        titles: Sequence[str],
        outputs: Sequence[str],
        folder: Path,
        appendices: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self.details, self.report, self._folder = details, report, folder
        self.outputs = {key: QCheckBox(output.label) for key, output in OUTPUTS.items()}
        for key, box in self.outputs.items():
            box.setChecked(key in outputs)
            box.setToolTip(tip(OUTPUTS[key].help))
            box.toggled.connect(self.outputs_changed)

        self.sections, grid = _boxes(titles, report.sections or titles, self._choose_sections)
        self.appendices, further = _boxes(appendices, report.appendices, self._choose_appendices)
        self.write = button("Recommendation and commentary…", self._write)

        self.naming = Form.of(Details, ("name",), self._rename)
        self.naming.show_values(details)
        self.form = Form.of(
            Report, ("addressees", "firm", "prepared_by"), lambda key, text: self._change(key, text.strip() or None)
        )
        self.form.show_values(report)
        self.choose_logo = button("Choose a logo…", self._choose_logo)
        self.remove_logo = button("Remove the logo", lambda: self._change("logo", None))
        self.remove_logo.setEnabled(report.logo is not None)
        self.logo_problem = message_label("error")
        self.choose_template = button("Choose a template…", self._choose_template)
        self.remove_template = button("Remove the template", lambda: self._change("template", None))
        self.remove_template.setEnabled(report.template is not None)
        self.template_problem = message_label("error")
        template = row(self.choose_template, self.remove_template, STRETCH)
        always = label(
            "The summary is always included, and the report ends with the record for the actuarial standards.",
            "muted",
            wrap=True,
        )
        logo = row(self.choose_logo, self.remove_logo, STRETCH)
        parts = (
            column(label("Files", "heading"), *self.outputs.values()),
            column(label("Your words", "heading"), row(self.write, STRETCH)),
            column(label("Sections", "heading"), grid, always),
            *[column(label("Further appendices", "heading"), further)] * bool(appendices),
            column(label("Title page", "heading"), self.naming, self.form, logo, self.logo_problem),
            column(label("Your firm's Word template", "heading"), template, self.template_problem),
        )
        self.setLayout(column(*parts, STRETCH, margin=4, spacing=16))

    @property
    def wanted(self) -> list[str]:
        return _ticked(self.outputs)

    def _change(self, key: str, value: Any) -> None:
        self.report = self.report.changed(**{key: value})
        self.remove_logo.setEnabled(self.report.logo is not None)
        self.remove_template.setEnabled(self.report.template is not None)
        self.report_changed.emit()

    def _rename(self, key: str, name: str) -> None:
        self.details = self.details.changed(name=name)
        self.report_changed.emit()

    def _choose_sections(self) -> None:
        chosen = _ticked(self.sections)
        self._change("sections", () if len(chosen) == len(self.sections) else chosen or ["Summary"])

    def _choose_appendices(self) -> None:
        self._change("appendices", _ticked(self.appendices))

    def _write(self) -> None:
        titles = ["Summary", *self.sections, *_ticked(self.appendices)]
        dialog = CommentaryDialog(self, self.report, titles)

        def keep() -> None:
            self.report = dialog.report
            self.report_changed.emit()

        dialog.accepted.connect(keep)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _choose_template(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Choose a template", str(self._folder), "Word (*.docx *.dotx)")
        set_message(self.template_problem, "")
        if name:
            try:
                self._change("template", read_template(Path(name)))
            except InputError as error:
                set_message(self.template_problem, str(error))

    def _choose_logo(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Choose a logo", str(self._folder), "Pictures (*.png *.jpg *.jpeg)")
        set_message(self.logo_problem, "")
        if name:
            try:
                logo_image(logo := read_logo(Path(name)))
            except InputError as error:
                set_message(self.logo_problem, str(error))
            else:
                self._change("logo", logo)


def _boxes(
    titles: Sequence[str], ticked: Sequence[str], on_toggle: Callable[[], None]
) -> tuple[dict[str, QCheckBox], QGridLayout]:
    boxes, grid = {title: QCheckBox(title) for title in titles}, QGridLayout()
    for place, (title, box) in enumerate(boxes.items()):
        box.setChecked(title.casefold() in map(str.casefold, ticked))
        box.toggled.connect(on_toggle)
        grid.addWidget(box, *divmod(place, 2))
    return boxes, grid


def _ticked(boxes: Mapping[str, QCheckBox]) -> list[str]:
    return [key for key, box in boxes.items() if box.isChecked()]
