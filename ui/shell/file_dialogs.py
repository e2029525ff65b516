"""Asking which file to open, and where to write one."""

import re
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from ui.shell.host import Host
from ui.shell.open_project import OpenProject
from ui.widgets import message_box

Button = QMessageBox.StandardButton
MEMBER_FILES = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt"


@dataclass(eq=False)
class FileDialogs:
    _window: Host
    _project: OpenProject

    def member_file(self, title: str) -> Path | None:
        return self.file_to_open(title, f"Member files ({MEMBER_FILES});;All files (*)")

    def file_to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window.widget, title, str(self._window.preferences.folder), kinds)
        return Path(name) if name else None

    def file_to_save(self, title: str, kind: str, suffix: str, ending: str = "") -> Path | None:
        details = self._project.scheme().job.scheme
        stem = re.sub(r'[\\/:*?"<>|\s]+', " ", f"{details.name[:80]} {details.valuation_date.year}{ending}")
        proposed = self._window.preferences.folder / f"{stem}{suffix}"
        parent = QApplication.activeModalWidget() or self._window.widget
        name, _ = QFileDialog.getSaveFileName(parent, title, str(proposed), f"{kind} (*{suffix})")
        if not name or name.lower().endswith(suffix):
            return Path(name) if name else None
        path = Path(name + suffix)
        box = message_box(parent, title, f"{path.name} already exists. Replace it?")
        box.setStandardButtons(Button.Yes | Button.No)
        return path if not path.exists() or box.exec() == Button.Yes else None
