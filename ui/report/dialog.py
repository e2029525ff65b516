"""Choose the files and sections, see the report's pages, and export."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QMessageBox, QWidget

from calc.progress import checkpoint
from models.analyses.settings.placeholders import placeholders_in_force
from models.exports.draft import draft_reasons
from models.exports.sections import appendix_titles, pack_results, section_titles
from models.exports.unused_commentary import unused_commentary
from models.formats import counted
from models.qt.runner import Runner
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report
from ui.faults import explain
from ui.preferences import Preferences
from ui.report.choices import Choices
from ui.report.outputs import OUTPUTS, Output, paths_for
from ui.report.page import Page
from ui.report.pdf import report_pages
from ui.report.preview import Preview
from ui.views.busy import BusyBar, Fader
from ui.widgets import (
    STRETCH,
    button,
    column,
    fit_to_screen,
    label,
    message_box,
    message_label,
    row,
    scrolling,
    set_message,
)

Button = QMessageBox.StandardButton
_MOST_FOR_CAUTIONS = 110  # pixels


class ExportDialog(QDialog):
    """`ask_name` asks where to save an output. The scheme itself is not changed here."""

    exported = Signal(list)

    def __init__(
        self, parent: QWidget, scheme: Scheme, preferences: Preferences, ask_name: Callable[[Output], Path | None]
    ) -> None:
        super().__init__(parent)
        self._scheme, self._ask_name = scheme, ask_name
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 1060, 670)
        report = scheme.job.report or Report.read(preferences.letterhead)
        titles, further = section_titles(scheme), appendix_titles(scheme)
        self.choices = Choices(scheme.job.scheme, report, titles, preferences.outputs, preferences.folder, further)
        self.choices.naming.setEnabled(scheme.job.signed is None)
        self.caution, self._draft, self._unused = message_label("warning"), list[str](), list[str]()
        self._cautions = scrolling(self.caution)
        self._cautions.hide()
        self._checking = Runner(self)
        self.preview, self.status, self.problem = Preview(), label("", "muted"), message_label("warning")
        self._drawing, self._writing, self._fader = Runner(self), Runner(self), Fader(self.preview)
        self._written: list[Path] = []
        self.progress = BusyBar(self._writing, "Exporting…")
        self.export = button("Export…", self._export, primary=True)
        drawing = BusyBar(self._drawing, "Preparing the preview…")

        side = scrolling(self.choices)
        side.setFixedWidth(350)
        foot = row(self.status, STRETCH, drawing, self.progress, self.export, button("Close", self.reject))
        self.setLayout(
            column(row(side, self.preview, spacing=12), self._cautions, self.problem, foot, margin=12, spacing=10)
        )
        self.choices.report_changed.connect(self._draw)
        self.choices.outputs_changed.connect(self._enable)
        self._writing.busy_changed.connect(self._enable)
        self.progress.cancelled.connect(lambda: self._stopped("The export was cancelled."))
        drawing.cancelled.connect(lambda: self.status.setText("The preview was cancelled. You can still export."))
        self._enable()
        self._checking.start(partial(draft_reasons, scheme), self._show_draft, self._explain)
        self._draw()

    def done(self, result: int) -> None:
        self.preview.setFocus()  # so that anything half typed counts
        self._checking.stop()
        self._drawing.stop()
        self._writing.stop()
        super().done(result)

    def _as_chosen(self) -> Scheme:
        return self._scheme.changed(scheme=self.choices.details, report=self.choices.report)

    def _enable(self) -> None:
        self.choices.setEnabled(not self._writing.busy)
        self.export.setEnabled(bool(self.choices.wanted) and not self._writing.busy)

    def _draw(self) -> None:
        scheme = self._as_chosen()
        self._fader.set_stale(True)
        self.status.clear()
        self._drawing.start(partial(_previewed, scheme), self._show, self._explain)

    def _show(self, previewed: tuple[list[Page], list[str]]) -> None:
        pages, self._unused = previewed
        self._show_cautions()
        self.preview.show_pages(pages)
        self._fader.set_stale(False)
        self.status.setText(f"The report has {len(pages)} pages.")

    def _show_draft(self, reasons: list[str]) -> None:
        left = len(placeholders_in_force(self._scheme))
        lead = "Each page will be marked Draft until these are settled. The Overview leads to each of them"
        lead += f", and lists the {counted(left, 'placeholder')} still in force." if left else "."
        self._draft = [lead, *(f"• {text}" for text in reasons)] if reasons else []
        self._show_cautions()

    def _show_cautions(self) -> None:
        lines = [*self._unused, *self._draft]
        set_message(self.caution, "\n".join(lines))
        self._cautions.setFixedHeight(min(_MOST_FOR_CAUTIONS, self.caution.heightForWidth(self.width() - 50) + 4))
        self._cautions.setVisible(bool(lines))

    def _explain(self, error: Exception) -> None:
        set_message(self.problem, explain(error)[0])

    def _export(self) -> None:
        self.export.setFocus()  # so that anything half typed counts
        outputs = [OUTPUTS[key] for key in self.choices.wanted]
        if (first := self._ask_name(outputs[0])) is None:
            return
        paths = paths_for(outputs, first)
        if existing := [path.name for path in paths[1:] if path.exists()]:
            box = message_box(self, "Export", f"Replace {' and '.join(existing)} as well?")
            box.setStandardButtons(Button.Yes | Button.No)
            if box.exec() != Button.Yes:
                return
        set_message(self.problem, "")
        self._drawing.cancel()
        self._written = []
        work = partial(_write_all, self._as_chosen(), dict(zip(paths, outputs, strict=True)), self._written)
        self._writing.start(work, self._finish, lambda error: self._stopped(explain(error)[0]))

    def _finish(self, _: None) -> None:
        self.exported.emit(self._written)
        self.accept()

    def _stopped(self, why: str) -> None:
        self._writing.stop()
        written = ", ".join(path.name for path in self._written)
        set_message(self.problem, f"{why} Already written: {written}." if written else why)
        self._draw()


def _previewed(scheme: Scheme) -> tuple[list[Page], list[str]]:
    pack = pack_results(scheme)
    return report_pages(scheme, pack), unused_commentary(scheme, pack)


def _write_all(scheme: Scheme, files: dict[Path, Output], written: list[Path]) -> None:
    for path, output in files.items():
        checkpoint()
        output.write(scheme, path)
        written.append(path)
