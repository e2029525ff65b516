"""Each member's deprivation decile, lifestyle group, size band and presumed health."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from models.engine.members.ill_health import presumed_ill_health
from models.scheme.directory import Directory
from models.scheme.members import Members
from models.scheme.postcodes import postcodes_of
from models.scheme.scheme import Scheme
from models.scheme.sections.postcodes import Postcodes

LIFESTYLE_DECILES = ((9, 10), (6, 7, 8), (3, 4, 5), (1, 2))
LIFESTYLE_LABELS = ("Longest-lived (9–10)", "Longer-lived (6–8)", "Shorter-lived (3–5)", "Shortest-lived (1–2)")
HEALTH_LABELS = ("Normal health", "Presumed ill-health")
_LIFESTYLE_OF_DECILE = np.array([-1, 3, 3, 2, 2, 2, 1, 1, 1, 0, 0], np.int32)
_MIDDLE_DECILE = 5


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays by member position. Decile 1 is the most deprived, lifestyle 0 the longest-lived, size band 0 the least.

    `decile` is NaN where unmatched. `rated_decile` is always 1 to 10: the unmatched take `default_decile`, and a very
    large pension then lifts a life to at least 9. `from_column` marks deciles that the member data gave.
    """

    decile: Floats
    matched: Flags
    rated_decile: Ints
    lifestyle: Ints
    size_band: Ints
    ill_health: Flags
    from_column: Flags
    lifted: Flags
    default_decile: int
    size_labels: tuple[str, ...]
    lifestyle_labels: tuple[str, ...] = LIFESTYLE_LABELS
    health_labels: tuple[str, ...] = HEALTH_LABELS

    @property
    def has_deciles(self) -> bool:
        return bool(self.matched.any())


def postcode_settings(scheme: Scheme) -> Postcodes:
    return scheme.job.postcodes or Postcodes()


def profile(scheme: Scheme, pensions: Floats | None = None) -> Profile:
    """Sizes go by the pensions as supplied or, where some of those are at leaving, by the revalued `pensions`."""
    members, settings = scheme.members, postcode_settings(scheme)
    found = _profile(members, settings, scheme.directory)
    if pensions is None or not members.at_leaving.any():
        return found
    return replace(found, **_by_size(found.decile, found.default_decile, pensions, settings))


def _by_size(decile: Floats, default: int, pensions: Floats, settings: Postcodes) -> dict[str, Any]:
    filled, lowest_of_best = np.where(np.isnan(decile), default, decile).astype(np.int32), LIFESTYLE_DECILES[0][0]
    lifted = (pensions >= settings.very_large_from) & (filled < lowest_of_best)
    rated = np.where(lifted, lowest_of_best, filled)
    bands = np.searchsorted(settings.band_limits, pensions, side="right").astype(np.int32)
    return {"rated_decile": rated, "lifestyle": _LIFESTYLE_OF_DECILE[rated], "size_band": bands, "lifted": lifted}


@cached(4)
def _profile(members: Members, settings: Postcodes, directory: Directory | None) -> Profile:
    given, pensions = members.numbers("deprivation_decile"), members.numbers("pension")
    from_column, decile = ~np.isnan(given), given
    if directory is not None:
        found = directory.look_up(postcodes_of(members).keys)
        decile = np.where(from_column | (found == 0), given, found)
    matched = ~np.isnan(decile)
    median = int(np.quantile(decile[matched], 0.5, method="lower")) if matched.any() else _MIDDLE_DECILE
    default = settings.unmatched_decile or median
    return Profile(
        decile=decile,
        matched=matched,
        ill_health=presumed_ill_health(members),
        from_column=from_column,
        default_decile=default,
        size_labels=settings.band_names,
        **_by_size(decile, default, pensions, settings),
    )
