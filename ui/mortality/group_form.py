"""The chosen group's form: two sliders, the notation and the rest of its settings."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QSizePolicy, QWidget

from models import formats
from models.engine.expectancy.bridge import predecessor
from models.qt.document import Document
from models.qt.mortality_editor import MortalityEditor
from models.scheme.basis import Basis
from models.scheme.job import assumption_of
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import can_move, rate_of
from models.scheme.mortality_cells import CELLS, cell_text, moved_to
from models.scheme.scheme import Scheme
from ui.forms.assumption_form import AssumptionForm
from ui.forms.link_box import LinkBox
from ui.mortality.buttons import Buttons
from ui.mortality.sliders import PercentSlider
from ui.widgets import STRETCH, Fold, column, label, row, tab_next_to, tip

_BAND_HELP = "The 95% interval of the multiplier that makes actual deaths equal expected, by amounts, on this table."
_WHOLE_PERCENT = formats.Format("0%", 0, suffix="%", scale=100)


class GroupForm(QWidget):
    """Edits the group on the headline basis, or on the comparison. A slider only proposes a scheme, by `slid`."""

    slid = Signal(str, object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._chosen = document, ""
        self._bands: dict[str, tuple[float, float]] | None = None
        self.editor = MortalityEditor(document, self.basis)
        self._heading, self.side = label("", "heading", wrap=True), Buttons({"new": "This basis", "old": "Comparison"})
        self._heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.side.chosen.connect(lambda: self.refresh(self._chosen))
        self.sliders = {
            "multiplier": PercentSlider(CELLS["multiplier"], 0.5, 1.5, 0.01),
            "long_term_rate": PercentSlider(CELLS["long_term_rate"], 0, 0.03, 0.0005),
        }
        self.values = {key: label("", "heading") for key in self.sliders}
        self.band_words = label("", "muted", wrap=True)
        self.band_words.setToolTip(tip(_BAND_HELP))
        lines = QGridLayout()
        lines.setVerticalSpacing(2)
        lines.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("100.25%"))
        lines.addWidget(self.band_words, 1, 0, 1, 3)
        for line, (key, slider) in zip((0, 2), self.sliders.items(), strict=True):
            lines.addWidget(label(CELLS[key]), line, 0)
            lines.addWidget(slider, line, 1)
            lines.addWidget(self.values[key], line, 2, Qt.AlignmentFlag.AlignRight)
            slider.moved.connect(lambda value, key=key: self._slide(key, value))
        self.link, self.assumption = LinkBox(self.editor), AssumptionForm(self._change, has_slider=True)
        parts = self.assumption.layout()
        assert isinstance(parts, QBoxLayout)
        # These are in the grid too, and folding them leaves room for those that aren't.
        place = parts.indexOf(self.assumption.form)
        fold = Fold("Table, rating and model", self.assumption.form)
        parts.insertWidget(place, fold)
        tab_next_to(self.assumption.notation.offer, fold)
        heading = row(self._heading, self.side)
        heading.setStretch(0, 1)
        self.setLayout(column(heading, lines, self.link, self.assumption, STRETCH, spacing=5))

    def basis(self) -> Basis:
        job = self._document.scheme.job
        return job.comparison if job.comparison and self.side.key == "old" else job.headline

    @property
    def group(self) -> str:
        """The chosen group, as the basis being edited knows it."""
        scheme = self._document.scheme
        return predecessor(scheme, scheme.job.headline, self._chosen, self.basis())

    def refresh(self, chosen: str) -> None:
        self._chosen, scheme = chosen, self._document.scheme
        self.side.setVisible(scheme.job.comparison is not None)
        if scheme.job.comparison is None:
            self.side.buttons["new"].setChecked(True)
        self._heading.setText(self.group if self.side.key == "new" else f"{self.group}, {self.basis().name}")
        assumption = assumption_of(self.basis(), self.group)
        self.show_sliders(scheme)
        self.sliders["multiplier"].setEnabled(not self._document.is_locked)
        movable = can_move(assumption, scheme.library)
        self.sliders["long_term_rate"].setEnabled(movable and not self._document.is_locked)
        self.sliders["long_term_rate"].setToolTip(
            "" if movable else "These improvements have no long-term rate to move."
        )
        self.link.refresh(self.group)
        self.show_settings()
        self.show_bands(self._bands)

    def show_settings(self) -> None:
        self.assumption.show_assumption(assumption_of(self.basis(), self.group), self._document.scheme.library)

    def show_sliders(self, scheme: Scheme) -> None:
        assumption = assumption_of(scheme.job.basis(self.basis().name), self.group)
        self.sliders["multiplier"].show_value(assumption.multiplier)
        self.sliders["long_term_rate"].show_value(rate_of(assumption, scheme.library) or 0)
        for key, shown in self.values.items():
            shown.setText(cell_text(assumption, key, scheme.library) or "None")

    def show_bands(self, bands: dict[str, tuple[float, float]] | None) -> None:
        """The multipliers that experience supports, by group of the headline basis, once they are known."""
        self._bands = bands
        band = bands.get(self._chosen) if bands and self.side.key == "new" else None
        self.sliders["multiplier"].show_band(band)
        if band:
            words = "Shaded: experience supports {} to {}.".format(*map(_WHOLE_PERCENT.show, band))
        elif self.side.key == "old":
            words = "You are editing the comparison basis."
        elif assumption_of(self.basis(), self.group).bands:
            words = "This is the multiplier below the first age band."
        elif self._document.scheme.job.study is None:
            words = "There is no experience study to compare with."
        else:
            words = "Studying the experience…" if bands is None else "The study has no deaths in this group."
        self.band_words.setText(words)

    def _slide(self, key: str, value: float) -> None:
        old, library = assumption_of(self.basis(), self.group), self._document.scheme.library
        new = old.changed(multiplier=value) if key == "multiplier" else moved_to(old, value, library)
        self.slid.emit(f"Change {CELLS[key].lower()} of {self.group}", self.editor.with_changes({self.group: new}))

    def _change(self, what: str, assumption: Assumption) -> None:
        with self.link.explaining():
            self.editor.change(what, {self.group: assumption})
