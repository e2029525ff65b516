from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from models.formats import pounds_for


def test_a_click_adopts_a_cell_in_one_step_that_can_be_undone(opened):
    opened.window.document.apply("Ask", opened.scheme.changed(what_if={"scales": [1], "long_term_rates": [0.02]}))
    page = opened.go_to("Mortality", "What if")
    opened.type(page.forms["scales"].editors["scales"], "90, 100")
    before, last = opened.scheme, page.map.columnCount() - 1
    assert "Current" in page.map.item(1, 0).text()
    page.map.copy()
    promised = float(QApplication.clipboard().text().splitlines()[1].split("\t")[-1])
    assert page.map.item(0, last).text().startswith(pounds_for(promised / 10).show(promised))
    place = page.map.visualItemRect(page.map.item(0, last)).center()
    for _ in range(2):  # the second falls on stale figures
        opened.qtbot.mouseClick(page.map.viewport(), Qt.MouseButton.LeftButton, pos=place)
    opened.settle()
    assert opened.headline() == promised
    assert "Current" in page.map.item(1, page.map.columnCount() - 1).text()
    opened.undo()
    assert opened.scheme is before
