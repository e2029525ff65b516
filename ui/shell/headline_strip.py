"""The strip above every page: the headline figures, each with its change against the comparison basis."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QGridLayout

from models import formats
from models.analyses.headline import Headline, headlines
from models.qt.document import Document
from models.qt.runner import Runner
from ui.forms.editors import ChoiceEditor, tame
from ui.forms.panels import choose_comparison, choose_headline, list_bases
from ui.views.busy import Fader
from ui.views.result_view import FigureTile
from ui.widgets import holder, label, row, set_message, tip


class HeadlineStrip(QFrame):
    """`settled` is emitted when the work ends, after `failed` if the figures can't be had."""

    settled = Signal()
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("strip")
        self._document = document
        self.runner = Runner(self)
        self.headlines: dict[str, Headline] = {}
        self.tiles = {key: FigureTile() for key in ("liability", "funding_level", "M", "F")}
        figures = holder(row(*self.tiles.values(), spacing=18))
        self.fader = Fader(figures)

        self.basis, self.comparison, choices = ChoiceEditor({}), ChoiceEditor({}), QGridLayout()
        for line, (text, editor) in enumerate((("Headline basis", self.basis), ("Compared with", self.comparison))):
            tame(editor)
            editor.setAccessibleName(text)
            editor.setFixedWidth(150)
            choices.addWidget(label(text, "muted"), line, 0)
            choices.addWidget(editor, line, 1)
        self.basis.edited.connect(lambda: choose_headline(document, self.basis.value()))
        self.comparison.edited.connect(lambda: choose_comparison(document, self.comparison.value()))
        layout = row(figures, choices, spacing=18)
        layout.setStretch(0, 1)
        layout.setContentsMargins(14, 4, 12, 4)
        self.setLayout(layout)

    def refresh(self) -> None:
        scheme, opened = self._document.scheme, self._document.as_opened
        job = scheme.job
        self.fader.set_stale(True)
        self.runner.start(partial(headlines, scheme, (opened, opened.job.headline)), self._show, self._fail)
        list_bases(job, self.basis, self.comparison, "As first opened")

    def _fail(self, error: Exception) -> None:
        self.headlines = {}
        for tile in self.tiles.values():
            tile.value.setText("–")
            set_message(tile.detail, "Not calculated")
        self.failed.emit(error)
        self.settled.emit()

    def _show(self, found: dict[str, Headline]) -> None:
        self.headlines = found
        for key, tile in self.tiles.items():
            tile.setVisible(key in found)
            if key in found:
                tile.set_figure(found[key].figure, _change_in_words(found[key]))
                tile.setToolTip(tip(found[key].figure.detail))
        self.fader.set_stale(False)
        self.settled.emit()


def _change_in_words(headline: Headline) -> str:
    figure, change = headline.figure, headline.change
    if figure.value is None:
        return figure.detail
    if change is None or abs(change) < 1e-9:
        return "" if change is None else "No change"
    if figure.format is formats.PERCENT:
        return f"{replace(formats.PERCENT, suffix='').show(change, signed=True)} points"
    if figure.unit:
        return f"{formats.TWO_PLACES.show(change, signed=True)} {figure.unit}"
    share = f" ({formats.PERCENT.show(change / headline.before, signed=True)})" if headline.before else ""
    return (figure.format if abs(change) >= 1e5 else formats.POUNDS).show(change, signed=True) + share
