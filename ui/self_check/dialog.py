"""The self-check in the window, for those who have no console."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from models.qt.runner import Runner
from ui.self_check import drawing, figures
from ui.self_check.outcomes import Outcome, heading, outcomes_of, verdict
from ui.widgets import button, column, fit_to_screen, label, row


class SelfCheckDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check this installation")
        self.verdict, self.details = label("Checking…", "heading", wrap=True), QPlainTextEdit(heading(), readOnly=True)
        self.details.setAccessibleName("What was checked")
        buttons = row(button("Copy", self.copy), button("Close", self.reject, primary=True))
        buttons.insertStretch(0)
        self.setLayout(column(self.verdict, self.details, buttons, margin=12))
        fit_to_screen(self, 680, 330)
        self.runner = Runner(self)
        self.finished.connect(self.runner.cancel)
        self.runner.start(
            lambda: list(outcomes_of(figures.CHECKS)),
            self._finish,
            lambda error: self._finish([Outcome("Self-check", False, str(error))]),
        )

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(f"{self.details.toPlainText()}\n{self.verdict.text()}")

    def _finish(self, outcomes: list[Outcome]) -> None:
        outcomes += outcomes_of(drawing.CHECKS)
        self.details.appendPlainText("\n".join(map(str, outcomes)))
        self.verdict.setText(verdict(outcomes))
