"""The scheme that is open, and its history of edits."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from models.files.protection import Key
from models.scheme.after_signing import keeps_what_is_signed
from models.scheme.scheme import Scheme


class Document(QObject):
    """`path` is the project file, once there is one. An edit to what has been signed is `refused`.

    `key` stands for its password, and `stamp` for the file as it was last opened or saved here.
    """

    changed = Signal()
    refused = Signal()
    export_noted = Signal()

    def __init__(self, scheme: Scheme, path: Path | None = None) -> None:
        super().__init__()
        self.scheme = self.as_opened = scheme
        self.path = path
        self.key: Key | None = None
        self.stamp: str | None = None
        self.exported: Scheme | None = None
        self.history = QUndoStack(self)
        self.links_improvements = True

    @property
    def has_unsaved_work(self) -> bool:
        return not self.history.isClean()

    @property
    def is_locked(self) -> bool:
        return self.scheme.job.signed is not None

    def note_export(self) -> None:
        self.exported = self.scheme
        self.export_noted.emit()

    def set_signature(self, scheme: Scheme) -> None:
        """Lock or unlock. The history is cleared, so that Undo is no way round the lock."""
        self.history.clear()
        self.history.resetClean()
        self.show(scheme)

    def apply(self, description: str, scheme: Scheme, gesture: object = None) -> None:
        """Make `scheme` the current one, as a step that can be undone. The edits of one `gesture` are one step."""
        if scheme == self.scheme:
            return
        if self.is_locked and not keeps_what_is_signed(self.scheme, scheme):
            self.refused.emit()
        else:
            self.history.push(_Edit(self, description, scheme, gesture))

    def show(self, scheme: Scheme) -> None:
        """For the history's use: change the scheme without recording a step."""
        self.scheme = scheme
        self.changed.emit()


class _Edit(QUndoCommand):
    """Schemes are values that share their members, so keeping both costs little."""

    def __init__(self, document: Document, description: str, after: Scheme, gesture: object) -> None:
        super().__init__(description.replace("&", "&&"))
        self._document, self._before, self._after = document, document.scheme, after
        self._gesture = gesture

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)
