"""The offline manual."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from resources import manual_folder
from ui.widgets import fit_to_screen, row

CONTENTS = "contents.md"


def manual_pages() -> list[str]:
    """In the order of the contents page."""
    return [CONTENTS, *re.findall(r"\]\(([\w-]+\.md)\)", (manual_folder() / CONTENTS).read_text(encoding="utf-8"))]


def anchor(heading: str) -> str:
    """As web renderers of Markdown make it, so that one link serves both."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class _Reader(QTextBrowser):
    """Pictures are made to fit its width. Qt's own scaling would leave their text unreadable."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._pictures: dict[str, QImage] = {}
        # A bar that came and went would change the width, and so the pictures' height.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_page(self, path: Path) -> None:
        names = re.findall(r"!\[.*?\]\((.+?)\)", path.read_text(encoding="utf-8"))
        self._pictures = {name: QImage(path.parent / name) for name in names}
        self.setSource(QUrl.fromLocalFile(path), QTextDocument.ResourceType.MarkdownResource)
        self._fit_pictures()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        document, ratio = self.document(), self.devicePixelRatioF()
        room = self.viewport().width() - 2 * document.documentMargin() - 2
        for name, picture in self._pictures.items():
            width = int(min(room, picture.width()) * ratio)
            fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            fitted.setDevicePixelRatio(ratio)
            document.addResource(
                QTextDocument.ResourceType.ImageResource, document.baseUrl().resolved(QUrl(name)), fitted
            )
        if self._pictures:
            document.markContentsDirty(0, document.characterCount())


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lifebasis manual")
        fit_to_screen(self, 1000, 660)
        self._pages = manual_pages()
        self.contents, self.text = QListWidget(), _Reader()
        self.contents.setFixedWidth(240)
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Contents")
        for name in self._pages:
            self.contents.addItem((manual_folder() / name).read_text(encoding="utf-8").split("\n")[0].lstrip("# "))
        self.contents.currentRowChanged.connect(self._show_page)
        self.text.anchorClicked.connect(lambda link: self.show_topic(link.toString()))
        self.text.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, self.text, margin=10))

    def show_topic(self, topic: str) -> None:
        """Such as `methods.md#Experience`. Links to anywhere outside the manual are not followed."""
        page, _, heading = topic.partition("#")
        if page in self._pages:
            self.contents.setCurrentRow(self._pages.index(page))
        self.show()
        self.raise_()
        block = self.text.document().begin()
        while heading and block.isValid():
            if block.blockFormat().headingLevel() and anchor(block.text()) == anchor(heading):
                self.text.moveCursor(QTextCursor.MoveOperation.End)
                self.text.setTextCursor(QTextCursor(block))
                break
            block = block.next()

    def _show_page(self, place: int) -> None:
        self.text.show_page(manual_folder() / self._pages[place])
