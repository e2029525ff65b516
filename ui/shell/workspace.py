"""An open scheme: the sidebar, the headline strip and the pages."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QStackedWidget, QTabBar, QWidget

from models.analyses import starter_warning
from models.qt.document import Document
from models.qt.runner import Runner
from ui.pages import page_kinds
from ui.pages.library import LibraryPage
from ui.pages.members import MembersPage
from ui.pages.page import Page
from ui.pages.warnings import WarningsPage
from ui.shell.headline_strip import HeadlineStrip
from ui.shell.lock import LockBanner, freeze_forms
from ui.shell.undo_keys import UndoKeys
from ui.shell.warnings_banner import WarningsBanner
from ui.widgets import button, column, holder, icon, label, message_label, row, set_message


class Workspace(QWidget):
    """Pages with one title are tabs of one entry in the sidebar.

    Only the page in view is calculated, and only after the headline figures.
    """

    export_wanted = Signal()
    members_wanted = Signal()
    import_wanted = Signal(str, object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._kinds: dict[str, list[type[Page]]] = {}
        for kind in page_kinds():
            self._kinds.setdefault(kind.title, []).append(kind)
        self._pages: dict[type[Page], Page] = {}
        self._tab_last_seen: dict[str, int] = {}
        self.strip, self.banner, self._stack = HeadlineStrip(document), message_label("warning"), QStackedWidget()
        self.sidebar, self.tabs = QListWidget(), QTabBar(drawBase=False, expanding=False)
        self.lock = LockBanner(document)
        self.warnings = WarningsBanner(document)
        main = column(self.strip, self.lock, self.banner, self.warnings, self._heading(), spacing=0)
        main.addWidget(self._stack, 1)
        self.setLayout(row(self._side(), main, spacing=0))

        self.sidebar.setCurrentRow(0)
        self.sidebar.currentRowChanged.connect(self._list_tabs)
        self.tabs.currentChanged.connect(self._turn_page)
        self.strip.settled.connect(self._bring_up_to_date)
        self.strip.settled.connect(self.warnings.check_soon)
        self.warnings.list_wanted.connect(lambda: self.go_to(WarningsPage.title, WarningsPage.tab))
        document.changed.connect(self._follow_edit)
        document.refused.connect(self._refresh_form)
        UndoKeys(self)
        self._show_headline()
        self._list_tabs()

    @property
    def page(self) -> Page:
        """The page in view. Each is built when first wanted."""
        kind = self._kinds[self._title][self.tabs.currentIndex()]
        if kind not in self._pages:
            self._pages[kind] = page = kind(self.document)
            self._stack.addWidget(page)
            self._statuses.addWidget(page.status)
            page.page_wanted.connect(self.go_to)
            page.import_wanted.connect(self.import_wanted)
            if isinstance(page, MembersPage):
                page.members_wanted.connect(self.members_wanted)
        return self._pages[kind]

    @property
    def titles(self) -> list[str]:
        return list(self._kinds)

    def go_to(self, title: str, tab: str = "") -> Page:
        self.sidebar.setCurrentRow(self.titles.index(title))
        if tab:
            self.tabs.setCurrentIndex([kind.tab for kind in self._kinds[title]].index(tab))
        return self.page

    def stop(self) -> None:
        self.warnings.cancel()
        for runner in self.findChildren(Runner):
            runner.stop()

    @property
    def _title(self) -> str:
        return self.titles[self.sidebar.currentRow()]

    def _side(self) -> QWidget:
        self.sidebar.setAccessibleName("Pages")
        self.sidebar.setIconSize(QSize(20, 20))
        self.sidebar.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for title, kinds in self._kinds.items():
            QListWidgetItem(icon(kinds[0].icon, "#b9cbdb"), title, self.sidebar).setSizeHint(QSize(0, 36))
        export = button("Export…", self.export_wanted.emit, primary=True)
        name = row(label("Lifebasis", "title"), margin=12)
        side = holder(column(name, self.sidebar, row(export, margin=8)), "sidebar")
        side.setFixedWidth(170)
        return side

    def _heading(self) -> QWidget:
        self._name, self._question, self._statuses = label("", "title"), label("", "muted"), row()
        self._question.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.tabs.setObjectName("pages")
        self.tabs.setAccessibleName("Parts of this page")
        layout = row(self._name, self.tabs, self._question, self._statuses, spacing=14)
        layout.setStretch(2, 1)
        layout.setContentsMargins(10, 6, 10, 0)
        heading = holder(layout)
        heading.setMinimumHeight(38)
        return heading

    def _list_tabs(self) -> None:
        kinds = self._kinds[self._title]
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for kind in kinds:
            self.tabs.addTab(kind.tab or "Overview")
        self.tabs.setCurrentIndex(self._tab_last_seen.get(self._title, 0))
        self.tabs.blockSignals(False)
        self.tabs.setVisible(len(kinds) > 1)
        self._turn_page()

    def _turn_page(self) -> None:
        page, self._tab_last_seen[self._title] = self.page, self.tabs.currentIndex()
        self._name.setText(page.title)
        self._question.setText(page.question)
        for other in self._pages.values():
            other.status.setVisible(other is page)
        self._refresh_form()
        self._stack.setCurrentWidget(page)
        if not (self.strip.runner.busy or page.is_current or page.runner.busy):
            page.runner.carry_on(page.calculate)  # once it is drawn, which is several times slower beside a calculation

    def _follow_edit(self) -> None:
        self.warnings.cancel()
        for page in self._pages.values():
            page.mark_stale()
        self._refresh_form()
        self._show_headline()

    def _refresh_form(self) -> None:
        freeze_forms(self.page, False)
        self.page.refresh_form()
        # The library's form only chooses what to look at.
        freeze_forms(self.page, self.document.is_locked and not isinstance(self.page, LibraryPage))

    def _show_headline(self) -> None:
        warning = starter_warning(self.document.scheme)
        set_message(self.banner, warning and f'{warning} Then untick "Starter basis" on the Bases page.')
        self.strip.refresh()
        self.lock.refresh()
        self.strip.basis.setEnabled(not self.document.is_locked)
        if self.document.is_locked:
            self.strip.comparison.setEnabled(False)

    def _bring_up_to_date(self) -> None:
        if not self.page.is_current and not self.page.runner.busy:
            self.page.calculate()
