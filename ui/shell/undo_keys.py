"""Undo, Redo and Export reach the scheme from within a field, unless the field has typing of its own to undo."""

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from ui.forms.editors import DateEditor, Editor, WideEditor

_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
# On Linux, a field would take this to mean the end of the line.
_EXPORT = Qt.KeyboardModifier.ControlModifier | Qt.Key.Key_E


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
        if _is_for_the_scheme(event) and not _has_typing(watched):
            event.ignore()
            return True
        return False


def _is_for_the_scheme(event: QEvent) -> bool:
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    return event.keyCombination() == _EXPORT or any(map(event.matches, _KEYS))


def _has_typing(editor: QObject) -> bool:
    return isinstance(editor, WideEditor | DateEditor) and editor.isModified()
