"""A list of deaths or exits may give only an id. The sex and date of birth then come from the members we have."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from models.files.members import survey
from models.files.sheets import Sheet, cell_text, column_letter
from models.scheme.ids import has_ids, places_among
from models.scheme.members import Members
from models.scheme.sections.reading import Reading

NEEDED = ("sex", "date_of_birth")
# Shown as the value at fault when the row is rejected.
UNKNOWN = "(this id is in no earlier file)"


def completed(
    sheets: Sequence[Sheet], known: Members, columns: Mapping[str, str], reading: Reading
) -> tuple[Sheet, ...]:
    """`sheets`, with a column for each needed field that they lack."""
    found = survey(sheets, columns=columns, reading=reading)
    letters = {column.field: column.letter for column in found.columns}
    lacking = [field for field in NEEDED if field not in letters]
    used = [place for place, sheet in enumerate(found.sheets) if sheet.used]
    if not lacking or "id" not in letters or len(used) != 1 or not has_ids(known):
        return tuple(sheets)
    sheet, header = sheets[used[0]], (found.sheets[used[0]].header_row or 1) - 1
    id_column = next(place for place in range(sheet.width) if column_letter(place) == letters["id"])
    ids = pd.Series(sheet.column(id_column)).map(cell_text).astype("str")
    places, is_record = places_among(ids, known.frame["id"]), (ids != "").to_numpy() & (ids.index > header)
    added = np.full((sheet.height, len(lacking)), "", dtype=object)
    for place, field in enumerate(lacking):
        values = known.frame[field].astype("str").to_numpy(dtype=object)
        added[is_record, place] = np.append(values, UNKNOWN)[places[is_record]]
        added[header, place] = field
    # Straight after the headings, so that the columns keep their letters and a row with too many cells still has.
    width = sheet.width if sheet.row_widths is None else int(sheet.row_widths[header])
    widths = None if sheet.row_widths is None else sheet.row_widths + len(lacking)
    whole = replace(sheet, cells=np.hstack([sheet.cells[:, :width], added, sheet.cells[:, width:]]), row_widths=widths)
    return tuple(whole if each is sheet else each for each in sheets)
