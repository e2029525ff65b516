"""The Overview's two lists: the steps of the work, and what is still a guess."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from models.analyses.overview.checklist import State, Step
from models.analyses.overview.guesses import Guess, Where
from models.result import PALETTE
from ui.theme import ICON_COLOUR
from ui.widgets import button, column, holder, icon, label, viewing

_MARKS = {
    State.DONE: ("check-circle", PALETTE[2], "Done"),
    State.TO_DO: ("circle-outline", ICON_COLOUR, "To do"),
    State.NOT_POSSIBLE: ("minus-circle-outline", ICON_COLOUR, "Not possible"),
}
_NEXT = ("arrow-right-circle", PALETTE[1], "Next")
_LINK = """
QPushButton { border: none; color: palette(link); text-align: left; padding: 2px 4px; }
QPushButton:hover, QPushButton:focus { text-decoration: underline; }
QPushButton:disabled { color: palette(placeholder-text); }
"""


def _link(text: str, action: Callable[[], object]) -> QPushButton:
    link = button(text.replace("&", "&&"), action)
    link.setStyleSheet(_LINK)
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    return link


class _Lines(QFrame):
    """A card whose lines are made afresh for each answer."""

    def __init__(self, title: str, go_to: Callable[[Where], None]) -> None:
        super().__init__()
        self.setObjectName("card")
        self._go_to, self._body = go_to, QWidget()
        self._stack = column(label(title, "heading", wrap=True), self._body, margin=10, spacing=4)
        self.setLayout(self._stack)
        self.links: dict[str, QPushButton] = {}

    def _start(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(10)
        grid.setColumnStretch(1, 1)
        old, self._body, self.links = self._body, holder(grid), {}
        self._stack.replaceWidget(old, self._body)
        old.hide()
        old.deleteLater()
        return grid

    def _add(self, grid: QGridLayout, line: int, name: str, words: QWidget, where: Where) -> QPushButton:
        self.links[name] = link = viewing(_link(name, partial(self._go_to, where)))
        grid.addWidget(link, line, 0)
        grid.addWidget(words, line, 1)
        return link


class ChecklistCard(_Lines):
    def __init__(self, go_to: Callable[[Where], None]) -> None:
        super().__init__("Checklist", go_to)
        self.steps: dict[str, Step] = {}

    def show_steps(self, steps: Sequence[Step], *, locked: bool) -> None:
        grid, self.steps = self._start(), {step.name: step for step in steps}
        following = None if locked else next((step for step in steps if step.state is State.TO_DO), None)
        for line, step in enumerate(steps):
            mark, colour, state = _NEXT if step is following else _MARKS[step.state]
            words = (
                label(f"Next: {step.words}", "warning", wrap=True)
                if step is following
                else label(step.words, "muted", wrap=True)
            )
            link = self._add(grid, line, step.name, words, step.where)
            link.setIcon(icon(mark, colour))
            link.setToolTip(state)
            link.setAccessibleDescription(f"{state}. {step.words}")


class GuessesCard(_Lines):
    def __init__(self, go_to: Callable[[Where], None], keep: Callable[[Guess], None]) -> None:
        super().__init__("Guesses and placeholders still in force", go_to)
        self._keep = keep
        self.keeps: dict[str, QPushButton] = {}

    def show_guesses(self, guesses: Sequence[Guess], *, locked: bool) -> None:
        grid, self.keeps = self._start(), {}
        self.setVisible(bool(guesses))
        for line, guess in enumerate(guesses):
            self._add(grid, line, guess.label, label(guess.value, wrap=True), guess.where)
            if guess.keep and not locked:
                self.keeps[guess.label] = keep = _link("Keep", partial(self._keep, guess))
                keep.setToolTip("Enter this value as your own.")
                keep.setAccessibleName(f"Keep: {guess.label}")
                grid.addWidget(keep, line, 2)


class ReadingsCard(_Lines):
    def __init__(self, go_to: Callable[[Where], None]) -> None:
        super().__init__("How the member file was read", go_to)

    def show_readings(self, readings: Sequence[str]) -> None:
        grid = self._start()
        self.setVisible(bool(readings))
        for line, text in enumerate(readings):
            grid.addWidget(label(text, "muted", wrap=True), line, 0, 1, 2)
        grid.addWidget(
            viewing(_link("Check or change this under Members", partial(self._go_to, Where("Members")))),
            len(readings),
            0,
        )
