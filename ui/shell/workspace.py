"""An open scheme: the sidebar, the headline strip and the pages."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from models.analyses import analyses, starter_warning
from models.qt.document import Document
from models.qt.runner import Runner
from ui.pages.bases import BasesPage
from ui.pages.experience import ExperiencePage
from ui.pages.life_expectancy import LifeExpectancyPage
from ui.pages.members import MembersPage
from ui.pages.page import Page
from ui.pages.valuation import ValuationPage
from ui.shell.headline_strip import HeadlineStrip
from ui.widgets import button, column, holder, icon, label, message_label, row, set_message

PAGES: tuple[type[Page], ...] = (MembersPage, BasesPage, LifeExpectancyPage, ExperiencePage, ValuationPage)


def page_kinds() -> list[type[Page]]:
    """An analysis that names a page of its own gets one, with no form."""
    extra = dict.fromkeys(a.page for a in analyses() if a.page and a.page not in {page.title for page in PAGES})
    return [*PAGES, *(type("ResultsPage", (Page,), {"title": title}) for title in extra)]


class Workspace(QWidget):
    """Only the page in view is calculated, and only after the headline figures."""

    export_wanted = Signal()
    members_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._kinds = page_kinds()
        self._pages: dict[int, Page] = {}
        self.strip, self._stack, self.sidebar = HeadlineStrip(document), QStackedWidget(), QListWidget()
        self.banner = message_label("warning")
        self.sidebar.setAccessibleName("Pages")
        self.sidebar.setIconSize(QSize(20, 20))
        self.sidebar.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for kind in self._kinds:
            item = QListWidgetItem(icon(kind.icon, "#b9cbdb"), kind.title, self.sidebar)
            item.setSizeHint(QSize(0, 38))
        export = button("Export workbook…", self.export_wanted.emit, primary=True)
        side = holder(
            column(row(label("Lifebasis", "title"), margin=12), self.sidebar, row(export, margin=8)), "sidebar"
        )
        side.setFixedWidth(170)
        main = column(self.strip, self.banner, spacing=0)
        main.addWidget(self._stack, 1)
        self.setLayout(row(side, main, spacing=0))

        self.sidebar.setCurrentRow(0)
        self.sidebar.currentRowChanged.connect(self._turn_page)
        self.strip.settled.connect(self._bring_up_to_date)
        document.changed.connect(self._follow_edit)
        self._follow_edit()

    @property
    def page(self) -> Page:
        """The page in view. Each is built when first wanted."""
        place = self.sidebar.currentRow()
        if place not in self._pages:
            self._pages[place] = page = self._kinds[place](self.document)
            self._stack.addWidget(page)
            if isinstance(page, MembersPage):
                page.members_wanted.connect(self.members_wanted)
        return self._pages[place]

    @property
    def titles(self) -> list[str]:
        return [kind.title for kind in self._kinds]

    def go_to(self, title: str) -> Page:
        self.sidebar.setCurrentRow(self.titles.index(title))
        return self.page

    def stop(self) -> None:
        for runner in self.findChildren(Runner):
            runner.stop()

    def _follow_edit(self) -> None:
        for page in self._pages.values():
            page.mark_stale()
        self.page.refresh_form()
        warning = starter_warning(self.document.scheme)
        set_message(self.banner, warning and f'{warning} Then untick "Starter basis" on the Bases page.')
        self.strip.refresh()

    def _turn_page(self) -> None:
        self.page.refresh_form()
        self._stack.setCurrentWidget(self.page)
        if not self.strip.runner.busy:
            self._bring_up_to_date()

    def _bring_up_to_date(self) -> None:
        if not self.page.is_current and not self.page.runner.busy:
            self.page.calculate()
