"""The layout that mort.soa.org exports: lines of "Key:,value", and under each "Row\\Column" a table."""

import re
from dataclasses import dataclass

import numpy as np

from models.errors import InputError
from models.files.sheets import Cells
from models.files.tables.numbers import age_in
from models.scheme.sections.imports import POWERS

_CORNER = "row\\column"
_MORTALITY = re.compile(r"mortality|group life|cso|^$", re.IGNORECASE)  # its "Life Table" holds survivors
_SCALES = {str(power): scale for scale, power in POWERS.items()}


@dataclass(frozen=True)
class Exported:
    """What an export says of one table. Its comments are left out, since they speak of other tables and scales."""

    corner: int
    end: int
    name: str
    description: str
    content: str
    axes: tuple[str, str]
    ages: tuple[int | None, int | None]
    first_duration: str
    columns: int
    scaling_factor: str
    follows_select: bool

    @property
    def is_improvement(self) -> bool:
        return bool(re.search(r"projection|improvement", self.content, re.IGNORECASE))

    @property
    def scale(self) -> str | None:
        """The scaling factor is a power of ten. None if it isn't one that we know."""
        return _SCALES.get(re.sub(r"^[-+]|\.0*$", "", self.scaling_factor) or "0")

    @property
    def is_select(self) -> bool:
        """Ultimate rates may be given as one later duration."""
        by_duration = bool(self.axes[1]) and not self.axes[1].lower().startswith("year")
        return by_duration and (self.columns > 1 or self.first_duration in ("0", "1"))

    @property
    def refusal(self) -> str:
        if not self.is_improvement and not _MORTALITY.search(self.content):
            return f'Its content is "{self.content}". Export rates of mortality or a projection scale.'
        if "age" not in self.axes[0].lower():
            return f"Its rates are by {self.axes[0].lower()}. Export a table whose rows are ages."
        if self.is_select:
            return "It has only select rates, by age at entry and duration. Export ultimate or aggregate rates."
        return ""


def exported_tables(text: Cells) -> list[Exported]:
    """Those that can be used, or none if the sheet is not such an export."""
    keys = [cell.lower().rpartition(">")[2].rstrip(": ") for cell in text[:, 0]] if text.shape[1] > 1 else []
    if _CORNER not in keys:
        return []
    corners = [row for row, key in enumerate(keys) if key == _CORNER]
    is_said = [cell.endswith(":") or cell.lower().startswith("table #") for cell in text[:, 0]]
    said: dict[str, list[str]] = {}
    tables: list[Exported] = []
    for top, corner, following in zip([0, *corners], corners, [*corners[1:], len(text)], strict=False):
        said |= {keys[row]: [*text[row, 1:3], ""] for row in range(top, corner) if is_said[row]}
        end = next((row for row in range(corner, following) if is_said[row]), following)
        tables.append(_table(said, text[corner], corner, end, any(table.is_select for table in tables)))
    if usable := [table for table in tables if not table.refusal]:
        return usable
    raise InputError(f"This export from mort.soa.org can't be used. {tables[-1].refusal}")


def _table(said: dict[str, list[str]], headings: Cells, corner: int, end: int, follows_select: bool) -> Exported:
    def value(key: str, axis: int = 0) -> str:
        return said.get(key, ["", ""])[axis]

    return Exported(
        corner,
        end,
        value("table name"),
        value("table description"),
        value("content type"),
        (value("id") or value("axisname") or "Age", value("id", 1) or value("axisname", 1)),
        (age_in(value("minscalevalue")), age_in(value("maxscalevalue"))),
        value("minscalevalue", 1),
        int(np.count_nonzero(headings[1:])),
        value("scaling factor"),
        follows_select,
    )
