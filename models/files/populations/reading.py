"""Puts the figures from one or two files together as a Population."""

from pathlib import Path

import numpy as np
import pandas as pd

from calc.arrays import Floats
from models.errors import InputError, at, suggest
from models.files.populations.entries import read_entries
from models.files.populations.words import DEATHS, ENGLAND_AND_WALES, EXPOSURES, area_named
from models.scheme.library import Population

# Below this age no population loses half its number in a year, or has deaths with nobody alive.
_PLAUSIBLE_BELOW = 90
_HIGHEST_RATE = 0.5


def read_population(
    name: str,
    *,
    file: Path | None = None,
    deaths: Path | None = None,
    exposures: Path | None = None,
    area: str | None = None,
) -> Population:
    """From one `file`, or from both `deaths` and `exposures`.

    Of several areas it takes `area`, or else England and Wales. The result's `source` says which: show it.
    """
    if file and not (deaths or exposures):
        parts = [(file, "")]
    elif deaths and exposures and not file:
        parts = [(deaths, DEATHS), (exposures, EXPOSURES)]
    else:
        raise InputError(f'Population "{name}" needs either one file, or both a file of deaths and one of exposures.')
    read = [read_entries(path, measure) for path, measure in parts]
    with at(" and ".join(str(path) for path, _ in parts)):
        held = [areas for entries in read if (areas := _areas(entries))]
        if len(held) == 2 and not set(held[0]) & set(held[1]):
            raise InputError(
                f"The deaths are for {held[0][0]} but the exposures for {held[1][0]}. Use a matching pair."
            )
        areas = list(dict.fromkeys(each for some in held for each in some))
        taken = _chosen(areas, area)
        entries = pd.concat([part[part["area"] == taken] if _areas(part) else part for part in read])
        first_age, first_year, died, lived = _arrays(entries)
        _check_rates(first_age, first_year, died, lived)

    source = " and ".join(dict.fromkeys(path.name for path, _ in parts))
    source += f": {taken}, " if taken else ": "
    source += f"{first_year} to {first_year + died.shape[2] - 1}, ages {first_age} to {first_age + died.shape[1] - 1}"
    if others := [each for each in areas if each != taken]:
        source += f" (not used: {', '.join(others[:3])}{' and others' if others[3:] else ''})"
    return Population(name, source, first_age, first_year, died, lived)


def population_areas(file: Path) -> list[str]:
    """The countries or regions that a file of deaths and exposures names."""
    return _areas(read_entries(file))


def _areas(entries: pd.DataFrame) -> list[str]:
    return [area for area in entries["area"].unique() if area]


def _chosen(areas: list[str], wanted: str | None) -> str:
    if wanted:
        if found := [area for area in areas if area.lower() == area_named(wanted).lower()]:
            return found[0]
        raise InputError(f'There are no figures for the area "{wanted}". {suggest(wanted, areas)}')
    if len(areas) > 1 and ENGLAND_AND_WALES not in areas:
        raise InputError(f"There are figures for several areas, so name the one to use. {suggest('', areas)}")
    return ENGLAND_AND_WALES if len(areas) > 1 else "".join(areas)


def _arrays(entries: pd.DataFrame) -> tuple[int, int, Floats, Floats]:
    """Trimmed to the ages and years that have both deaths and exposures."""
    entries = entries[entries["value"].notna()]
    died, lived = (entries[entries["measure"] == measure] for measure in (DEATHS, EXPOSURES))
    if died.empty or lived.empty:
        raise InputError(
            f"There are no {DEATHS if died.empty else EXPOSURES}. Give one file with both deaths and exposures, or a"
            " file of each."
        )
    both = died.merge(lived, on=["sex", "age", "year"], suffixes=("", "_lived"))
    if both.empty:
        raise InputError("The deaths and exposures share no sex, age and year. Use a matching pair.")
    sex, age, year = both[["sex", "age", "year"]].to_numpy(dtype=np.int64).T
    figures = np.full((2, 2, np.ptp(age) + 1, np.ptp(year) + 1), np.nan)
    figures[:, sex, age - age.min(), year - year.min()] = both[["value", "value_lived"]].to_numpy(dtype=float).T
    return int(age.min()), int(year.min()), figures[0], figures[1]


def _check_rates(first_age: int, first_year: int, deaths: Floats, exposures: Floats) -> None:
    young = max(0, _PLAUSIBLE_BELOW - first_age)
    # The allowance of a few deaths is for the thin cells of a small population.
    impossible = (deaths > _HIGHEST_RATE * exposures + 10) | ((deaths > 0) & (exposures == 0))
    for sex, age, year in np.argwhere(impossible[:, :young])[:1]:
        raise InputError(
            f"{('Men', 'Women')[sex]} aged {first_age + age} in {first_year + year} have {deaths[sex, age, year]:,.0f}"
            f" deaths from an exposure of {exposures[sex, age, year]:,.0f}. Check that the two are the right way round,"
            " and that exposures are in years of life, not thousands."
        )
