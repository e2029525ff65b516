"""Exporting from the window.

The modules that do the work are imported as they are needed, so that the start page doesn't wait for them.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from ui.shell.recovery_actions import RecoveryActions

if TYPE_CHECKING:
    from ui.report.outputs import Output


class ExportActions(RecoveryActions):
    def export(self) -> None:
        from ui.report.dialog import ExportDialog

        window = self._window
        dialog = ExportDialog(window, self._scheme(), window.preferences, self._ask_name)
        at_first = dialog.choices.report

        def keep_choices(exported: int) -> None:
            report, document = dialog.choices.report, window.document
            window.preferences.remember_outputs(dialog.choices.wanted)
            if (report.firm, report.logo) != (at_first.firm, at_first.logo):
                window.preferences.remember_letterhead(report.firm, report.logo)
            is_used = exported and any(value for _, value in report)
            if (report != at_first or is_used) and not document.is_locked:
                document.apply("Change the report's settings", document.scheme.changed(report=report))

        dialog.finished.connect(keep_choices)
        dialog.exported.connect(lambda paths: window.say(f"Wrote {', '.join(map(str, paths))}"))
        dialog.open()

    def export_json(self) -> None:
        from models.analyses import export_results
        from models.exports.json_export import json_bytes
        from models.files.safe_write import write_file

        if path := self._file_to_save("Export the results as JSON", "JSON files", ".json"):
            scheme = self._scheme()
            self._write(path, lambda: write_file(path, json_bytes(export_results(scheme))))

    def _ask_name(self, output: "Output") -> Path | None:
        kind = "PDF files" if output.suffix == ".pdf" else "Excel workbooks"
        return self._file_to_save(f"Export: {output.label}", kind, output.suffix, output.ending)
