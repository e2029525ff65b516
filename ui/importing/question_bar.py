"""What stops a file from being imported, with a button for each answer."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from models.files.members import Survey
from ui.importing.grids import for_the_window
from ui.widgets import STRETCH, button, column, holder, message_label, row, set_message, tip

_MOST_ANSWERS, _WIDEST = 6, 300


class QuestionBar(QWidget):
    """One question at a time, since an answer may settle the others."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.text = message_label("warning")
        self.answers = [button("", partial(self._answer, place)) for place in range(_MOST_ANSWERS)]
        self._row = holder(row(*self.answers, STRETCH))
        self.setLayout(column(self.text, self._row))

    def show_survey(self, found: Survey) -> None:
        question = found.questions[0] if found.questions else None
        self._offered = question.answers if question else ()
        text = question.text if question else for_the_window(found.problem)
        set_message(self.text, text[:1].upper() + text[1:])
        for place, each in enumerate(self.answers):
            self._label(each, self._offered[place].label if place < len(self._offered) else "")
        self._row.setVisible(bool(self._offered))

    @staticmethod
    def _label(answer: QPushButton, text: str) -> None:
        shortened = answer.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _WIDEST)
        answer.setText(shortened.replace("&", "&&"))
        answer.setToolTip(tip(text))
        answer.setAutoDefault(False)
        answer.setVisible(bool(text))

    def _answer(self, place: int) -> None:
        self.answered.emit(self._offered[place])
