"""Exporting from the window."""

from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ui.preferences import LETTERHEAD
from ui.shell.file_dialogs import FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.open_project import OpenProject

if TYPE_CHECKING:
    from ui.report.outputs import Output


@dataclass(eq=False)
class ExportActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _dialogs: FileDialogs
    _is_preparing: bool = field(default=False, init=False)

    def export(self) -> None:
        """Which sections there can be may turn on a valuation, so that is found first, with the window alive."""
        scheme, document = self._project.scheme(), self._project.document

        def prepare() -> None:
            from models.exports.sections import section_titles

            import_module("ui.report.dialog")
            section_titles(scheme)

        def open_dialog(_: None) -> None:
            if self._project.is_open and self._project.document is document:
                self._open_dialog()

        if not self._is_preparing:  # or a double click would open two
            self._is_preparing = True
            self._work.start("Preparing to export…", prepare, open_dialog, "The export could not be prepared")
            self._work.wait()
            self._is_preparing = False

    def _open_dialog(self) -> None:
        from ui.report.dialog import ExportDialog

        window = self._window
        dialog = ExportDialog(window.widget, self._project.scheme(), window.preferences, self._ask_name)
        at_first = dialog.choices.report

        def keep_choices(exported: int) -> None:
            report, document = dialog.choices.report, self._project.document
            window.preferences.remember_outputs(dialog.choices.wanted)
            if any(getattr(report, key) != getattr(at_first, key) for key in LETTERHEAD):
                window.preferences.remember_letterhead(**{key: getattr(report, key) for key in LETTERHEAD})
            if dialog.choices.details != document.scheme.job.scheme:
                document.apply("Rename the scheme", document.scheme.changed(scheme=dialog.choices.details))
            is_used = exported and any(value for _, value in report)
            if report != at_first or is_used:
                document.apply("Change the report's settings", document.scheme.changed(report=report))
            if exported:
                document.note_export()

        dialog.finished.connect(keep_choices)
        dialog.exported.connect(window.show_written)
        dialog.open()

    def export_json(self) -> None:
        from models.analyses import export_results
        from models.exports.json_export import json_bytes
        from models.files.safe_write import write_file

        if path := self._dialogs.file_to_save("Export the results as JSON", "JSON files", ".json"):
            scheme = self._project.scheme()
            self._work.write(path, lambda: write_file(path, json_bytes(export_results(scheme))))

    def save_job(self) -> None:
        from models.files.job_file import save_job

        if path := self._dialogs.file_to_save("Write a job file", "Job files", ".toml"):
            scheme = self._project.scheme()
            self._work.write(path, lambda: save_job(scheme, path))

    def _ask_name(self, output: "Output") -> Path | None:
        kind = {".pdf": "PDF files", ".docx": "Word documents", ".xlsx": "Excel workbooks"}[output.suffix]
        return self._dialogs.file_to_save(f"Export: {output.label}", kind, output.suffix, output.ending)
