"""The notation box. Text that names something not yet imported is kept, and applied once the imports are in."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject, QTimer

from models.errors import InputError
from models.formats import listed
from models.scheme.library import NO_IMPORTS, ImportedGrid, Library, Missing
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.cmi_offer import difference_in_words, nearest_model
from models.scheme.mortality.missing import missing_from
from models.scheme.mortality.notation import read_notation, write_improvement, write_notation
from ui.forms.editors import NotationEditor
from ui.forms.form import Form
from ui.widgets import button, column, holder, label

_KEY = "notation"
_HELP = 'Type or paste, such as "103% S3PMA, CMI_2022 [1.5%]", then press Enter.'


@runtime_checkable
class Importer(Protocol):
    """The page that a form is on."""

    def import_missing(self, wanted: Sequence[Missing]) -> None: ...


class NotationForm(Form):
    """`remedies` holds the buttons that supply what is missing, and belongs just below it."""

    def __init__(self, on_edit: Callable[[Assumption], None]) -> None:
        super().__init__(lambda _, text: self._read(text))
        self._apply = on_edit
        self._shown: Assumption | None = None
        self._library = NO_IMPORTS
        self._waiting: Assumption | None = None
        self._offered: Assumption | None = None
        self._text = NotationEditor()
        self.add(_KEY, "Notation", self._text, help=_HELP)
        self.import_button = button("Import…", self._import, primary=True)
        self.offer = button("", self._take_offer)
        self.difference = label("", "muted", wrap=True)
        self.remedies = holder(column(self.import_button, self.offer, self.difference, spacing=4))
        self.remedies.hide()

    def show_assumption(self, assumption: Assumption, library: Library) -> None:
        is_same, has_grown = assumption == self._shown, library != self._library
        self._shown, self._library = assumption, library
        if self._waiting is None or not is_same:
            self._stop_waiting()
            self.show_values({_KEY: write_notation(assumption)})
        elif has_grown:
            QTimer.singleShot(0, self, self._try_again)  # once the import is in the history

    def _read(self, text: str) -> None:
        self._stop_waiting()
        assumption = read_notation(text)
        if not (missing := missing_from([assumption], self._library)):
            self._apply(assumption)
            return
        self._waiting = assumption
        self._show_remedies(assumption, missing)
        names, one = listed(each.name for each in missing), len(missing) == 1
        has, it_is = ("has", "it is") if one else ("have", "they are")
        said = f"{names} {has} not been imported. This will apply once {it_is}."
        raise InputError(" ".join(filter(None, (said, *(each.hint for each in missing)))))

    def _show_remedies(self, assumption: Assumption, missing: list[Missing]) -> None:
        grid = next((each.names[0] for each in missing if each.kind is ImportedGrid), "")
        nearest = nearest_model(grid, assumption.table)
        self._offered = assumption.changed(improvement=nearest) if nearest else None
        if nearest:
            self.offer.setText(f"Use {write_improvement(nearest)} instead")
            self.difference.setText(difference_in_words(grid, nearest))
        self.offer.setVisible(nearest is not None)
        self.difference.setVisible(nearest is not None)
        self.import_button.setVisible(importer_of(self) is not None)
        self.remedies.show()

    def _stop_waiting(self) -> None:
        self._waiting = None
        self.remedies.hide()

    def _try_again(self) -> None:
        if self._waiting is not None:
            self.attempt(_KEY, partial(self._read, self._text.value()))

    def _take_offer(self) -> None:
        assert self._offered is not None
        self._text.set_value(write_notation(self._offered))
        self._try_again()

    def _import(self) -> None:
        if self._waiting and (importer := importer_of(self)):
            importer.import_missing(missing_from([self._waiting], self._library))


def importer_of(widget: QObject) -> Importer | None:
    holding: QObject | None = widget.parent()
    while holding is not None and not isinstance(holding, Importer):
        holding = holding.parent()
    return holding
