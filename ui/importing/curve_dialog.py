"""Importing a curve for a basis: the file's rates are drawn before anything changes."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from models.analyses.bases.curves import curve_preview
from models.errors import InputError
from models.files.curves import read_curve
from models.files.sheets import Sheet
from models.qt.document import Document
from models.scheme.basis import CURVE_KEYS, Basis
from models.scheme.edits import give_curve
from models.scheme.roll_points import giving_curve
from models.scheme.schedule import NamedCurve
from models.scheme.scheme import Scheme
from models.scheme.sections.curves import CurveImport
from models.scheme.sections.funding_code import ECONOMY_DATE
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form, refusal_in_words
from ui.views.result_view import ResultView
from ui.widgets import STRETCH, button, column, fit_to_screen, holder, label, message_label, row, set_message

CURVE_FILES = "Curves (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.zip);;All files (*)"
_KEYS = ("name", "date", "sheet", "column", "scale", "compounding")
_HINT = "The Bank of England's workbooks need only a date. The last three settings are for plain tables."


class CurveDialog(QDialog):
    def __init__(self, document: Document, basis: str, file: str, sheets: Sequence[Sheet], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f'Import a curve for the basis "{basis}"')
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 1040, 560)
        self._document, self._basis, self._file, self._sheets = document, basis, file, sheets
        self._values: dict[str, Any] = dict.fromkeys(("use", *_KEYS))
        self.curve: NamedCurve | None = None
        self.form = Form(self._edit)
        self.form.add("use", "Use it as", ChoiceEditor({key: Basis.setting(key).label for key in CURVE_KEYS}))
        self.form.add_settings(CurveImport, _KEYS, lists=("sheet",))
        names = {sheet.name: sheet.name for sheet in sheets if sheet.name}
        self.form.set_choices("sheet", {None: CurveImport.setting("sheet").blank, **names})
        self.problem, self.view = message_label("error"), ResultView(chart_first=True)
        self.import_button = button("Import", self.accept, primary=True)
        about = label(file, wrap=True), self.form, label(_HINT, "muted", wrap=True), self.problem
        settings = holder(column(*about, STRETCH, margin=10), "card")
        settings.setFixedWidth(350)
        foot = row(STRETCH, self.import_button, button("Cancel", self.reject))
        self.setLayout(column(row(settings, self.view), foot, margin=14))
        self._read()

    def accept(self) -> None:
        if self.curve is None:
            return
        try:
            scheme = self._given(self.curve)
        except InputError as error:
            set_message(self.problem, refusal_in_words(error))
        else:
            self._document.apply(f"Import curve {self.curve.name}", scheme)
            super().accept()

    def _given(self, curve: NamedCurve) -> Scheme:
        return give_curve(self._document.scheme, self._basis, self._use(), curve)

    def _day(self) -> date:
        return self._document.scheme.job.scheme.valuation_date

    def _edit(self, key: str, value: Any) -> None:
        self._values[key] = value or None
        self._read()

    def _use(self) -> str:
        is_inflation = self.curve is not None and self.curve.measure == "inflation"
        return self._values["use"] or ("rpi_curve" if is_inflation else "yield_curve")

    def _read(self) -> None:
        """The name and the use follow the file until somebody chooses them."""
        day = self._day()
        given = {key: self._values[key] for key in _KEYS} | {"file": self._file}
        name, self.curve = given["name"] or "Curve", None
        try:
            self.curve = read_curve(self._file, self._sheets, CurveImport.read(given | {"name": name}), day)
            if not given["name"]:
                name = f"{(self.curve.measure or 'curve').capitalize()} {self.curve.day or day:%d/%m/%Y}"
                self.curve = replace(self.curve, name=name)
            set_message(self.problem, "")
        except InputError as error:
            set_message(self.problem, refusal_in_words(error))
        self.form.show_values(self._values | {"name": name, "use": self._use()})
        self.view.show_results([curve_preview(self.curve, self._use())] if self.curve else [])
        self.import_button.setEnabled(self.curve is not None)


class PointCurveDialog(CurveDialog):
    """For the roll-forward's point in that `place`, whose date the curve takes by default."""

    def __init__(self, document: Document, place: int, file: str, sheets: Sequence[Sheet], parent: QWidget) -> None:
        self._place = place
        super().__init__(document, "", file, sheets, parent)
        self.setWindowTitle(f"Import a curve for roll-forward point {place + 1}")

    def _given(self, curve: NamedCurve) -> Scheme:
        return self._document.scheme.changed(**giving_curve(self._document.scheme.job, self._place, self._use(), curve))

    def _day(self) -> date:
        return self._document.scheme.job.roll_forward[self._place].date


class March2023CurveDialog(CurveDialog):
    def __init__(self, document: Document, file: str, sheets: Sequence[Sheet], parent: QWidget) -> None:
        super().__init__(document, "", file, sheets, parent)
        self.setWindowTitle("Import a curve of 31 March 2023")

    def _given(self, curve: NamedCurve) -> Scheme:
        scheme = self._document.scheme
        return scheme.changed(march_2023={**dict(scheme.job.march_2023 or {}), self._use(): curve})

    def _day(self) -> date:
        return ECONOMY_DATE
