import json

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFrame, QTableView

from ui.forms.editors import NotationEditor
from ui.forms.groups_dialog import GroupsDialog
from ui.pages import page_kinds
from ui.pages.records import TablePage
from ui.views.chart_view import ChartCard
from ui.views.table_view import TableCard


def unfolded(driver):
    assumption = driver.go_to("Mortality").form.assumption
    assumption.form.parent().heading.setChecked(True)
    return assumption.form


def test_open_edit_undo_export(opened, example, tmp_path):
    rows = json.loads((example / "expected.json").read_text())["tables"]["liabilities"]
    name = opened.scheme.job.headline.name
    right = next(row["liability"] for row in rows if (row["basis"], row["status"]) == (name, "all"))
    assert opened.headline() == pytest.approx(right, rel=1e-4)
    tile = opened.window.workspace.strip.tiles["liability"].value
    shown = tile.text()

    opened.type(unfolded(opened).editors["multiplier"], "150")
    assert opened.headline() < 0.99 * right
    assert tile.text() != shown

    opened.undo()
    assert opened.headline() == pytest.approx(right, rel=1e-4)
    assert tile.text() == shown

    opened.export(tmp_path / "pack.xlsx", "xlsx")
    numbers = [v for row in load_workbook(tmp_path / "pack.xlsx")["Summary"].values for v in row if type(v) is float]
    assert numbers[0] == pytest.approx(right, rel=1e-4)


@pytest.mark.parametrize(("typed", "words"), [("-5", "out of range"), ("abc", "not a number"), ("", "blank")])
def test_a_wrong_entry_is_explained_beside_its_field(opened, typed, words):
    form, before = unfolded(opened), opened.scheme
    opened.type(form.editors["multiplier"], typed)
    assert words in form.problems["multiplier"].text()
    assert form.problems["multiplier"].isVisible()
    assert opened.scheme is before


def test_percentages_are_typed_as_percentages(opened):
    opened.enter_discount("3.7")
    opened.go_to("Valuation")
    assert opened.scheme.job.headline.discount == 0.037
    assert opened.table("headline_liabilities")["liability"].iloc[-1] == opened.headline()


def test_a_study_that_ends_before_it_starts_is_refused(opened):
    form, before = opened.go_to("Experience").form, opened.scheme
    opened.choose(form.editors["end"], before.job.study.start.replace(year=1990))
    assert "before it starts" in form.problems["end"].text()
    assert opened.scheme is before


def test_the_undo_key_in_a_field_undoes_its_typing_first_and_then_the_last_edit(opened, qtbot):
    opened.window.activateWindow()
    qtbot.waitUntil(opened.window.isActiveWindow)
    before, multiplier = opened.scheme, unfolded(opened).editors["multiplier"]
    opened.type(multiplier, "150")
    edited, text = opened.scheme, opened.window.workspace.page.findChildren(NotationEditor)[0]
    written = text.toPlainText()
    text.setFocus()
    qtbot.keyClicks(text, "x")
    qtbot.keySequence(text, QKeySequence.StandardKey.Undo)
    assert text.toPlainText() == written
    assert opened.scheme is edited

    multiplier.setFocus()
    qtbot.keySequence(multiplier, QKeySequence.StandardKey.Undo)
    assert opened.scheme is before


def test_scrolling_over_a_field_changes_nothing(opened):
    form, before = unfolded(opened), opened.scheme
    turn = (QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    for editor in form.editors.values():
        QApplication.sendEvent(editor, QWheelEvent(QPointF(5, 5), QPointF(5, 5), *turn, Qt.ScrollPhase(0), False))
    assert opened.scheme is before


def test_the_groups_dialog_splits_a_group_in_one_step(opened):
    page, before, liability = opened.go_to("Mortality"), opened.scheme, opened.headline()
    page.bar.edit_groups()
    dialog = page.findChild(GroupsDialog)
    dialog.add_group()
    dialog.name.clear()
    opened.qtbot.keyClicks(dialog.name, dialog.drafts[-1].name)
    assert not dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).isEnabled()
    opened.qtbot.keyClicks(dialog.name, " again")
    dialog.accept()
    opened.settle()
    job = opened.scheme.job
    assert len(job.groups_of(job.headline)) == len(before.job.groups_of(before.job.headline)) + 1
    assert opened.headline() == pytest.approx(liability, rel=1e-12)
    opened.undo()
    assert opened.scheme == before


def test_the_records_sort_filter_and_copy_as_numbers(opened):
    card, frame = opened.go_to("Members", "Records").card, opened.scheme.members.frame
    keys = [column.key for column in card.model.columns]
    card.grid.sortByColumn(keys.index("pension"), Qt.SortOrder.DescendingOrder)
    card.grid.setCurrentIndex(card.model.index(0, keys.index("pension")))
    card.grid.copy()
    assert float(QApplication.clipboard().text()) == frame["pension"].max()
    card.model.set_filter("deferred", keys.index("status"))
    assert card.model.rowCount() == (frame["status"] == "deferred").sum()


def test_every_page_of_the_demo_shows_results_or_what_it_needs_and_has_its_page_of_the_manual(driver):
    driver.open_demo()
    for kind in page_kinds():
        page = driver.go_to(kind.title, kind.tab)
        assert page.is_current, page.problem.text()
        if isinstance(page, TablePage):
            assert page.card.isVisible() and page.card.model.columns, kind
        else:
            cards = [card for card in page.findChildren(QFrame) if isinstance(card, ChartCard | TableCard)]
            grids = [grid for grid in page.findChildren(QTableView) if grid.isVisible() and grid.model().rowCount()]
            assert cards or grids or any(key.startswith(("muted", "warning")) for key in page.view.cards), kind
        driver.window.show_manual()
        heading = page.manual.partition("#")[2]
        assert not heading or driver.window.manual.text.textCursor().block().text() == heading
