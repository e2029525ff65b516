"""The open document, which the controllers share."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from ui.shell.claims import ProjectClaim
from ui.shell.passwords import WorkbookKeys

if TYPE_CHECKING:
    from models.qt.document import Document
    from models.scheme.scheme import Scheme


class OpenProject:
    def __init__(self) -> None:
        self._document: Document | None = None
        self.claim, self.workbook_keys = ProjectClaim(), WorkbookKeys()

    @property
    def is_open(self) -> bool:
        return self._document is not None

    @property
    def document(self) -> "Document":
        assert self._document is not None
        return self._document

    def scheme(self) -> "Scheme":
        """With anything half typed counted in."""
        if (editor := QApplication.focusWidget()) is not None:
            editor.clearFocus()
            editor.setFocus()
        return self.document.scheme

    def replace(self, document: "Document | None") -> None:
        old, self._document = self._document, document
        if old is not None:
            old.history.clear()  # its steps hold the document from within Qt, where the collector cannot see
            old.scheme.close()
            self.claim.take(None)
