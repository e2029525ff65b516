"""The lives that a model is fitted to, in classes by their rating factors."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats, Ints
from calc.dates import DAYS_IN_YEAR, exact_age
from calc.experience.exposure import Spells
from models.engine.experience.study import studied_spells
from models.engine.members.profile import profile
from models.errors import InputError, at, suggest
from models.scheme.groups import column_label, find_column, value_in_words
from models.scheme.job import place_of, same_name
from models.scheme.members import Members
from models.scheme.mortality.rating_model import DECILES
from models.scheme.scheme import Scheme
from models.scheme.sections.fits import Models

MOST_LEVELS, MOST_CLASSES = 30, 5000
SEX, BAND, DECILE, HEALTH = "Sex", "Pension band", "Decile", "Health"
SEX_LABELS = ("Men", "Women")


@dataclass(frozen=True, eq=False)
class Factor:
    name: str
    labels: tuple[str, ...]
    codes: Ints


@dataclass(frozen=True, eq=False)
class Lives:
    """Arrays by spell. Ages are exact and cut to those fitted, and only `chosen` spells count."""

    positions: Ints
    spells: Spells
    chosen: Flags
    entry: Floats
    leave: Floats
    died: Flags
    base_date: date
    scope: str


def settings_of(scheme: Scheme) -> Models:
    return scheme.job.models or Models()


def has_study(scheme: Scheme) -> bool:
    return scheme.job.study is not None


def lives_of(scheme: Scheme) -> Lives:
    study, asked = scheme.job.study, settings_of(scheme)
    if study is None:
        raise InputError("A model needs a study. Start one on the first tab of this page.")
    positions, spells, _ = studied_spells(scheme.members, study)
    chosen = spells.in_study
    if asked.group is not None:
        basis = scheme.job.basis(study.basis)
        groups = scheme.job.groups_of(basis)
        if not any(same_name(asked.group, group.name) for group in groups):
            raise InputError(
                f'The study has no group "{asked.group}". {suggest(asked.group, [g.name for g in groups])}'
            )
        chosen = chosen & (scheme.group_places(basis)[positions] == place_of(asked.group, groups))
    born = scheme.members.dates("date_of_birth", positions)
    first, last = (exact_age(born, day.astype("datetime64[D]")) for day in (spells.entry, spells.leave))
    died = chosen & spells.died & (last >= asked.youngest) & (last < asked.oldest + 1)
    entry, leave = (np.clip(age, asked.youngest, asked.oldest + 1) for age in (first, last))
    years = np.where(chosen, leave - entry, 0)
    if not died.any() or not years.any():
        raise InputError(
            f"There is nothing to fit: the study has no {'time at risk' if died.any() else 'deaths'} among these lives"
            f" from age {asked.youngest} to {asked.oldest}."
        )
    # A table's rate is for the year that starts on its base date, so that is half a year before the middle.
    middle = np.average(spells.entry + ((entry + leave) / 2 - first) * DAYS_IN_YEAR, weights=years)
    base_date = date(1970, 1, 1) + timedelta(round(middle - DAYS_IN_YEAR / 2))
    return Lives(positions, spells, died | (years > 0), entry, leave, died, base_date, asked.scope(study))


def factors_of(scheme: Scheme, lives: Lives, names: str, by_age: str) -> tuple[list[Factor], list[int]]:
    """The factors, by spell, and the places of those that vary with age."""
    plain, varying = (
        [_factor(scheme, lives, name.strip()) for name in text.split(",") if name.strip()] for text in (names, by_age)
    )
    found = {factor.name: factor for factor in (*plain, *varying)}
    return list(found.values()), sorted({list(found).index(factor.name) for factor in varying})


def classes_of(codes: list[Ints], count: int) -> tuple[Ints, Ints]:
    """Each of `count` spells' class, and each class's level of each factor."""
    label = first = np.zeros(count, dtype=np.int64)
    for own in codes or [label]:
        _, first, label = np.unique(label * (own.max() + 1) + own, return_index=True, return_inverse=True)
    if len(first) > MOST_CLASSES:
        raise InputError(f"These factors make more than {MOST_CLASSES:,} kinds of life. Use fewer.")
    return label, np.array([own[first] for own in codes], dtype=np.int64).reshape(len(codes), len(first)).T


def _factor(scheme: Scheme, lives: Lives, name: str) -> Factor:
    rated, rows = profile(scheme), lives.positions
    match name.casefold().replace("_", " "):
        case "sex":
            return Factor(SEX, SEX_LABELS, scheme.members.sex[rows])
        case "pension band" | "size band" | "pension":
            return Factor(BAND, rated.size_labels, rated.size_band[rows])
        case "decile" | "deprivation decile" | "lifestyle" if not rated.has_deciles:
            raise InputError(f'No member has a decile. Import a postcode directory, or remove the factor "{name}".')
        case "decile" | "deprivation decile":
            return Factor(DECILE, tuple(str(n + 1) for n in range(DECILES)), rated.rated_decile[rows] - 1)
        case "lifestyle":
            return Factor("Lifestyle", rated.lifestyle_labels, rated.lifestyle[rows])
        case "health":
            return Factor(HEALTH, rated.health_labels, rated.ill_health[rows].astype(np.int64))
        case "group":
            basis = scheme.job.basis(scheme.job.study.basis if scheme.job.study else None)
            return Factor("Group", tuple(g.name for g in scheme.job.groups_of(basis)), scheme.group_places(basis)[rows])
    with at(f'The factor "{name}"'):
        column = find_column(scheme.members, name)
    return _column_factor(scheme.members, column, lives)


def _column_factor(members: Members, column: str, lives: Lives) -> Factor:
    codes, values = pd.factorize(members.frame[column].iloc[lives.positions].where(lives.chosen), sort=True)
    if len(values) > MOST_LEVELS:
        raise InputError(
            f'"{column}" has {len(values):,} different values, and a factor can have {MOST_LEVELS}.'
            ' Band it with groups, and use the factor "group".'
        )
    labels = (*(value_in_words(value) or "Blank" for value in values), "Blank")
    return Factor(column_label(column), labels, np.where(codes < 0, len(values), codes))
