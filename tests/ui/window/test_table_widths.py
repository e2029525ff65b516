"""A table cuts no figure short, and long text wraps where it would need sideways scrolling."""

import numpy as np

from models import formats
from models.result import Column, Table
from ui.views.table_view import TableCard


def grid_of(qtbot, columns, data):
    card = TableCard()
    qtbot.addWidget(card)
    card.set_block(Table.of("example", "Example", columns, data))
    card.resize(500, 600)
    card.show()
    return card, card.grid


def test_a_long_rule_wraps_and_its_height_follows_a_sort(qtbot):
    rules = {"name": ["B", "A"], "rule": ["Rises with prices, within limits. " * 6, "Level"]}
    _card, grid = grid_of(qtbot, [Column("name", "Benefit"), Column("rule", "Rule")], rules)
    assert grid.horizontalHeader().length() <= grid.viewport().width()
    assert grid.rowHeight(0) > 2 * grid.fontMetrics().height() > grid.rowHeight(1)
    assert grid.verticalHeader().length() <= grid.viewport().height()
    grid.horizontalHeader().setSortIndicator(0, grid.horizontalHeader().sortIndicatorOrder())
    assert grid.rowHeight(1) > grid.rowHeight(0)


def test_the_largest_figure_fits_wherever_it_is(qtbot):
    amounts = np.where(np.arange(1000) == 501, 123_456_789_012.0, 1.0)
    keys = "abcdefghijkl"
    _card, grid = grid_of(qtbot, [Column(key, key, formats.POUNDS) for key in keys], dict.fromkeys(keys, amounts))
    assert grid.columnWidth(0) > grid.fontMetrics().horizontalAdvance(grid.source.text(501, 0))
