"""How large a file may be, and the refusal of one that is larger."""

from zipfile import ZipFile

from models.errors import InputError
from models.files.sheets.sheet import Sheet

MOST_ROWS = 2_000_000
MOST_COLUMNS = 500
MOST_CELLS = 50_000_000
MOST_UNPACKED = 4_000_000_000

# A grid is held whole, so past this size at least one cell in a hundred must be in use.
_MOST_SPARSE_CELLS = 5_000_000
# Real workbooks unpack to 5 to 50 times their size.
_MOST_SWELLING = 300
_HARMLESS_UNPACKED = 50_000_000


def check_size(height: int, width: int, cells_elsewhere: int = 0) -> None:
    if height > MOST_ROWS:
        raise InputError(f"it has more than the limit of {MOST_ROWS:,} rows. Remove those not needed, or split it.")
    if width > MOST_COLUMNS:
        raise InputError(f"it has more than the limit of {MOST_COLUMNS} columns. Remove those not needed.")
    if height * width + cells_elsewhere > MOST_CELLS:
        raise InputError(f"it has more than the limit of {MOST_CELLS:,} cells. Remove the columns not needed.")


def is_mostly_empty(cells: int, filled: int) -> bool:
    return cells > max(_MOST_SPARSE_CELLS, 100 * filled)


def stray_cell(sheet: str, row: int, column: int) -> InputError:
    where = f' of sheet "{sheet}"' if sheet else ""
    problem = f"beyond the limit of {MOST_COLUMNS} columns" if column >= MOST_COLUMNS else "far from the other cells"
    return InputError(
        f"there is something in cell {Sheet.cell_name(row, column)}{where}, {problem}. "
        "Delete the rows and columns that aren't needed, and save it again."
    )


def check_unpacked_size(archive: ZipFile) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    packed = sum(part.compress_size for part in archive.infolist())
    limit = min(MOST_UNPACKED, max(_HARMLESS_UNPACKED, _MOST_SWELLING * packed))
    if unpacked > limit:
        raise InputError(
            f"it unpacks to {unpacked // 10**6:,} MB, over the limit of {limit // 10**6:,} MB for a file of its size. "
            "Save the sheet that you need as CSV."
        )
