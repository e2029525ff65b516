"""The job file's [[curves]], and how a basis's name for one is resolved."""

import datetime
from collections.abc import Iterable, Sequence
from typing import Annotated, Self, TypeVar

from pydantic import model_validator

from models.errors import suggest
from models.scheme.basis import Basis
from models.scheme.schedule import NamedCurve, Schedule, is_name
from models.scheme.sections.funding_code import March2023
from models.scheme.setting import Kind, Setting, schedule_setting
from models.scheme.settings import SettingError, Settings

MEASURES = {"nominal": "Nominal yields", "real": "Real yields", "inflation": "Inflation"}
_AS_IT_SEEMS = "As the file shows"
_SCALES = {"fraction": "Fractions (0.045)", "percent": "Percentages (4.5)"}
_COMPOUNDING = {"yearly": "Yearly", "continuous": "Continuously"}
_RATES = schedule_setting(
    "Rates", "Yearly spot rates, in place of a file.", *Basis.setting("yield_curve").columns, blank="None"
)


class CurveImport(Settings):
    """It names a `file`, or has the `rates` that were read from one, as a saved job does."""

    name: Annotated[str, Setting("Name", Kind.TEXT, "What the bases call it.")]
    file: Annotated[str | None, Setting("File", Kind.TEXT, "Relative to the job file.")] = None
    date: Annotated[
        datetime.date | None,
        Setting("Date", Kind.DATE, "That of the rates. In the Bank's workbooks, by default the valuation date."),
    ] = None
    sheet: Annotated[str | None, Setting("Sheet", Kind.TEXT, "Where several have rates.", blank=_AS_IT_SEEMS)] = None
    column: Annotated[
        str | None,
        Setting("Column", Kind.TEXT, "Where a plain table has several: its heading or letter.", blank=_AS_IT_SEEMS),
    ] = None
    scale: Annotated[
        str | None, Setting("Written as", Kind.CHOICE, "For a plain table.", choices=_SCALES, blank=_AS_IT_SEEMS)
    ] = None
    compounding: Annotated[
        str | None,
        Setting("Compounded", Kind.CHOICE, "For a plain table.", choices=_COMPOUNDING, blank=_AS_IT_SEEMS),
    ] = None
    measure: Annotated[
        str | None,
        Setting("Measure", Kind.CHOICE, "What the rates are. In a zip, it picks the workbook.", choices=MEASURES),
    ] = None
    source: Annotated[str | None, Setting("Source", Kind.TEXT, "Where saved rates came from.")] = None
    caution: Annotated[str | None, Setting("Caution", Kind.TEXT, "Any warning from when they were read.")] = None
    rates: Annotated[Schedule, _RATES] = Schedule()

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if not is_name(self.name) or self.name == _RATES.blank:
            raise SettingError("This could be taken for rates. Choose a name in words.", "name")
        if bool(self.file) == bool(self.rates):
            raise SettingError("Give either a file or the rates themselves.", "file")
        for key in ("sheet", "column", "scale", "compounding") if self.rates else ("source", "caution"):
            if self.is_given(key):
                raise SettingError(f"This goes only with {'a file' if self.rates else 'rates'}. Remove it.", key)
        return self

    @classmethod
    def of(cls, curve: NamedCurve) -> "CurveImport":
        about = {"source": curve.source or None, "caution": curve.caution or None, "measure": curve.measure}
        return cls.read({"name": curve.name, "date": curve.day, "rates": curve, **about})

    @property
    def curve(self) -> NamedCurve:
        """With no points while its file is unread."""
        return NamedCurve(self.rates.points, self.name, self.source or "", self.date, self.measure, self.caution or "")


Holder = TypeVar("Holder", Basis, March2023)


def curves_in(bases: Iterable[Basis | March2023]) -> list[NamedCurve]:
    return list(dict.fromkeys(curve for basis in bases for curve in basis.named_curves.values() if curve))


def with_curves_found(bases: Sequence[Basis], declared: Sequence[CurveImport]) -> tuple[Basis, ...]:
    """A name stands for one of the `declared` curves, or for one that a basis already holds."""
    known = [*(entry.curve for entry in declared), *curves_in(bases)]
    return tuple(holding_curves(basis, known, place) for place, basis in enumerate(bases))


def holding_curves(holder: Holder, known: Sequence[NamedCurve], *place: int) -> Holder:
    """With the `known` curve for each name that it has."""

    def found(curve: NamedCurve, *path: str | int) -> NamedCurve:
        first = next((each for each in known if each.is_called(curve.name)), None)
        if first is None:
            nearest = suggest(curve.name, (each.name for each in known)) if known else ""
            remedy = nearest or "Import it, or name its file under [[curves]] in the job file."
            raise SettingError(f'There is no curve named "{curve.name}". {remedy}', *path)
        if curve and curve != first:
            raise SettingError(f'Another curve is already named "{curve.name}". Choose another name.', *path)
        return first

    curves = {key: found(curve, *place, key) for key, curve in holder.named_curves.items()}
    return holder if curves == holder.named_curves else holder.model_copy(update=curves)
