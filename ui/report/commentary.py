"""Where the actuary writes the recommendation, the commentary under each section and the certificate."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QMenu, QPlainTextEdit, QPushButton, QWidget

from models.errors import InputError
from models.files.paragraphs import forget_paragraph, keep_paragraph, standard_paragraphs
from models.scheme.sections.report import Report
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError
from ui.forms.editors import editor_for
from ui.forms.question_dialog import QuestionDialog
from ui.widgets import STRETCH, button, column, fit_to_screen, label, message_label, row, set_message

_HELP = {
    "Recommendation": "Your recommendation stands on the first page. Without one, the report makes none.",
    "Certificate": "The certificate's prescribed words don't come with Lifebasis. They are offered again next time.",
}
_NAME = Setting("Name", Kind.TEXT)


class CommentaryDialog(QDialog):
    """`report` has the changes once it is accepted."""

    def __init__(self, parent: QWidget, report: Report, titles: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Recommendation and commentary")
        fit_to_screen(self, 820, 520)
        self.report, known = report, {title.casefold(): title for title in titles}
        self._commentary = dict.fromkeys(titles, "")
        self._commentary |= {known.get(title.casefold(), title): text for title, text in report.commentary.items()}
        self._own = {"Recommendation": report.recommendation or "", "Certificate": report.certificate or ""}
        first, last = ((self._own, key) for key in self._own)
        self._places = [first, *((self._commentary, title) for title in self._commentary), last]

        self.places, self.text = QListWidget(), QPlainTextEdit()
        self.places.addItems([name for _, name in self._places])
        self.places.setFixedWidth(220)
        self.places.setAccessibleName("Where the words go")
        self.text.setAccessibleName("Your words")
        self.text.setTabChangesFocus(True)
        self.help, self.problem = label("", "muted", wrap=True), message_label("error")
        self.standard = QPushButton("Standard paragraphs", autoDefault=False)
        self.standard.setMenu(QMenu(self))
        self.standard.menu().aboutToShow.connect(partial(self._trying, self._list_paragraphs))
        self.keep = button("Keep as a standard paragraph…", self._ask_name)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel, self)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        writing = column(self.help, self.text, row(self.standard, self.keep, STRETCH))
        self.setLayout(column(row(self.places, writing, spacing=12), self.problem, buttons, margin=12, spacing=10))

        self.places.currentRowChanged.connect(self._show_place)
        self.text.textChanged.connect(self._note_text)
        self.places.setCurrentRow(0)
        self.text.setFocus()

    def choose(self, name: str) -> None:
        self.places.setCurrentItem(self.places.findItems(name, Qt.MatchFlag.MatchExactly)[0])

    def accept(self) -> None:
        own = {key.lower(): text.strip() or None for key, text in self._own.items()}
        commentary = {title: text for title, text in self._commentary.items() if text.strip()}
        try:
            self.report = self.report.changed(**own, commentary=commentary)
        except SettingError as error:
            set_message(self.problem, f"{str(error.path[-1]).capitalize()}: {error.problem}")
        else:
            super().accept()

    def _show_place(self, place: int) -> None:
        held, name = self._places[place]
        self.help.setText(
            _HELP[name] if held is self._own else f'This closes the section "{name}". A blank line starts a paragraph.'
        )
        self.text.setPlainText(held[name])

    def _note_text(self) -> None:
        held, name = self._places[self.places.currentRow()]
        held[name] = self.text.toPlainText()
        self.keep.setEnabled(bool(held[name].strip()))
        for place, (each, key) in enumerate(self._places):
            font = self.places.font()
            font.setBold(bool(each[key].strip()))
            self.places.item(place).setFont(font)

    def _list_paragraphs(self) -> None:
        menu = self.standard.menu()
        menu.clear()
        if not (kept := standard_paragraphs()):
            menu.addAction("None has been kept yet").setEnabled(False)
            return
        forget = QMenu("Forget one", menu)
        for name, text in kept.items():
            menu.addAction(name.replace("&", "&&"), partial(self._insert, text))
            forget.addAction(name.replace("&", "&&"), partial(self._trying, partial(forget_paragraph, name)))
        menu.addSeparator()
        menu.addMenu(forget)

    def _insert(self, paragraph: str) -> None:
        if self.text.toPlainText().strip():
            self.text.appendPlainText(f"\n{paragraph}")
        else:
            self.text.setPlainText(paragraph)
        self.text.setFocus()

    def _ask_name(self) -> None:
        selected = self.text.textCursor().selection().toPlainText()
        text, name = (selected or self.text.toPlainText()).strip(), editor_for(_NAME)
        what = "The text selected" if selected else "This text"

        def keep() -> None:
            if (chosen := _NAME.read(name.value() or "")) in standard_paragraphs():
                raise InputError(f'There is already one named "{chosen}". Choose another name, or forget that one.')
            keep_paragraph(chosen, text)

        dialog = QuestionDialog(self, "Standard paragraph", f"{what} will be offered for every scheme.", "Keep", keep)
        dialog.form.add("name", _NAME.label, name)
        dialog.open()

    def _trying(self, step: Callable[[], None]) -> None:
        try:
            step()
        except InputError as error:
            set_message(self.problem, str(error))
