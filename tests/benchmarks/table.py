"""The table of records at a million rows. Run it as `python -m tests.benchmarks.table`."""

from dataclasses import replace

import numpy as np
import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from models.demo import demo_scheme
from models.qt.document import Document
from tests.benchmarks.timing import report, seconds
from ui.pages.records import RecordsPage

ROWS = 1_000_000


def large_scheme():
    scheme, random = demo_scheme(), np.random.default_rng(1)
    frame = scheme.members.frame.sample(ROWS, replace=True, random_state=1).set_axis(np.arange(ROWS) + 2)
    ids = pd.array([f"M{number:07}" for number in random.permutation(ROWS)], dtype="str")
    frame = frame.assign(id=ids, pension=(frame["pension"] * random.uniform(1, 3, ROWS)).round(2))
    return replace(scheme, members=replace(scheme.members, frame=frame))


def main():
    application = QApplication([])
    page = RecordsPage(Document(large_scheme()))
    page.document.changed.connect(page.refresh_form)
    page.resize(1200, 650)
    page.show()
    grid, model = page.card.grid, page.card.model

    def drawn(work, *given):
        return seconds(lambda: (work(*given), application.processEvents(), grid.repaint()))

    report("Show the records", [drawn(page.refresh_form)], 1)
    bar, keys = grid.verticalScrollBar(), [column.key for column in model.columns]
    report("Scroll by three rows", [drawn(bar.setValue, 500_000 + 3 * step) for step in range(40)], 0.033)
    report("Jump", [drawn(bar.setValue, step * 24_000) for step in range(40)], 0.05)
    report("Select a column", [drawn(grid.selectColumn, 1)], 0.2)
    report("Select everything", [drawn(grid.selectAll)], 0.2)
    report("Correct a cell", [drawn(page.edit, place, "pension", "100") for place in (5, 6, 7)], 1)
    for key in ("id", "pension", "date_of_birth", "status"):
        report(f"Sort by {key}", [drawn(grid.sortByColumn, keys.index(key), order) for order in Qt.SortOrder], 1.5)
    grid.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
    for text in ("deferred", "M00123", "1950", "1951"):
        report(f'Filter every column for "{text}"', [drawn(model.set_filter, text)], 1.5)


if __name__ == "__main__":
    main()
