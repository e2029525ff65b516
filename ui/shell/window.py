"""The main window: the start page, or the workspace of an open scheme."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon, QUndoGroup
from PySide6.QtWidgets import QApplication, QMainWindow, QMessageBox, QStackedWidget

from models import __version__
from models.qt.runner import Runner
from resources import FOLDER
from ui.faults import explain
from ui.preferences import Preferences
from ui.shell.controllers import Controllers
from ui.shell.manual import Manual
from ui.shell.menus import Menus
from ui.shell.open_project import OpenProject
from ui.shell.start_page import StartPage
from ui.theme import apply_theme
from ui.views.busy import BusyBar
from ui.widgets import fit_to_screen, tell

if TYPE_CHECKING:
    from models.qt.document import Document
    from models.scheme.scheme import Scheme
    from ui.shell.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        self._follow_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)
        self.workspace: Workspace | None = None
        self.manual: Manual | None = None
        self.histories, self._project = QUndoGroup(self), OpenProject()
        self.controllers = Controllers(self, self._project)
        self.histories.cleanChanged.connect(self._show_title)
        self.menus = Menus(self, self.controllers, self._project)

        self.start_page, self._stack = StartPage(), QStackedWidget()
        self.start_page.open_wanted.connect(self.controllers.opening.choose_and_open)
        self.start_page.demo_wanted.connect(self.controllers.opening.open_demo)
        self.start_page.recent_wanted.connect(self.controllers.opening.open)
        self._stack.addWidget(self.start_page)
        self.setCentralWidget(self._stack)
        self._busy = BusyBar(self.controllers.work.runner)
        self.statusBar().addPermanentWidget(self._busy)
        self.controllers.work.runner.busy_changed.connect(self._unlock_when_idle)

        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
        fit_to_screen(self, 1366, 768)
        if isinstance(geometry := self.preferences.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._list_recent()
        self._set_workspace(None)
        QTimer.singleShot(0, self, self.controllers.recovery.offer_recovery)

    @property
    def widget(self) -> QMainWindow:
        return self

    @property
    def document(self) -> "Document":
        return self._project.document

    def show_scheme(self, scheme: "Scheme", project: Path | None = None) -> None:
        from models.files import user_library
        from models.qt.document import Document
        from ui.pages import places
        from ui.shell.workspace import Workspace

        workspace = Workspace(Document(scheme, project))
        workspace.export_wanted.connect(self.controllers.exporting.export)
        workspace.members_wanted.connect(self.controllers.importing.choose_members)
        workspace.import_wanted.connect(self.controllers.importing.ask_for_members)
        workspace.strip.failed.connect(self.report)
        workspace.sign_wanted.connect(self.controllers.valuation.sign)
        workspace.lock.unlock_wanted.connect(self.controllers.valuation.unlock)
        workspace.lock.next_wanted.connect(self.controllers.valuation.start_next)
        workspace.document.changed.connect(self._show_title)
        workspace.document.changed.connect(self.menus.valuation.follow_document)
        workspace.document.refused.connect(self._explain_lock)
        self._set_workspace(workspace)
        title, _, tab = str(self.preferences.value("page", "")).partition("\n")
        if project is not None and places.find(title, tab):
            workspace.go_to(title, tab)
        if elsewhere := self._project.claim.take(project):
            tell(self, "Open twice", elsewhere)
        if problems := user_library.problems():
            self.say(f"Warning: {problems[0]}")

    def go_to(self, title: str) -> None:
        if self.workspace is not None:
            self.workspace.turn_to(title)

    def close_scheme(self) -> None:
        if self.controllers.saving.may_leave():
            self._set_workspace(None)

    def remember(self, path: Path) -> None:
        self.preferences.remember(path)
        self._list_recent()
        self._show_title()

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, 15_000)

    def show_written(self, paths: Sequence[Path]) -> None:
        if self.workspace is not None:
            self.workspace.written.show_written(paths)

    def show_work(self, doing: str, *, locked: bool) -> None:
        self._busy.text.setText(doing)
        self._lock(locked)
        for window in QApplication.topLevelWidgets() if locked else ():
            window.repaint()  # all of it has changed, and would draw several times slower once the work has begun

    def report(self, error: BaseException, title: str = "Something went wrong") -> None:
        tell(self, title, *explain(error))

    def set_theme(self, name: str) -> None:
        self.preferences.setValue("theme", name)
        self._follow_theme()

    def show_manual(self) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show_topic(self.workspace.page.manual if self.workspace else "window.md")

    def show_about(self) -> None:
        about = f"Lifebasis {__version__}\n\nMortality assumptions and valuations for UK pension schemes."
        QMessageBox.about(self, "About Lifebasis", about)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()) and not self.controllers.work.runner.busy:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            # Afterwards, so that a prompt doesn't hold up the program that the file came from.
            QTimer.singleShot(0, self, lambda: self.controllers.opening.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.controllers.saving.may_leave():
            event.ignore()
            return
        self.preferences.setValue("geometry", self.saveGeometry())
        if self.workspace is not None:
            page = self.workspace.view.page
            self.preferences.setValue("page", f"{page.title}\n{page.tab}")
        self.preferences.sync()
        self.controllers.autosaver.stop()
        self.controllers.autosaver.discard()
        self._project.claim.take(None)
        for runner in self.findChildren(Runner):
            runner.stop()

    def _set_workspace(self, workspace: "Workspace | None") -> None:
        old, self.workspace = self.workspace, workspace
        if old is not None:
            old.stop()
            self.controllers.autosaver.discard()
        self._project.replace(workspace.document if workspace else None)
        if old is not None:
            self.histories.removeStack(old.document.history)
            self._stack.removeWidget(old)
            old.deleteLater()
        if workspace is not None:
            self.histories.addStack(workspace.document.history)
            self.histories.setActiveStack(workspace.document.history)
            self._stack.setCurrentIndex(self._stack.addWidget(workspace))
        self.menus.follow_workspace(workspace.titles if workspace else ())
        self._show_title()

    def _explain_lock(self) -> None:
        tell(self, "Locked", "This valuation is signed, so it was not changed. To edit it, choose Valuation > Unlock.")

    def _show_title(self) -> None:
        if self.workspace is None:
            self.setWindowModified(False)
            self.setWindowTitle("Lifebasis")
            return
        document = self.document
        name = document.scheme.job.scheme.name + (f" ({document.path.name})" if document.path else "")
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Lifebasis")
        self.setWindowModified(document.has_unsaved_work)

    def _list_recent(self) -> None:
        self.start_page.show_recent(self.preferences.recent)
        self.menus.list_recent()

    def _follow_theme(self) -> None:
        apply_theme(self.preferences.theme, self)

    def _lock(self, locked: bool) -> None:
        self._stack.setEnabled(not locked)
        self.menuBar().setEnabled(not locked)

    def _unlock_when_idle(self, busy: bool) -> None:
        if not busy:
            self._lock(False)


def _dropped_file(data: QMimeData) -> Path | None:
    urls = data.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
