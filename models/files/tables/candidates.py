"""The tables or grids that a file seems to hold, and the one that a job means."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import permutations
from pathlib import PurePath

from models.errors import InputError, suggest
from models.files.sheets import Sheet
from models.files.tables import wording
from models.files.tables.blocks import Block, blocks_in
from models.scheme.setting import read_date
from models.scheme.settings import SettingError
from models.scheme.table_names import name_key, projection_in, sex_of_table, with_sex

_OUR_TITLES = (wording.TABLE_TITLE, wording.GRID_TITLE)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One `column` of a block, or with none the whole block as a grid. `origin` is the file's name."""

    origin: str
    block: Block
    column: int | None

    @cached_property
    def headings(self) -> list[str]:
        if self.column is not None:
            return self.block.headings(self.column)
        rows = (row for row in self.block.heading_rows if row != self.block.year_row)
        return [text for row in rows for text in self.block.text[row, self.block.columns] if text]

    @cached_property
    def words(self) -> list[str]:
        """All that describes the rates, nearest first."""
        texts = (*self.headings, *self.block.titles, *self.block.preamble)
        return [text for text in dict.fromkeys(texts) if not text.startswith((*_OUR_TITLES, wording.SOURCE_TITLE))]

    @property
    def first_cell(self) -> str:
        return self.block.cell_name(self.block.rows[0], self.block.columns[0] if self.column is None else self.column)

    @property
    def line(self) -> str:
        """Its column's letter, or its row's number if the ages run across."""
        return re.sub(r"\D" if self.block.turned else r"\d", "", self.first_cell)

    @property
    def where(self) -> str:
        sheet = f'sheet "{self.block.sheet.name}", ' if self.block.sheet.name else ""
        heading = f" ({self.headings[0][:40]})" if self.headings and self.column is not None else ""
        exported = self.block.exported
        ultimate = ", ultimate rates" if exported and exported.follows_select else ""
        return f"{sheet}from cell {self.first_cell}{heading}{ultimate}"

    @property
    def source(self) -> str:
        """A file that we wrote remembers where its rates first came from."""
        earlier = self._titled(*_OUR_TITLES) and self._titled(wording.SOURCE_TITLE)
        return earlier or f"{self.origin}, {self.where}"

    @cached_property
    def measure(self) -> str | None:
        """One of wording's measures, or None if nothing says."""
        if self.block.exported and self.block.exported.is_improvement:
            return "other"
        for text in self.headings[:3]:
            if len(found := wording.measures_in(text)) == 1:
                return found.pop()
        found = set().union(*map(wording.measures_in, self.words)) - {"other"}
        return "doubtful" if len(found) > 1 else next(iter(found), None)

    @property
    def stated_scale(self) -> str | None:
        if (exported := self.block.exported) is None:
            return wording.scale_in(self.words)
        if exported.scale is None:
            problem = f'The scaling factor is "{exported.scaling_factor}". Say how the figures are written.'
            raise SettingError(problem, "scale")
        return exported.scale

    @cached_property
    def published_name(self) -> str | None:
        """From the nearest text that has any, if it has only one."""
        texts = (self._titled(*_OUR_TITLES), *self.words)
        names = next(filter(None, map(wording.published_names, texts)), [])
        return names[0] if len(names) == 1 else None

    @property
    def likely_name(self) -> str:
        sex, stem = wording.sex_in(self.words), PurePath(self.origin).stem
        if own := self._titled(*_OUR_TITLES):
            return own
        if national := wording.national_life_table(self.words):
            return "_".join(map(str, filter(None, ("ONS", *national, sex))))
        if name := self.published_name or next(iter(wording.published_names(stem)), None):
            projection = projection_in(name)
            return with_sex(name, sex) if sex and projection and not projection.sex else name
        if self.block.exported and self.block.exported.name:
            return " ".join([self.block.exported.name, *self.headings[:1] * (self.column is not None)])
        plain = [text for text in self.headings[:2] if len(text) < 30 and not wording.measures_in(text)]
        sheet = "" if re.fullmatch(r"Sheet ?\d*", self.block.sheet.name) else self.block.sheet.name
        return " ".join(reversed(plain)) or sheet or stem

    @property
    def stated_base_date(self) -> date | None:
        if national := wording.national_life_table(self.words):
            return date((national[1] + national[2]) // 2, 1, 1)
        for row in self.block.heading_rows:
            cells = [text for text in self.block.text[row] if text]
            if found := re.match(r"base[ _]date:?(.*)", cells[0], re.IGNORECASE):
                own = self.block.text[row, self.column or 0]
                try:
                    return read_date(found[1] or (cells[1] if len(cells) == 2 else own))
                except InputError:
                    return None
        return None

    def _titled(self, *starts: str) -> str:
        texts = self.block.titles
        return next((text.removeprefix(start) for text in texts for start in starts if text.startswith(start)), "")


def table_candidates(origin: str, blocks: Sequence[Block]) -> list[Candidate]:
    """Columns that are plainly not rates are left out."""
    if blocks and all(block.exported and block.exported.is_improvement for block in blocks):
        raise InputError("This is a projection scale, not a table of mortality. Import it as an improvement grid.")
    found = [Candidate(origin, block, column) for block in blocks for column in block.columns]
    return [each for each in found if each.measure != "other"]


def grid_candidates(origin: str, blocks: Sequence[Block]) -> list[Candidate]:
    """If nothing has years, each column is a scale that is the same in every year."""
    grids = [Candidate(origin, block, None) for block in blocks if block.year_row is not None]
    lists = [block for block in blocks if block.year_column is not None]
    columns = [(block, c) for block in lists for c in block.columns if c != block.year_column]
    if not grids and not lists:
        if blocks and all(
            block.exported and block.exported.content and not block.exported.is_improvement for block in blocks
        ):
            raise InputError("This is a table of mortality, not a projection scale. Import it as a base table.")
        columns = [(block, column) for block in blocks for column in block.columns]
    return grids + [Candidate(origin, *each) for each in columns]


def blocks_of(sheets: Sequence[Sheet], name: str | None = None) -> list[Block]:
    """Of every sheet, or of the one with that `name`. A text file's one sheet has any name."""
    if name is not None and sheets[0].name:
        names = [sheet.name for sheet in sheets]
        sheets = [sheet for sheet in sheets if sheet.name.strip().casefold() == name.casefold()]
        if not sheets:
            raise SettingError(f'There is no sheet named "{name}". {suggest(name, names)}', "sheet")
    if blocks := [block for sheet in sheets for block in blocks_in(sheet)]:
        return blocks
    raise InputError('No rates by age were found. Give a column of whole ages, headed "Age", with the rates beside it.')


def without_companions(found: Sequence[Candidate]) -> list[Candidate]:
    """Where there is q, the μ or m beside it is not wanted."""
    if not any(each.measure == "q" for each in found):
        return list(found)
    return [each for each in found if each.measure in ("q", None)]


def choose(found: Sequence[Candidate], name: str, column: str | None) -> Candidate:
    """The only one that fits. Otherwise the error names the key that would settle it."""
    if not found:
        raise InputError("No column is headed as rates of mortality. Head the right one qx.")
    fitting = list(found) if column is None else _in_column(found, column)
    for names_of in _NAMINGS:
        fitting = [each for each in fitting if name_key(name) in map(name_key, names_of(each))] or fitting
    fitting = without_companions(fitting) if fitting[0].column is not None else fitting
    if len(sheets := dict.fromkeys(f'"{each.block.sheet.name}"' for each in fitting)) > 1:
        raise SettingError(f"Several sheets have rates: {_listed(list(sheets))}. Name one.", "sheet")
    if len(fitting) > 1:
        raise SettingError(
            f"There are several sets of rates: {_choices(fitting)}. Give the heading, letter or first cell of one.",
            "column",
        )
    if column is None:
        _check_is_named(fitting[0], name)
    return fitting[0]


def _check_is_named(found: Candidate, name: str) -> None:
    """That the file doesn't say that these are some other table's rates, or the other sex's."""
    theirs, ours, projection = found.published_name, wording.published_names(name), projection_in(name)
    sex = projection.sex if projection else sex_of_table(name)
    if theirs and ours and wording.disagree(theirs, ours[0]):
        problem = f"The file calls these rates {theirs}, not {name}."
    elif sex and wording.sex_in(found.words) not in (None, sex):
        problem = f"The file says that these rates are for {'women' if sex == 'M' else 'men'}, and {name} isn't."
    else:
        return
    raise SettingError(f'{problem} If they are the right ones, give "{found.line}".', "column")


_NAMINGS: tuple[Callable[[Candidate], Sequence[str]], ...] = (
    lambda each: [each.published_name or "", *each.headings[:3]],
    lambda each: [each.likely_name, *each.block.titles[:3]],
    lambda each: [each.block.sheet.name],
)


def _in_column(found: Sequence[Candidate], column: str) -> list[Candidate]:
    for names_of in (_headed, lambda each: [each.line, each.first_cell]):
        if fitting := [each for each in found if name_key(column) in map(name_key, names_of(each))]:
            return fitting
    raise SettingError(f'There are no rates in a column "{column}". Choose from {_choices(found)}.', "column")


def _headed(candidate: Candidate) -> list[str]:
    """Each heading, and any two together, such as "Males qx"."""
    labels = [*candidate.headings[:3], *candidate.block.titles[:3], *filter(None, [candidate.published_name])]
    return [*labels, *map("".join, permutations(labels, 2))]


def _choices(found: Sequence[Candidate]) -> str:
    labels = ((each.first_cell, _label(each)) for each in found)
    return _listed(list(dict.fromkeys(f"{cell} ({label})" if label else cell for cell, label in labels)))


def _label(candidate: Candidate) -> str:
    if candidate.block.exported and not candidate.headings:
        return candidate.block.exported.description[:120]
    titles = [text for text in candidate.block.titles[:2] if len(text) < 25 and not wording.is_age_heading(text)]
    return " ".join([*titles[:1], *reversed(candidate.headings[:2])])[:50]


def _listed(names: list[str]) -> str:
    return ", ".join(names[:12]) + (" and others" if len(names) > 12 else "")
