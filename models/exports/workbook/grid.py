"""Chooses a sheet's column widths, which all of its tables share, and the way up that it prints. Sizes are points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

A4_SHORT, A4_LONG = 595.0, 842.0
SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 40.0, 44.0, 54.0

_USUAL_SCALE, _SMALLEST_UPRIGHT_SCALE = 0.86, 0.72
_ROOMY_COLUMN = 125.0
# Columns print a little wider than they are reckoned here, which shrinks the sheet and leaves more to spare.
_USABLE_SHARE_OF_PAGE = 0.99


@dataclass(frozen=True)
class Need:
    """The width that a column must have, and the width at which none of it would wrap.
    A last column that `runs_on` is merged across whatever lies to its right."""

    least: float
    ideal: float
    runs_on: bool = False


@dataclass(frozen=True)
class Grid:
    widths: tuple[float, ...]
    landscape: bool

    @property
    def width(self) -> float:
        return sum(self.widths)

    @property
    def page_height(self) -> float:
        """The height of the rows that fit a page, once the sheet is shrunk to the page's width."""
        paper = (A4_SHORT if self.landscape else A4_LONG) - TOP_MARGIN - BOTTOM_MARGIN
        return paper * _USABLE_SHARE_OF_PAGE * max(1, self.width / _page_width(self.landscape))


def grid_for(tables: Sequence[Sequence[Need]]) -> Grid:
    fixed = [[need for need in table if not need.runs_on] for table in tables]
    shared = list(zip_longest(*fixed, fillvalue=Need(0, 0)))
    widths = [max(need.least for need in needs) for needs in shared]
    run_ons = [(len(table) - 1, table[-1].least) for table in tables if table and table[-1].runs_on]

    def extent(columns: Sequence[float]) -> float:
        return max([sum(columns), *(sum(columns[:start]) + least for start, least in run_ons)])

    landscape = extent(widths) * _SMALLEST_UPRIGHT_SCALE > _page_width(landscape=False)
    full = max(extent(widths), _page_width(landscape) / _USUAL_SCALE)

    wanted = [max(need.ideal for need in needs) - width for needs, width in zip(shared, widths, strict=True)]
    if sum(wanted) > 0:
        share = min(1, (full - extent(widths)) / sum(wanted))
        widths = [width + share * more for width, more in zip(widths, wanted, strict=True)]
    # Columns to the left of running text stay narrow, to leave it room.
    first = max((start for start, _ in run_ons), default=0)
    widths[first:] = _evened(widths[first:], full - sum(widths[:first]))
    if (rest := full - sum(widths)) > 1:
        widths.append(rest)
    return Grid(tuple(widths), landscape)


def _evened(widths: Sequence[float], room: float) -> list[float]:
    """Spare room goes to the narrowest columns first."""
    for kept, width in enumerate(sorted(widths, reverse=True)):
        share = room / (len(widths) - kept)
        if width <= share:
            return [max(own, min(share, _ROOMY_COLUMN)) for own in widths]
        room -= width
    return list(widths)


def _page_width(landscape: bool) -> float:
    return (A4_LONG if landscape else A4_SHORT) - 2 * SIDE_MARGIN
