"""What an analysis found, described once. The screen, the workbook and JSON each render any Result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from typing import Any

import pandas as pd

from calc.arrays import Floats
from models.formats import TEXT, Format
from models.privacy import FEWEST_SHOWN as FEWEST_SHOWN

# The length of a degree of longitude, in degrees of latitude, half way up Britain.
MAP_ASPECT = 0.58


class Shown(Flag):
    """Where something appears."""

    SCREEN = auto()
    WORKBOOK = auto()
    JSON = auto()
    TO_READERS = SCREEN | WORKBOOK
    # Anything that could identify a member stays out of the trustees' files.
    TO_ACTUARY = SCREEN | JSON
    EVERYWHERE = SCREEN | WORKBOOK | JSON


@dataclass(frozen=True)
class Note:
    """For a warning about the member data, `pension` is how much of the yearly pensions it puts in doubt."""

    text: str
    warning: bool = False
    shown: Shown = Shown.EVERYWHERE
    pension: float | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Finding(Note):
    """What the key figures come to. The window puts it straight under them."""


@dataclass(frozen=True)
class Figure:
    """A key figure. `detail` says in words what it rests on."""

    label: str
    value: Any
    format: Format
    unit: str = ""
    detail: str = ""

    @property
    def in_words(self) -> str:
        return f"{shown} {self.unit}".strip() if (shown := self.format.show(self.value)) else "–"


@dataclass(frozen=True)
class Column:
    """`key` is its name in JSON. `lives` names the column that counts the people behind an amount or an average,
    so that the trustees' files can withhold a figure that rests on too few. With `shows_nil`, they give a nil."""

    key: str
    label: str
    format: Format = TEXT
    unit: str = ""
    lives: str = ""
    shown: Shown = Shown.EVERYWHERE
    shows_nil: bool = False

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True, eq=False)
class Table:
    """`name` is its name in JSON. The last `total_rows` rows are totals of those above.

    `behind` gives, for each of the other rows, the amounts of the people that it rests on, so that the trustees' files
    can withhold a figure that is mostly one person's. It has None for a row that a reader could know anyway.
    """

    name: str
    title: str
    columns: tuple[Column, ...]
    frame: pd.DataFrame
    note: str = ""
    total_rows: int = 0
    shown: Shown = Shown.EVERYWHERE
    behind: Callable[[], Sequence[Floats | None]] | None = field(default=None, kw_only=True)

    @classmethod
    def of(
        cls,
        name: str,
        title: str,
        columns: Sequence[Column],
        data: Mapping[str, Any] | Iterable[Mapping[str, Any]],
        *,
        note: str = "",
        total_rows: int = 0,
        shown: Shown = Shown.EVERYWHERE,
    ) -> "Table":
        """From arrays by column key, or from rows."""
        keys = [column.key for column in columns]
        if isinstance(data, Mapping) and keys and len(data.keys() & keys) == len(keys):
            frame = pd.DataFrame({key: data[key] for key in keys})  # several times quicker than choosing columns
        else:
            frame = pd.DataFrame(dict(data) if isinstance(data, Mapping) else list(data), columns=keys)
        return cls(name, title, tuple(columns), frame, note, total_rows, shown)

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def columns_for(self, place: Shown) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if place in column.shown)


class Mark(Enum):
    LINE = auto()
    DASHED = auto()
    POINTS = auto()
    LINE_AND_POINTS = auto()
    BARS = auto()
    # Shaded between the `interval`'s columns, with a line unless the series is itself one of them. Widest first.
    BAND = auto()


@dataclass(frozen=True)
class Series:
    """A column of the chart's table. Series with one `colour` (a place in the palette) belong together;
    `interval` names the columns of a lower and an upper limit."""

    key: str
    mark: Mark = Mark.LINE
    colour: int | None = None
    interval: tuple[str, str] | None = None

    @property
    def is_bare_band(self) -> bool:
        return self.mark is Mark.BAND and self.key in (self.interval or ())


class Layout(Enum):
    PLAIN = auto()
    STACKED = auto()
    # Two series of bars, back to back, with the categories up the side.
    PYRAMID = auto()
    # Text categories and one series of steps, except that the first row and the last `total_rows` are levels.
    WATERFALL = auto()
    # A row for each cell: the first column runs along, the second up, both evenly spaced. The one series is the colour.
    HEAT_MAP = auto()
    # A row for each place in Britain: longitude, latitude and name. The one series is a bubble's area; nil draws a dot.
    MAP = auto()
    # Text categories up the side, the first at the foot, and two series of bars that run either way from nil.
    TORNADO = auto()

    @property
    def is_sideways(self) -> bool:
        return self in (Layout.PYRAMID, Layout.TORNADO)


@dataclass(frozen=True, eq=False)
class Chart:
    """Draws `data`, whose title it takes. The first column runs along the bottom: as categories if it is text."""

    data: Table
    y_label: str
    series: tuple[Series, ...]
    layout: Layout = Layout.PLAIN
    log_scale: bool = False
    shown: Shown = Shown.TO_READERS
    # Where a heat map has an upright line, such as between past and future.
    divider: float | None = None

    @property
    def name(self) -> str:
        return self.data.name

    @property
    def title(self) -> str:
        return self.data.title

    @property
    def x(self) -> Column:
        return self.data.columns[0]

    def label(self, series: Series) -> str:
        keys = series.interval if series.interval and series.is_bare_band else (series.key,)
        return " to ".join(self.data.column(key).label for key in keys)

    @property
    def y_format(self) -> Format:
        return self.data.column(self.series[0].key).format


Block = Table | Chart


@dataclass(frozen=True, eq=False)
class Result:
    """Key figures, then tables and charts in reading order, with notes."""

    title: str
    blocks: tuple[Block, ...] = ()
    figures: tuple[Figure, ...] = ()
    notes: tuple[Note, ...] = ()
    # In a report it follows the signature, and has a letter in place of a number.
    is_appendix: bool = field(default=False, kw_only=True)

    def blocks_for(self, place: Shown) -> tuple[Block, ...]:
        return tuple(block for block in self.blocks if place in block.shown)

    def notes_for(self, place: Shown) -> tuple[Note, ...]:
        return tuple(note for note in self.notes if place in note.shown)

    def table(self, name: str) -> Table:
        return next(block for block in self.blocks if isinstance(block, Table) and block.name == name)


# The Okabe-Ito colours, which colour-blind readers can tell apart, without the yellow that vanishes on white.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F", "#8C6D31")
