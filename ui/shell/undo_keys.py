"""Undo and Redo reach the scheme from within a field, unless the field has typing of its own to undo."""

from PySide6.QtCore import QEvent, QObject, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from ui.forms.editors import DateEditor, Editor, WideEditor

_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class UndoKeys(QObject):
    """Watches a field only once it has had the keyboard. Each event of a watched one waits for the interpreter."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch_focus)

    @Slot()
    def _watch_focus(self) -> None:
        if isinstance(editor := QApplication.focusWidget(), Editor):
            editor.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if _is_undo_or_redo(event) and not _has_typing(watched):
            event.ignore()
            return True
        return False


def _is_undo_or_redo(event: QEvent) -> bool:
    is_shortcut = event.type() == QEvent.Type.ShortcutOverride
    return is_shortcut and isinstance(event, QKeyEvent) and any(map(event.matches, _KEYS))


def _has_typing(editor: QObject) -> bool:
    return isinstance(editor, WideEditor | DateEditor) and editor.isModified()
