"""What setting up a contracted-out scheme's tranches did, for the user to check."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from models.formats import plain_percent
from models.scheme.benefits import Rule
from models.scheme.contracted_out import SetUp
from ui.widgets import STRETCH, column, fit_to_screen, holder, label, scrolling

_HEADINGS = ("Tranche", "Amounts from", "Increases", "Revaluation")


class SetUpDialog(QDialog):
    def __init__(self, parent: QWidget, done: SetUp) -> None:
        super().__init__(parent)
        self.setWindowTitle("The usual tranches")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        rows = [
            (each.name, source, _briefly(each.increase), _briefly(each.revaluation)) for each, source in done.sources
        ]
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setColumnStretch(1, 1)
        for line, cells in enumerate((_HEADINGS, *rows)):
            for place, text in enumerate(cells):
                grid.addWidget(label(text, "" if line else "heading", wrap=place == 1), line, place)
        checks = (label(text, wrap=True) for text in done.checks)
        body = holder(column(grid, label("To check", "heading"), *checks, STRETCH, margin=10, spacing=8), "card")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close, self)
        buttons.rejected.connect(self.reject)
        about = label("These tranches are now in use. Edit them on the Benefits page, or undo this in one step.")
        self.setLayout(column(about, scrolling(body), buttons, margin=14, spacing=10))
        fit_to_screen(self, 820, 480)


def _briefly(rule: Rule) -> str:
    name = Rule.setting("index").show(rule.index)
    return name if rule.cap is None else f"{name}, up to {plain_percent(rule.cap)}"
