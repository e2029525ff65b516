"""Reading and checking members: python -m tests.benchmarks.reading [numbers of members]."""

import gc
import sys
import tempfile
import threading
import time
from datetime import date
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import openpyxl
import pandas as pd

from calc.progress import watched
from models.files.members import read_members
from models.files.sheets import read_sheets
from tests.benchmarks.timing import report, seconds

TARGETS = {"csv": 1.0, "xlsx": 3.0}  # for each 100,000 members
SHEET = "xl/worksheets/sheet1.xml"


def invented_members(count):
    random = np.random.default_rng(1)
    born = np.datetime64("1930-01-01") + random.integers(0, 10_000, count)
    retired = born + random.integers(21_000, 23_000, count)
    died = np.where(random.random(count) < 0.2, retired + random.integers(1, 1_000, count), np.datetime64("NaT", "D"))
    return pd.DataFrame(
        {
            "id": np.arange(1, count + 1),
            "sex": random.choice(["M", "F"], count),
            "date_of_birth": born,
            "status": "pensioner",
            "pension": random.lognormal(8, 1, count).round(2),
            "start_date": retired,
            "date_of_death": died,
            "exit_date": np.full(count, np.datetime64("NaT", "D")),
            "section": random.choice(["Staff", "Works"], count),
        }
    )


def write_xlsx(members, path):
    """openpyxl would take minutes over the rows, so it writes only the headings and a date's style."""
    book = openpyxl.Workbook()
    book.active.append(list(members))
    book.create_sheet("Notes")["A1"] = date(2024, 1, 1)
    book.save(template := path.with_suffix(".template"))
    numbers = pd.Series(members.index + 2).astype(str)
    rows = '<row r="' + numbers + '">'
    for letter, (_, column) in zip("ABCDEFGHI", members.items(), strict=True):
        if column.dtype.kind == "M":
            content = ' s="1"><v>' + (column - pd.Timestamp("1899-12-30")).dt.days.astype("Int64").astype(str) + "</v>"
        elif column.dtype.kind in "if":
            content = "><v>" + column.astype(str) + "</v>"
        else:
            content = ' t="inlineStr"><is><t>' + column + "</t></is>"
        rows += (f'<c r="{letter}' + numbers + '"' + content + "</c>").where(column.notna(), "")
    body = ("".join(rows + "</row>") + "</sheetData>").encode()
    with ZipFile(template) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(b"</sheetData>", body if name == SHEET else b"</sheetData>")
            )


def longest_waits(work):
    """The longest that another thread is kept waiting, and that Cancel would be."""
    checkpoints, kept = [time.perf_counter()], []

    def watch():
        with watched(lambda share: checkpoints.append(time.perf_counter())):
            kept.append(work())
        checkpoints.append(time.perf_counter())

    ticks = [time.perf_counter()]
    (thread := threading.Thread(target=watch)).start()
    while thread.is_alive():
        time.sleep(0.002)
        ticks.append(time.perf_counter())
    return np.diff(ticks).max(), np.diff(checkpoints).max()


def measure(path, count):
    what = f"{count:,} members from {path.suffix[1:]}"
    repeats = range(3 if count <= 100_000 else 1)
    report(f"{what}, cells only", [seconds(lambda: read_sheets(path)) for _ in repeats])
    target = TARGETS[path.suffix[1:]] * max(count / 100_000, 1)
    report(f"{what}, read and checked", [seconds(lambda: read_members(path)) for _ in repeats], target)
    for name, work in (("cells only", lambda: read_sheets(path)), ("read and checked", lambda: read_members(path))):
        frozen, deaf = longest_waits(work)
        print(f"  {name}: window held up for {frozen * 1000:.0f} ms at most, Cancel for {deaf * 1000:.0f} ms")


def main():
    gc.disable()  # as in the window
    for count in map(int, sys.argv[1:] or (100_000, 1_000_000)):
        with tempfile.TemporaryDirectory() as folder:
            members = invented_members(count)
            members.to_csv(csv := Path(folder, "members.csv"), index=False, date_format="%d/%m/%Y")
            write_xlsx(members, xlsx := Path(folder, "members.xlsx"))
            del members
            measure(csv, count)
            measure(xlsx, count)


if __name__ == "__main__":
    main()
