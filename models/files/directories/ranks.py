"""Puts each nation's deprivation ranks on one scale: England's deciles."""

import json

import numpy as np

from calc.caching import constant
from models.scheme.directory import Deciles
from resources import FOLDER

# The areas that each nation ranks, by the first letter of its country code.
_AREAS = {"E": 32844, "W": 1909, "S": 6976, "N": 890}
_AREAS_2025 = {"E": 33755, "W": 1917}


@constant
def deciles_by_rank(*, of_2025: bool) -> dict[str, Deciles]:
    """For each nation, the decile at each rank from 1. England and Northern Ireland are simply cut into tenths."""
    shipped = json.loads((FOLDER / "rank_deciles.json").read_bytes())
    scales = {}
    for nation, areas in (_AREAS_2025 if of_2025 else _AREAS).items():
        by_share = np.arange(1, 11, dtype=np.uint8)
        if nation in shipped:
            by_share = np.array(list(shipped[nation]), dtype=np.uint8) + np.uint8(1)
            if of_2025:  # other areas hold the ranks, so only the share in each decile carries over
                by_share.sort()
        scales[nation] = by_share[(np.arange(1, areas + 1) * len(by_share) - 1) // areas]
    return scales
