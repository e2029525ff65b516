"""The segment of each size of pension and each fifth of deprivation, chosen by name."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from models.qt.document import Document
from models.scheme.sections.trends import GRID_KEYS, Trends
from ui.forms.editors import ChoiceEditor, tame
from ui.widgets import label

_FIFTHS = ("Most deprived fifth", "Second fifth", "Middle fifth", "Fourth fifth", "Least deprived fifth")
_SEGMENTS = ({"L": "Lower", "M": "Middle", "H": "Higher"}, {"L": "Lower", "H": "Higher"})


class SegmentGrid(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.editors: dict[str, list[ChoiceEditor]] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for place, fifth in enumerate(_FIFTHS, 1):
            grid.addWidget(label(fifth, "muted"), 0, place)
        rows = [(key, segments) for keys, segments in zip(GRID_KEYS, _SEGMENTS, strict=True) for key in keys]
        for line, (key, segments) in enumerate(rows, 1):
            name = f"{Trends.setting(key).label} pensions"
            grid.addWidget(label(name), line, 0)
            self.editors[key] = [ChoiceEditor(segments) for _ in _FIFTHS]
            for place, editor in enumerate(self.editors[key]):
                tame(editor)
                editor.setAccessibleName(f"{name}: {_FIFTHS[place]}")
                editor.edited.connect(partial(self._change, key))
                grid.addWidget(editor, line, place + 1)

    def refresh(self) -> None:
        for key, editors in self.editors.items():
            for editor, letter in zip(editors, getattr(self._trends, key).split(), strict=True):
                editor.set_value(letter)

    @property
    def _trends(self) -> Trends:
        return self._document.scheme.job.trends or Trends()

    def _change(self, key: str) -> None:
        trends = self._trends.changed(**{key: " ".join(editor.value() for editor in self.editors[key])})
        self._document.apply("Change a segment", self._document.scheme.changed(trends=trends))
