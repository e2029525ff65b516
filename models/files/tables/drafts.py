"""Imports that the user is still looking over."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from calc.mortality.improvements import Grid
from calc.mortality.tables import BaseTable
from models.errors import InputError
from models.files.tables.base_tables import read_table, table_rates
from models.files.tables.blocks import Block
from models.files.tables.candidates import Candidate, grid_candidates, table_candidates, without_companions
from models.files.tables.grids import grid_rates, read_grid
from models.scheme.imported import LONGEST_NAME
from models.scheme.library import Item
from models.scheme.sections.imports import GridImport, TableImport
from models.scheme.table_names import licensed_base_date, name_key

# More than this, and the user probably wants only a few.
MOST_TICKED = 60


@dataclass(frozen=True, eq=False)
class Draft:
    found: Candidate
    wanted: TableImport | GridImport
    ticked: bool

    def changed(self, key: str, value: object) -> "Draft":
        return replace(self, wanted=self.wanted.changed(**{key: value}))

    def read_like(self, other: "Draft") -> "Draft":
        """With the other's answers, except its name, what it was made with, and any base date that this one has."""
        has_date = self.found.stated_base_date or licensed_base_date(self.wanted.name)
        own = ("name", "long_term_rate", "last_data_year", *(["base_date"] if has_date else []))
        return replace(self, wanted=self.wanted.changed(**{k: value for k, value in other.wanted if k not in own}))

    @cached_property
    def outcome(self) -> Item | InputError:
        try:
            if isinstance(self.wanted, TableImport):
                return read_table(self.found, self.wanted)
            return read_grid(self.found, self.wanted)
        except InputError as error:
            return error

    @cached_property
    def rates(self) -> BaseTable | Grid | None:
        """They can be shown while a question about the name or date is still open."""
        try:
            if isinstance(self.wanted, TableImport):
                return table_rates(self.found, self.wanted)[0]
            return grid_rates(self.found, self.wanted)[0]
        except InputError:
            return None


def has_grids(blocks: Sequence[Block]) -> bool:
    if any(block.exported and block.exported.is_improvement for block in blocks):
        return True
    return any(_has_years_across(block) or block.year_column is not None for block in blocks)


def _has_years_across(block: Block) -> bool:
    """A table's base date can pass for a year."""
    return block.year_row is not None and "BASEDATE" not in name_key("".join(block.text[block.year_row]))


def drafts_of(origin: str, blocks: Sequence[Block], *, grids: bool) -> list[Draft]:
    """The likely ones come first, ticked."""
    found = grid_candidates(origin, blocks) if grids else table_candidates(origin, blocks)
    likely = found if grids else without_companions(found)
    kind, taken = GridImport if grids else TableImport, set()
    drafts: list[Draft] = []
    for each in dict.fromkeys([*likely, *found]):
        name = " ".join(each.likely_name.split())[: LONGEST_NAME - 20] or "Imported"
        # Never a second under one name, since either might be the one that the name means.
        is_new = name_key(name) not in taken
        taken.add(name_key(name))
        wanted = kind.read({"name": name if is_new else f"{name} ({len(drafts) + 1})", "file": origin})
        ticked = is_new and each in likely and len(likely) <= MOST_TICKED
        drafts.append(Draft(each, wanted, ticked))
    return drafts


def items_to_import(drafts: Sequence[Draft]) -> list[Item]:
    """Raises an InputError unless all that are ticked are ready."""
    items: dict[object, Item] = {}
    for draft in drafts:
        if draft.ticked:
            if isinstance(draft.outcome, InputError):
                raise InputError(f"{draft.wanted.name} isn't ready. Select it to see why, or untick it.")
            if items.setdefault(draft.outcome.key, draft.outcome) is not draft.outcome:
                raise InputError(f"Two are named {draft.wanted.name}. Rename one.")
    if not items:
        raise InputError("Tick those that you want.")
    return list(items.values())
