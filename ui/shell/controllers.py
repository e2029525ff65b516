"""The window's controllers, and what each is given to work with.

Each imports the modules that do its work as they are needed, so that the start page doesn't wait for them.
"""

from ui.shell.autosaver import Autosaver
from ui.shell.export_actions import ExportActions
from ui.shell.file_actions import FileActions
from ui.shell.file_dialogs import FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.import_actions import ImportActions
from ui.shell.open_project import OpenProject
from ui.shell.recovery_actions import RecoveryActions
from ui.shell.save_actions import SaveActions
from ui.shell.valuation_actions import ValuationActions


class Controllers:
    def __init__(self, window: Host, project: OpenProject) -> None:
        self.work = work = FileWork(window, project.workbook_keys)
        dialogs = FileDialogs(window, project)
        self.autosaver = Autosaver(window, project, work)
        self.saving = SaveActions(window, project, work, dialogs, self.autosaver)
        may_leave = self.saving.may_leave
        self.importing = ImportActions(window, project, work, dialogs)
        self.opening = FileActions(window, project, work, dialogs, self.importing, may_leave)
        self.recovery = RecoveryActions(window, project, work, self.autosaver, may_leave)
        self.exporting = ExportActions(window, project, work, dialogs)
        self.valuation = ValuationActions(window, project, work, dialogs, self.importing, may_leave)
