"""Finding the same member in two files."""

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints, batches
from calc.progress import checkpoint
from models.scheme.members import Members

_ROW = r"(?:^| )row \d+$"


def has_ids(members: Members) -> bool:
    """A file with none has its row numbers in their place, which say nothing about who is who."""
    sample = members.frame["id"].iloc[:1000]
    return not all(id == str(row) or id.endswith(f"row {row}") for row, id in sample.items())


def places_among(wanted: "pd.Series[str]", known: "pd.Series[str]") -> Ints:
    """Where each id first is among `known`, or -1.

    Spreadsheets drop leading zeros, so ids that are left over on both sides are compared without those, or case.
    """
    places = _first_places(wanted, known)
    left = np.flatnonzero(places < 0)
    if len(left):
        checkpoint()
        spare = np.flatnonzero(~known.isin(wanted).to_numpy())
        loosely = _first_places(_loose(wanted.iloc[left]), _loose(known.iloc[spare]))
        places[left] = np.append(spare, -1)[loosely]
    places[_stands_in(wanted)] = -1
    return places


def _first_places(wanted: "pd.Series[str]", known: "pd.Series[str]") -> Ints:
    checkpoint()
    first = np.flatnonzero(~known.duplicated().to_numpy())
    checkpoint()
    return np.append(first, -1)[pd.Index(known.iloc[first]).get_indexer(pd.Index(wanted))]


def _loose(ids: "pd.Series[str]") -> "pd.Series[str]":
    return ids.str.lstrip("0").str.casefold()


def _stands_in(ids: "pd.Series[str]") -> Flags:
    """The reader calls a blank id after its row."""
    return np.concatenate([ids.iloc[some].str.contains(_ROW).to_numpy(dtype=bool) for some in batches(len(ids))])
