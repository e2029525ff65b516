"""One tab: its sections one below another, each built when it comes into view."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QMoveEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QWidget

from ui.pages.page import Page
from ui.pages.places import Tab
from ui.widgets import column, holder, label, row

_HEADING_HEIGHT = 34


def heading_of(kind: type[Page]) -> str:
    return kind.heading or kind.tab or kind.title


class _Section(QWidget):
    moved = Signal()

    def __init__(self, kind: type[Page], *, headed: bool) -> None:
        super().__init__()
        self.kind, self.headed = kind, headed
        self.page: Page | None = None
        self.ready: Page | None = None
        question = label(kind.question, "muted")
        question.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._heading = row(label(heading_of(kind), "section"), question, spacing=14)
        self._heading.setStretch(1, 1)
        self._heading.setContentsMargins(10, 6, 10, 0)
        self._layout, heading = column(spacing=0), holder(self._heading, "rule")
        heading.setFixedHeight(_HEADING_HEIGHT)
        self._layout.addWidget(heading, alignment=Qt.AlignmentFlag.AlignTop)
        self.setLayout(self._layout)
        heading.setVisible(headed)

    def hold(self, page: Page) -> None:
        self.page = page
        self._layout.addWidget(page, 1)
        if self.headed:
            self._heading.addWidget(page.status)
        page.show()

    @property
    def has_its_height(self) -> bool:
        return self.page is not None and self.page.has_answered

    def moveEvent(self, event: QMoveEvent) -> None:
        self.moved.emit()


class TabView(QScrollArea):
    """`page` is the section at the top of the view. `scrolled` says that others may have come into view."""

    scrolled = Signal()

    def __init__(self, tab: Tab, build: Callable[[type[Page]], Page]) -> None:
        super().__init__()
        self.tab, self._build = tab, build
        self._sections = [_Section(kind, headed=place > 0) for place, kind in enumerate(tab.sections)]
        # The anchor stays where it is on the screen while the sections above it change height.
        self._top = self._anchor = self._sections[0]
        self._offset = 0
        self._settle = QTimer(self, singleShot=True, interval=0)
        self._settle.timeout.connect(self._keep_place)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(holder(column(*self._sections, spacing=0)))
        for section in self._sections:
            section.moved.connect(self._settle.start)
        self.verticalScrollBar().rangeChanged.connect(lambda: self._settle.start())
        self.verticalScrollBar().valueChanged.connect(self._follow_scroll)

    @property
    def page(self) -> Page:
        return self._page_of(self._top)

    @property
    def has_been_seen(self) -> bool:
        """Of the section at the top."""
        return self._top.page is not None and self._top.page.has_answered

    @property
    def built(self) -> list[Page]:
        return [section.page for section in self._sections if section.page]

    def in_view(self) -> list[Page]:
        return [self._page_of(section) for section in dict.fromkeys([self._top, *self._sections_in_view()])]

    def go_to(self, kind: type[Page]) -> None:
        self._top = self._anchor = self._sections[self.tab.sections.index(kind)]
        self._offset = 0
        self._settle.start()

    def prepare(self) -> None:
        """Build the top section's page, but leave it to be put in place when it is asked for."""
        if self._top.ready is None:
            self._top.ready = page = self._build(self._top.kind)
            self.destroyed.connect(page.deleteLater)  # until then it has no parent

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_room()

    def _page_of(self, section: _Section) -> Page:
        if section.page is None:
            section.ready = page = section.ready or self._build(section.kind)
            if len(self._sections) > 1:
                page.unroll()
            page.answered.connect(self._share_room)
            section.hold(page)
            self._share_room()
            return page
        return section.page

    def _share_room(self) -> None:
        """A section yet to be filled keeps the next out of view. The last can always be brought to the top."""
        room = self.viewport().height()
        for section in self._sections if len(self._sections) > 1 else ():
            is_tall = not section.has_its_height or section is self._sections[-1]
            section.setMinimumHeight(room if is_tall else 0)
        self._fit_pages()
        self._settle.start()

    def _sections_in_view(self) -> list[_Section]:
        if self._settle.isActive() or not self.isVisible():
            return []
        top = self.verticalScrollBar().value()
        foot = top + self.viewport().height()
        return [each for each in self._sections if each.y() < foot and each.y() + each.height() > top]

    def _fit_pages(self) -> None:
        for section in self._sections:
            if section.page:
                section.page.fit_to(self.viewport().height() - _HEADING_HEIGHT * section.headed)

    def _keep_place(self) -> None:
        self._fit_pages()
        wanted = self._anchor.y() + self._offset
        if wanted != self.verticalScrollBar().value():
            self.verticalScrollBar().setValue(wanted)
        self.scrolled.emit()

    def _follow_scroll(self, value: int) -> None:
        if value != self._anchor.y() + self._offset and (seen := self._sections_in_view()):
            self._top, self._anchor = seen[0], next((each for each in seen if each.has_its_height), seen[0])
            self._offset = value - self._anchor.y()
            self.scrolled.emit()
