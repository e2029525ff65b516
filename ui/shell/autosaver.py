"""Keeps a copy of unsaved work, written in the background, until it is saved or given up."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile, QTimer

from models.files.recovery import Autosave, Origin, folder, make_folder
from models.qt.runner import Runner
from ui.faults import explain
from ui.shell.claims import lock_for
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.open_project import OpenProject
from ui.widgets import tell

if TYPE_CHECKING:
    from models.scheme.scheme import Scheme

INTERVAL_MS = 20_000


class Autosaver(QTimer):
    def __init__(self, window: Host, project: OpenProject, work: FileWork) -> None:
        super().__init__(window.widget, interval=INTERVAL_MS)
        self._window, self._project, self._work = window, project, work
        self.runner = Runner(self)
        self._held: tuple[Autosave, QLockFile] | None = None
        self._written: Scheme | None = None
        self._has_warned = False
        self.timeout.connect(self.save)
        self.start()

    def save(self) -> None:
        if not self._project.is_open or self.runner.busy or self._work.runner.busy:
            return
        if not self._project.document.has_unsaved_work:
            self.discard()
        elif self._project.document.scheme is not self._written:
            self._write()

    def adopt(self, autosave: Autosave, lock: QLockFile) -> None:
        """Recovered work keeps its autosave, in case of another crash."""
        self.discard()
        self._held, self._written = (autosave, lock), self._project.document.scheme

    def discard(self) -> None:
        self.runner.stop()
        if self._held is not None:
            self._held[0].remove()
            self._held[1].unlock()
        self._held = self._written = None

    def _write(self) -> None:
        from models.files.project import packed

        document = self._project.document
        scheme, project = document.scheme, document.path and document.path.absolute()
        key = document.key or self._project.workbook_keys.key_for(scheme)
        origin = Origin(project, document.stamp, borrowed=key != document.key)
        make_folder()
        if self._held is None:
            self._held = (new := Autosave.new()), lock_for(new.path)
        autosave, lock = self._held
        if not lock.isLocked():
            lock.tryLock(0)

        def write() -> None:
            content = packed(scheme, project.parent if project else folder())
            autosave.write(key.seal(content) if key else content, origin)

        def note_written(_: None) -> None:
            self._written, self._has_warned = scheme, False

        self.runner.start(write, note_written, self._warn)

    def _warn(self, error: Exception) -> None:
        if not self._has_warned:
            self._has_warned = True
            problem, details = explain(error)
            text = f"Autosave isn't working, so save your work yourself.\n\n{problem}"
            tell(self._window.widget, "Autosave", text, details)
