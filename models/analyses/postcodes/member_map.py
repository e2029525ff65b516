"""Where do the members live? By district for the actuary, and by the wider postcode area for trustees."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from calc.arrays import Floats
from calc.caching import constant
from models import formats
from models.analyses import Analysis
from models.analyses.postcodes.shares import lives_and_pensions, pensions_by_class
from models.result import Block, Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.postcodes import Postcodes, postcodes_of
from models.scheme.scheme import Scheme
from resources import FOLDER

_AREAS_LISTED = 8
_CREDIT = (
    "Contains Ordnance Survey data © Crown copyright and database right 2025. Contains Royal Mail data © Royal Mail"
    " copyright and database right 2025. Contains National Statistics data © Crown copyright and database right 2025."
)
_LIVES = Column("lives", "Members", formats.COUNT)
_PENSION = Column("pension", "Pensions", formats.POUNDS, "a year", lives="lives")


def member_map(scheme: Scheme) -> Result:
    title, centroids = "Where members live", _centroids()
    # The last place is for those who can't be placed.
    which, keys = pd.factorize(postcodes_of(scheme.members).keys, size_hint=1_000)
    places = pd.Index(centroids["place"]).get_indexer(pd.Index(Postcodes(keys, keys == 0).districts))[which]
    lives, pensions = lives_and_pensions(scheme, places % (len(centroids) + 1), len(centroids) + 1)
    if not lives[:-1].any():
        return Result(
            title, notes=(Note("A map needs members with full postcodes in Great Britain.", True, Shown.SCREEN),)
        )
    districts = centroids.assign(lives=lives[:-1], pension=pensions[:-1])
    area_of = districts["place"].str.extract(r"(\D+)", expand=False)
    areas = districts.groupby(area_of).agg({"longitude": "mean", "latitude": "mean", "lives": "sum", "pension": "sum"})
    rows = np.append(areas.index.get_indexer(pd.Index(area_of)), len(areas))[places]
    areas = areas.reset_index()
    largest = areas[areas["lives"] > 0].sort_values("lives", ascending=False, kind="stable").head(_AREAS_LISTED)
    if lives[-1]:  # or the scheme's total would give their pensions away
        unplaced = {"place": "Not placed", "lives": lives[-1], "pension": pensions[-1]}
        areas = pd.concat([areas, pd.DataFrame([unplaced])], ignore_index=True)
    columns = (Column("place", "Postcode area"), _LIVES, Column("share", "Share of lives", formats.PERCENT))
    listed = {"place": largest["place"].to_numpy(), "lives": largest["lives"].to_numpy()}
    listed["share"] = listed["lives"] / lives.sum()
    blocks: tuple[Block, ...] = (
        *_maps(districts, "district", Shown.SCREEN),
        Table.of("postcode_areas", "Postcode areas with the most members", columns, listed),
        *_maps(areas, "area", Shown.WORKBOOK, lambda: pensions_by_class(scheme, rows, np.arange(len(areas)))),
    )
    missing = f"Not on the map: {formats.counted(int(lives[-1]), 'member')} with no known district in Great Britain."
    notes = [Note(missing, shown=Shown.TO_READERS)] if lives[-1] else []
    return Result(title, blocks, notes=(*notes, Note(_CREDIT, shown=Shown.TO_READERS)))


def _maps(
    places: pd.DataFrame, kind: str, shown: Shown, behind: Callable[[], list[Floats]] | None = None
) -> list[Chart]:
    # With a total, so that a withheld amount can't be worked out by subtraction.
    total = {"longitude": np.nan, "latitude": np.nan, "place": "All", **places[["lives", "pension"]].sum()}
    frame = pd.concat([places, pd.DataFrame([total])], ignore_index=True)
    columns = (
        Column("longitude", "Longitude", formats.TWO_PLACES),
        Column("latitude", "Latitude", formats.TWO_PLACES),
        Column("place", f"Postcode {kind}"),
        _LIVES,
    )
    return [
        Chart(
            Table(
                f"map_{size.key}_by_{kind}",
                f"{size.label} by postcode {kind}",
                (*columns, *more),
                frame,
                total_rows=1,
                behind=behind,
            ),
            size.label,
            (Series(size.key, Mark.POINTS, colour),),
            Layout.MAP,
            shown=shown,
        )
        for colour, size, more in ((0, _LIVES, ()), (1, _PENSION, (_PENSION,)))
    ]


@constant
def _centroids() -> pd.DataFrame:
    return pd.read_csv(FOLDER / "district_centroids.csv").rename(columns={"district": "place"})


ANALYSIS = Analysis(member_map, order=35, page="Postcodes", tab="Map", rests_on_bases=False)
