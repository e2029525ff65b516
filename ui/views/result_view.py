"""Any Results, one below another."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QLabel, QWidget

from models.result import Chart, Figure, Finding, Note, Result, Shown, Table
from ui.views.chart_view import ChartCard
from ui.views.table_view import TableCard
from ui.widgets import STRETCH, Fold, Scroller, column, holder, label, message_label, row, set_message

MOST_WARNINGS = 2


class FigureTile(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.value, self.detail = label("", "muted"), label("", "figure"), message_label("muted")
        self.setLayout(column(self.name, self.value, self.detail, STRETCH, spacing=0))

    def set_figure(self, figure: Figure, detail: str) -> None:
        self.name.setText(figure.label)
        self.value.setText("–" if figure.value is None else f"{figure.format.show(figure.value)} {figure.unit}".strip())
        set_message(self.detail, detail)


class FiguresCard(QFrame):
    def __init__(self, count: int) -> None:
        super().__init__()
        self.setObjectName("card")
        self._tiles = [FigureTile() for _ in range(count)]
        self.setLayout(row(*self._tiles, margin=6, spacing=16))

    def set_block(self, figures: Sequence[Figure]) -> None:
        for tile, figure in zip(self._tiles, figures, strict=True):
            tile.set_figure(figure, figure.detail)


class MoreWarnings(Fold):
    """Keeps a long run of warnings from pushing the results out of sight."""

    def __init__(self) -> None:
        self._lines = label("", "warning", wrap=True)
        super().__init__("", self._lines)

    def set_notes(self, notes: Sequence[Note]) -> None:
        self.heading.setText(f"{len(notes)} more warnings")
        self._lines.setText("\n".join(note.text for note in notes))


class ResultView(Scroller):
    """Cards are kept from one answer to the next, so that an edit loses no scroll position or sort order."""

    def __init__(self, *, chart_first: bool = False) -> None:
        stack, below = column(spacing=8), column()
        super().__init__(holder(column(stack, below, STRETCH)))
        self._stack, self._below, self._chart_first = stack, below, chart_first
        self.results: Sequence[Result] = ()
        self.cards: dict[str, QWidget] = {}
        self._prepared: dict[str, tuple[Chart | Table, ChartCard | TableCard]] = {}

    def prepare_one(self, results: Sequence[Result]) -> bool:
        """Build, out of sight, one card that these results will need, and say whether there was one to build."""
        for block in (block for result in results for block in result.blocks_for(Shown.SCREEN)):
            if (key := _key(block)) not in self.cards and key not in self._prepared:
                self._prepared[key] = block, self._new_card(block)
                return True
        return False

    def show_results(self, results: Sequence[Result]) -> None:
        self.results, earlier, self.cards = results, self.cards, {}
        notes = list(dict.fromkeys(note for result in results for note in result.notes_for(Shown.SCREEN)))
        self._add_warnings([note for note in notes if note.warning], earlier)
        for place, result in enumerate(results):
            if result.figures:
                key = f"figures {place} {len(result.figures)}"
                self.cards[key] = figures = earlier.pop(key, None) or FiguresCard(len(result.figures))
                figures.set_block(result.figures)  # type: ignore[attr-defined]
            findings = [note for note in result.notes_for(Shown.SCREEN) if isinstance(note, Finding)]
            self._add_notes(findings, "", earlier, f"finding {place}")
            for block in result.blocks_for(Shown.SCREEN):
                key = _key(block)
                held, card = self._prepared.pop(key, (None, earlier.pop(key, None)))
                self.cards[key] = card or self._new_card(block)
                if card and held is not block:
                    card.set_block(block)  # type: ignore[attr-defined]
        if self._chart_first:
            self.cards = {key: self.cards[key] for key in _chart_first(list(self.cards))}
        self._add_notes([note for note in notes if not (note.warning or isinstance(note, Finding))], "muted", earlier)

        unused, self._prepared = [card for _, card in self._prepared.values()], {}
        for gone in (*earlier.values(), *unused):
            self._stack.removeWidget(gone)
            gone.hide()
            gone.deleteLater()
        placed = []
        for place, widget in enumerate(self.cards.values()):
            if self._stack.indexOf(widget) != place:
                self._stack.insertWidget(place, widget)
                placed.append(widget)
        whole = self.content.layout()
        assert whole is not None
        for widget in placed:
            whole.setEnabled(widget is placed[-1])  # or the page would be laid out afresh as each card is shown
            widget.show()

    def fit_chart(self, height: int) -> None:
        """Size the leading chart to be seen whole, where `height` is as much of this view as can be."""
        width = self.content.width()
        for card in self.cards.values() if self._chart_first else ():
            if isinstance(card, ChartCard):
                card.fit_to(height - 2 * self._stack.spacing(), width)
                return
            height -= card.heightForWidth(width) if card.hasHeightForWidth() else card.sizeHint().height()
            height -= self._stack.spacing()

    def add_below(self, widget: QWidget) -> None:
        self._below.addWidget(widget)

    def _new_card(self, block: Chart | Table) -> ChartCard | TableCard:
        card = ChartCard() if isinstance(block, Chart) else TableCard()
        card.setParent(self.content)
        card.hide()
        card.ensurePolished()
        card.set_block(block)  # type: ignore[arg-type]
        return card

    def _add_warnings(self, notes: list[Note], earlier: dict[str, QWidget]) -> None:
        in_view = len(notes) if len(notes) <= MOST_WARNINGS else MOST_WARNINGS - 1
        self._add_notes(notes[:in_view], "warning", earlier)
        if notes[in_view:]:
            self.cards["more warnings"] = more = earlier.pop("more warnings", None) or MoreWarnings()
            assert isinstance(more, MoreWarnings)
            more.set_notes(notes[in_view:])

    def _add_notes(self, notes: Sequence[Note], style: str, earlier: dict[str, QWidget], kind: str = "") -> None:
        for place, note in enumerate(notes):
            widget = earlier.pop(key := f"{kind or style} {place}", None) or label("", style, wrap=True)
            assert isinstance(widget, QLabel)
            widget.setText(note.text)
            self.cards[key] = widget


def _chart_first(keys: list[str]) -> list[str]:
    """Warnings, the first figures and the first chart lead. The rest keep their order."""
    leading = [key for key in keys if "warning" in key and not key.startswith(("chart", "table"))]
    for kind in ("figures", "finding", "chart"):
        leading += [key for key in keys if key.startswith(kind)][:1]
    return list(dict.fromkeys([*leading, *keys]))


def _key(block: Chart | Table) -> str:
    return f"{'chart' if isinstance(block, Chart) else 'table'} {block.name}"
