"""An open scheme: the sidebar, the headline strip and the pages."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QStackedWidget, QTabBar, QWidget

from models.analyses.overview.guesses import Where
from models.qt.document import Document
from models.qt.runner import Runner
from ui.pages import places
from ui.pages.members import MembersPage
from ui.pages.overview import OverviewPage
from ui.pages.page import Page
from ui.pages.warnings import WarningsPage
from ui.shell.headline_strip import HeadlineStrip
from ui.shell.lock import LockBanner, freeze, thaw
from ui.shell.sidebar import Sidebar
from ui.shell.tab_view import TabView, heading_of
from ui.shell.tool_window import ToolWindow
from ui.shell.undo_keys import UndoKeys
from ui.shell.warnings_banner import WarningsBanner
from ui.shell.written_notice import WrittenNotice
from ui.widgets import column, holder, label, row


class Workspace(QWidget):
    """Only the sections in view are calculated, and only after the headline figures."""

    export_wanted = Signal()
    members_wanted = Signal()
    sign_wanted = Signal()
    import_wanted = Signal(str, object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._tabs: dict[str, list[places.Tab]] = {}
        for tab in places.tabs():
            self._tabs.setdefault(tab.page, []).append(tab)
        self._views: dict[places.Tab, TabView] = {}
        self._tab_last_seen: dict[str, places.Tab] = {}
        self.tools: dict[places.Tab, ToolWindow] = {}
        self._tool_in_front: places.Tab | None = None
        self._turning = Runner(self)
        # Since the last edit or turn of the page: those whose forms have been filled in, and those set to calculate.
        self._filled: set[Page] = set()
        self._started: set[Page] = set()
        self.strip, self._stack = HeadlineStrip(document), QStackedWidget()
        self.sidebar = Sidebar({title: tabs[0].sections[0].icon for title, tabs in self._tabs.items()})
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.lock = LockBanner(document)
        self.warnings, self.written = WarningsBanner(document), WrittenNotice()
        main = column(self.strip, self.written, self.lock, self.warnings, self._heading(), spacing=0)
        main.addWidget(self._stack, 1)
        self.setLayout(row(self.sidebar, main, spacing=0))

        self.sidebar.page_chosen.connect(self._visit_as_left)
        self.sidebar.tool_wanted.connect(self._visit_as_left)
        self.sidebar.export_wanted.connect(self.export_wanted)
        self.tabs.currentChanged.connect(lambda place: self._visit_tab(self._tabs[self.view.tab.page][place]))
        self.strip.settled.connect(self._follow_view)
        self.strip.settled.connect(self.warnings.check_soon)
        self.warnings.list_wanted.connect(lambda: self.visit(WarningsPage.title, WarningsPage.tab))
        self.warnings.placeholders_wanted.connect(lambda: self.go_to(OverviewPage.title))
        document.changed.connect(self._follow_edit)
        document.refused.connect(self._refresh_forms)
        UndoKeys(self)
        self._show_headline()
        self.turn_to(self.titles[0])

    @property
    def view(self) -> TabView:
        """The tab that is open."""
        view = self._stack.currentWidget()
        assert isinstance(view, TabView)
        return view

    @property
    def page(self) -> Page:
        """The section at the top of the view, or a tool that has been opened over it."""
        tool = self._tool_in_front
        return (self._views[tool] if tool and self.tools[tool].isVisible() else self.view).page

    @property
    def titles(self) -> list[str]:
        """The sidebar's pages, and then the tools."""
        return sorted(self._tabs, key=lambda title: title in places.TOOLS)

    def go_to(self, title: str, tab: str = "") -> Page:
        """Takes any name that `places.find` knows."""
        self._show_tab(self._scroll_to(title, tab))
        return self.page

    def visit(self, title: str, tab: str = "") -> None:
        """As `go_to`, but a page that has yet to be built is shown a moment later."""
        self._visit_tab(self._scroll_to(title, tab))

    def turn_to(self, title: str) -> None:
        """A page or a tool, as it was left."""
        self._show_tab(self._as_left(title))

    def stop(self) -> None:
        self.warnings.cancel()
        for tool in self.tools.values():
            tool.close()
        for view in self._views.values():
            view.blockSignals(True)
        for runner in self.findChildren(Runner):
            runner.stop()

    def _scroll_to(self, title: str, tab: str) -> places.Tab:
        if (found := places.find(title, tab)) is None:
            raise ValueError(f"There is no page {title} {tab}")
        self._view_of(found[0]).go_to(found[1])
        return found[0]

    def _as_left(self, title: str) -> places.Tab:
        return self._tab_last_seen.get(title, self._tabs[title][0])

    def _visit_as_left(self, title: str) -> None:
        self._visit_tab(self._as_left(title))

    def _visit_tab(self, tab: places.Tab) -> None:
        """Building a page, styling it, filling its form and drawing it are each slow, so they take turns with input."""
        view = self._view_of(tab)
        steps = [] if view.has_been_seen else [view.prepare, lambda: view.page, lambda: self._fill(view.page)]
        self._take_steps(*steps, partial(self._show_tab, tab))

    def _take_steps(self, step: Callable[[], object], *later: Callable[[], object]) -> None:
        step()
        if later:
            self._turning.carry_on(partial(self._take_steps, *later))

    def _go_to_field(self, where: Where) -> None:
        if where.field:
            self.go_to(where.page, where.tab).show_field(where.field, where.basis)
        else:
            self.visit(where.page, where.tab)

    def _heading(self) -> QWidget:
        self._name, self._question, self._statuses = label("", "title"), label("", "muted"), row()
        self._question.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.tabs.setObjectName("pages")
        self.tabs.setAccessibleName("Parts of this page")
        self.jump, self._sections = QPushButton("On this tab"), QMenu(self)
        self.jump.setMenu(self._sections)
        layout = row(self._name, self.tabs, self._question, self._statuses, self.jump, spacing=14)
        layout.setStretch(2, 1)
        layout.setContentsMargins(10, 4, 10, 0)
        heading = holder(layout)
        heading.setMinimumHeight(34)
        return heading

    def _view_of(self, tab: places.Tab) -> TabView:
        if tab not in self._views:
            self._views[tab] = view = TabView(tab, self._build)
            view.scrolled.connect(self._follow_view)
            if tab.page in places.TOOLS:
                self.tools[tab] = ToolWindow(self, view)
            else:
                self._stack.addWidget(view)
        return self._views[tab]

    def _build(self, kind: type[Page]) -> Page:
        page = kind(self.document)
        page.answered.connect(partial(self._freeze_if_locked, page))
        page.wrote.connect(self.written.show_written)
        page.page_wanted.connect(self.go_to)
        page.import_wanted.connect(self.import_wanted)
        if isinstance(page, MembersPage):
            page.members_wanted.connect(self.members_wanted)
        if isinstance(page, OverviewPage):
            page.field_wanted.connect(self._go_to_field)
            page.export_wanted.connect(self.export_wanted)
            page.sign_wanted.connect(self.sign_wanted)
        if any(kind is tab.sections[0] and tab.page not in places.TOOLS for tab in self._views):
            self._statuses.addWidget(page.status)
        return page

    def _show_tab(self, tab: places.Tab) -> None:
        view, self._tool_in_front = self._view_of(tab), tab if tab in self.tools else None
        self._turning.cancel()
        self._filled.clear()
        self._started.clear()
        if tool := self.tools.get(tab):
            tool.show()
            tool.raise_()
            tool.activateWindow()
        else:
            self._tab_last_seen[tab.page] = tab
            self.written.hide()
            self._fill(view.page)
            self._stack.setCurrentWidget(view)
            self._show_names(tab)
        self._follow_view()

    def _show_names(self, tab: places.Tab) -> None:
        fellows = self._tabs[tab.page]
        self.sidebar.mark(tab.page)
        self.tabs.blockSignals(True)
        if self._name.text() != tab.page:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for each in fellows:
                self.tabs.addTab(each.name)
        self.tabs.setCurrentIndex(fellows.index(tab))
        self.tabs.blockSignals(False)
        self.tabs.setVisible(len(fellows) > 1)
        self._name.setText(tab.page)
        self._question.setText(tab.sections[0].question)
        self._sections.clear()
        for kind in tab.sections:
            self._sections.addAction(heading_of(kind), partial(self.visit, kind.title, kind.tab))
        self.jump.setVisible(len(tab.sections) > 1)
        for other, view in self._views.items():
            for page in view.built if other not in self.tools else ():
                page.status.setVisible(other == tab)

    def _in_view(self) -> list[Page]:
        views = [self.view, *(self._views[tab] for tab, tool in self.tools.items() if tool.isVisible())]
        return [page for view in views for page in view.in_view()]

    def _follow_view(self) -> None:
        for page in self._in_view():
            self._fill(page)
            if not self.strip.runner.busy and self._is_due(page):
                # Once it is drawn, which is several times slower beside a calculation.
                page.runner.carry_on(page.calculate)

    def _is_due(self, page: Page) -> bool:
        """Only once, so that scrolling doesn't restart work that was cancelled or that failed."""
        is_due = not (page.is_current or page.runner.busy or page in self._started)
        self._started.add(page)
        return is_due

    def _follow_edit(self) -> None:
        self.warnings.cancel()
        self._started.clear()
        for page in (page for view in self._views.values() for page in view.built):
            thaw(page)
            page.mark_stale()
        self._refresh_forms()
        self._show_headline()

    def _refresh_forms(self) -> None:
        self._filled.clear()
        for page in self._in_view():
            self._fill(page)

    def _fill(self, page: Page) -> None:
        if page not in self._filled:
            self._filled.add(page)
            thaw(page)
            page.refresh_form()
            self._freeze_if_locked(page)

    def _freeze_if_locked(self, page: Page) -> None:
        if self.document.is_locked:
            freeze(page)

    def _show_headline(self) -> None:
        self.warnings.count_placeholders()
        self.strip.refresh()
        self.lock.refresh()
        self.strip.basis.setEnabled(not self.document.is_locked)
        if self.document.is_locked:
            self.strip.comparison.setEnabled(False)
