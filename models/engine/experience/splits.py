"""The study's experience, split by age, year or anything known about the members."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from calc.arrays import Floats, Ints, numbered
from calc.caching import cached
from calc.dates import year_of
from calc.experience.durations import cut_at_anniversaries
from calc.experience.exposure import Cells
from calc.experience.ratios import Comparison, compare
from calc.mortality.rates import Mortality
from models.engine.experience.study import cells_by_group, method_of, studied_spells
from models.engine.members.ages import AGE_BAND, OLDEST_BAND, age_band_labels
from models.privacy import FEWEST_SHOWN
from models.scheme.groups import PERSONAL_HEADING, Group, assign_groups, column_label, find_column, value_in_words
from models.scheme.members import FIELDS, Members
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

SPLITS = {
    "age": "Age",
    "year": "Year",
    "pension": "Pension band",
    "year_of_birth": "Year of birth",
    "time_since_retirement": "Time since retirement",
    "group": "Group",
}
# Before the name of a member column that is also one of SPLITS.
COLUMN = "column:"
PENSION_BANDS = (1500, 3000, 5000, 8500, 13000, 25000)
DURATIONS = (1, 2, 5, 10, 20)
MOST_LEVELS, NUMBER_BANDS = 30, 8
UNKNOWN = "Not given"
_IDENTIFYING = re.compile(r"e ?mail|phone|mobile|birth|insurance|street|payroll|initials|account")


@dataclass(frozen=True, eq=False)
class Factor:
    """`codes` places each spell, or each cell, among `levels`."""

    heading: str
    levels: list[str]
    codes: Ints
    personal: bool = False


@dataclass(frozen=True, eq=False)
class Split:
    """`rows` are by the codes of the factors' levels, in order."""

    factors: list[Factor]
    rows: dict[tuple[int, ...], Comparison]


def is_built_in(name: str) -> bool:
    """Whether it names one of SPLITS, however it is spaced or capitalised."""
    return _plain(name) in SPLITS


def split_experience(scheme: Scheme, study: Study) -> Split:
    """Raises an InputError if the members lack a column that is named."""
    basis = scheme.job.basis(study.basis)
    groups = scheme.job.groups_of(basis)
    return _split(scheme.members, study, groups, tuple(scheme.mortality(basis, group.name) for group in groups))


@cached(8)
def _split(members: Members, study: Study, groups: tuple[Group, ...], mortality: tuple[Mortality, ...]) -> Split:
    names = (name for name in (study.split_by, study.then_by) if name)
    keys = list(dict.fromkeys(_plain(name) if is_built_in(name) else name for name in names))
    method = method_of(study)
    if set(keys) <= {"group", "age", "year"}:  # the study's own cells tell these apart
        cells = Cells.joined(cells_by_group(members, groups, study, method))
        by_cell = {"group": Factor(SPLITS["group"], [each.name for each in groups], cells.label)}
    else:
        cells, by_cell = _counted_apart(members, study, groups, keys)
    ages, years = age_band_labels(0, OLDEST_BAND // AGE_BAND), range(study.start.year, study.end.year + 1)
    by_cell["age"] = Factor("Age", ages, np.minimum(cells.age, OLDEST_BAND) // AGE_BAND)
    by_cell["year"] = Factor("Year", [str(year) for year in years], cells.year - years[0])

    rates = np.zeros(len(cells.age))
    for place, own in enumerate(mortality):
        in_group = by_cell["group"].codes == place
        rates[in_group] = method.rates(cells.where(in_group), own)
    chosen = [by_cell[key] for key in keys]
    levels, row = np.unique(np.column_stack([factor.codes for factor in chosen]), axis=0, return_inverse=True)
    rows = {tuple(level): compare(cells.where(row == n), rates[row == n]) for n, level in enumerate(levels.tolist())}
    return Split(chosen, rows)


def _counted_apart(
    members: Members, study: Study, groups: tuple[Group, ...], keys: list[str]
) -> tuple[Cells, dict[str, Factor]]:
    """With the group of each cell, and its level of each of the `keys` that belongs to a life."""
    positions, spells, pensions = studied_spells(members, study)
    # This also drops lives that were never in the study, so that they make no levels.
    spell, duration, spells = cut_at_anniversaries(
        spells, members.dates("start_date")[positions], DURATIONS if "time_since_retirement" in keys else ()
    )
    positions, pensions = positions[spell], pensions[spell]
    del spell  # for a million lives, each of these arrays counts
    group = Factor(SPLITS["group"], [each.name for each in groups], assign_groups(members, groups)[positions])
    durations = ["Under 1 year", *(f"{a} to under {b} years" for a, b in pairwise(DURATIONS))]
    durations += [f"{DURATIONS[-1]} years or more", UNKNOWN]
    factors = {
        "group": group,
        "time_since_retirement": Factor(SPLITS["time_since_retirement"], durations, duration),
    } | {key: _column(members, key.removeprefix(COLUMN), positions) for key in keys if key not in SPLITS}
    if "pension" in keys:
        factors["pension"] = _banded(SPLITS["pension"], pensions, PENSION_BANDS, "£")
    if "year_of_birth" in keys:
        factors["year_of_birth"] = _five_years(SPLITS["year_of_birth"], spells.birthdays.year)
    by_life = {key: factors[key] for key in ("group", *keys) if key in factors}

    shape = [max(1, len(factor.levels)) for factor in by_life.values()]
    classes, labels = numbered(np.ravel_multi_index([factor.codes for factor in by_life.values()], shape))
    cells = method_of(study).count(spells, pensions, labels)
    codes = np.unravel_index(classes[cells.label], shape)
    return cells, {key: replace(by_life[key], codes=own) for key, own in zip(by_life, codes, strict=True)}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.strip().casefold())


def _column(members: Members, name: str, positions: Ints) -> Factor:
    column = find_column(members, name)
    heading, values = column_label(column), members.frame[column].iloc[positions]
    if values.dtype.kind == "M":
        days = members.dates(column)[positions]
        factor = _five_years(heading, np.where(np.isnat(days), -1, year_of(days.astype(np.int64))))
    else:
        factor = _by_value(heading, values, may_be_numbers=column != "id")
    words = _plain(column).replace("_", " ")
    people = np.bincount(np.unique(factor.codes * len(members) + positions) // len(members))
    # A column that we don't know may hold anything, so its values must each be shared by several people.
    telling = column not in FIELDS and (
        values.nunique() > MOST_LEVELS or bool(((people > 0) & (people < FEWEST_SHOWN)).any())
    )
    return replace(factor, personal=telling or bool(PERSONAL_HEADING.search(words) or _IDENTIFYING.search(words)))


def _by_value(heading: str, values: "pd.Series[str]", may_be_numbers: bool) -> Factor:
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    text = pd.Series(np.asarray(distinct, dtype=object)).fillna("").astype(str).str.split().str.join(" ")
    numbers = pd.to_numeric(text, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    given = (text != "").to_numpy()
    if may_be_numbers and given.any() and np.isfinite(numbers[given]).all():
        each, levels = numbers[codes], np.unique(numbers[given])
        if len(levels) <= MOST_LEVELS:
            return Factor(heading, [*map(value_in_words, levels.tolist()), UNKNOWN], np.searchsorted(levels, each))
        edges = np.nanquantile(each, np.arange(1, NUMBER_BANDS) / NUMBER_BANDS)
        return _banded(heading, each, tuple(sorted({float(f"{edge:.4g}") for edge in edges})))
    # As in groups' rules, letter case doesn't tell values apart.
    folded = text.str.casefold()
    commonest = pd.Series(np.bincount(codes, minlength=len(text)))[given].groupby(folded[given]).sum()
    kept = pd.Index(sorted(commonest.nlargest(MOST_LEVELS).index))
    places = kept.get_indexer(pd.Index(folded))
    places = np.where(given, np.where(places < 0, len(kept), places), len(kept) + 1)
    return Factor(heading, [*text.groupby(folded).first().loc[kept], "All others", UNKNOWN], places[codes])


def _banded(heading: str, values: Floats, edges: tuple[float, ...], sign: str = "") -> Factor:
    shown = [f"{sign}{edge:,.10g}" for edge in edges]
    levels = [f"Under {shown[0]}", *(f"{a} to under {b}" for a, b in pairwise(shown)), f"{shown[-1]} or more", UNKNOWN]
    return Factor(heading, levels, np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values, "right")))


def _five_years(heading: str, years: Ints) -> Factor:
    """A year below 0 is unknown, and comes last."""
    starts, codes = numbered(np.where(years < 0, 9999, years // 5 * 5))
    return Factor(heading, [UNKNOWN if start == 9999 else f"{start}–{start + 4}" for start in starts], codes)
