"""The grid of groups, the sliders and the chart of both bases."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from calc.mortality.improvements import Grid
from models.qt.group_grid import KEYS
from models.scheme.job import assumption_of
from models.scheme.library import ImportedGrid, Library
from models.scheme.mortality.notation import write_notation
from ui.importing.member_dialog import ImportDialog

LEFT = Qt.MouseButton.LeftButton


def cell(page, group, key):
    grid = page.groups.grid
    return grid.index([row.name for row in grid.rows].index(group), KEYS.index(key))


def written(driver, group):
    return write_notation(assumption_of(driver.scheme.job.headline, group))


def type_in(driver, view, text):
    driver.qtbot.keyClick(view, Qt.Key.Key_Return)
    editor = view.indexWidget(view.currentIndex())
    driver.qtbot.keyClicks(editor, text)
    driver.qtbot.keyClick(editor, Qt.Key.Key_Return)
    driver.settle()


def paste(driver, view, at, text):
    view.setCurrentIndex(at)
    QApplication.clipboard().setText(text)
    driver.qtbot.keySequence(view, QKeySequence.StandardKey.Paste)
    driver.settle()


def heights(page, key):
    return page.chart.chart.data.frame[key].to_numpy()


@pytest.fixture
def imported(driver, example):
    driver.window.resize(1280, 672)
    driver.open(example.parent / "messy" / "admin-extract.xlsx")
    driver.window.findChild(ImportDialog).ok.click()
    driver.settle()
    return driver


def test_a_newcomer_sees_two_bases_whole_within_eight_clicks(imported, qtbot):
    clicks = []

    def click(widget, at):
        assert widget.isEnabled() and widget.visibleRegion().contains(at)
        clicks.append(widget)
        qtbot.mouseClick(widget, LEFT, pos=at)
        imported.settle()

    pages = imported.window.workspace.sidebar.pages
    (item,) = pages.findItems("Mortality", Qt.MatchFlag.MatchExactly)
    click(pages.viewport(), pages.visualItemRect(item).center())
    page = imported.window.workspace.page
    click(page.bar.new_basis, page.bar.new_basis.rect().center())
    slider = page.form.sliders["multiplier"]
    click(slider, QPoint(3, slider.height() // 2))

    assert len(clicks) <= 8
    assert imported.window.workspace.view.verticalScrollBar().maximum() == 0
    assert (heights(page, "new") > heights(page, "old")).all()
    for part in (page.bar, page.groups.viewport(), page.chart.plot.viewport(), *page.form.sliders.values()):
        assert part.visibleRegion().boundingRect() == part.rect()
    assert (imported.window.width(), imported.window.height()) == (1280, 672)


def test_cells_are_typed_and_pasted_and_a_bad_block_changes_nothing(imported):
    page = imported.go_to("Mortality")
    page.bar.add_last.click()
    imported.settle()
    view, start, liability = page.groups, imported.scheme, imported.headline()

    view.setCurrentIndex(cell(page, "Men", "multiplier"))
    type_in(imported, view, "90")
    assert view.grid.lines(0, "multiplier") == ("90%", "was 100%")
    assert view.grid.effects == pytest.approx({"Men": imported.headline() - liability, "Women": 0})
    imported.undo()

    view.setCurrentIndex(cell(page, "Men", "improvement"))
    view.selectionModel().select(cell(page, "Women", "improvement"), QItemSelectionModel.SelectionFlag.Select)
    type_in(imported, view, "EW_2019_M")
    assert written(imported, "Women") == "100% S1PFA, EW_2019_F [1.25%]"
    imported.undo()
    assert imported.scheme == start

    for bad in ("lots", "0.98"):
        paste(imported, view, cell(page, "Men", "table"), f"S1PMA_L\t95%\r\nS1PFA\t{bad}\r\n")
        assert imported.scheme == start
        assert "Row 2, column 2 of the block (Women, multiplier)" in page.refusal.text()
    block = "s1pma_l\t95%\t-1\tEW_2021\t1.5%\r\nS1PFA\t103\t0\tFlat\t1%\r\n"
    paste(imported, view, cell(page, "Men", "table"), block)
    assert written(imported, "Men") == "95% S1PMA_L -1, EW_2021_M [1.5%]"
    assert written(imported, "Women") == "103% S1PFA, flat 1%"
    pasted = imported.scheme
    view.selectAll()
    view.copy()
    imported.undo()
    assert imported.scheme == start
    paste(imported, view, cell(page, "Men", "group"), QApplication.clipboard().text())
    assert imported.scheme == pasted

    view.setCurrentIndex(cell(page, "Men", "rating"))
    type_in(imported, view, "old")
    assert imported.scheme == pasted and view.grid.lines(0, "rating")[0] == "old"
    assert "Men, rating" in page.refusal.text() and not page.import_button.isVisible()
    paste(imported, view, cell(page, "Men", "table"), "S3PMA")
    assert imported.scheme == pasted and page.import_button.isVisible()


def test_a_drag_moves_the_chart_and_the_linked_groups_and_is_one_step(imported):
    page, start, liability = imported.go_to("Mortality"), imported.scheme, imported.headline()
    page.groups.choose("Men")
    imported.settle()
    slider, axes, before = page.form.sliders["long_term_rate"], page.chart.plot.viewRange(), heights(page, "new")
    slider.setSliderDown(True)
    for steps in (30, 35, 40):
        slider.setValue(steps)
        assert heights(page, "new")[-1] > before[-1] and page.chart.plot.viewRange() == axes
        before = heights(page, "new")
    imported.settle()
    assert imported.headline() > liability and written(imported, "Women") == "100% S1PFA, flat 2%"
    assert cell(page, "Women", "long_term_rate").data() == "2%" and not page.groups.grid.stale
    assert page.form.assumption.notation.editors["notation"].value() == "100% S1PMA, flat 2%"
    slider.setSliderDown(False)
    imported.settle()
    assert page.chart.plot.viewRange()[1][1] > before.max()
    imported.undo()
    assert imported.scheme == start

    page.form.link.box.click()
    slider.setValue(20)
    assert [written(imported, group)[-5:] for group in ("Men", "Women")] == ["at 1%", "1.25%"]
    page.form.link.box.click()
    assert written(imported, "Women").endswith("flat 1%")


@pytest.mark.parametrize("key, good", [("multiplier", "90%\n95%\n"), ("table", "S1PMA\t90%\nS1PFA\t95%\n")])
def test_a_block_pasted_into_an_open_cell_goes_to_the_grid(imported, qtbot, key, good):
    page, start = imported.go_to("Mortality"), imported.scheme
    view = page.groups
    for block in (good.replace("95%", "lots"), good):
        assert imported.scheme == start
        view.setCurrentIndex(cell(page, "Men", key))
        qtbot.keyClick(view, Qt.Key.Key_Return)
        QApplication.clipboard().setText(block)
        qtbot.keySequence(view.indexWidget(view.currentIndex()), QKeySequence.StandardKey.Paste)
        imported.settle()
        assert ("Women, multiplier" in page.refusal.text()) == (block != good)
    assert [written(imported, group)[:3] for group in ("Men", "Women")] == ["90%", "95%"]


def test_a_cell_takes_its_table_once_that_is_imported(imported, tmp_path):
    page = imported.go_to("Mortality")
    page.groups.setCurrentIndex(cell(page, "Men", "table"))
    type_in(imported, page.groups, "S3PMA")
    rates = "".join(f"{age},{min(1, 0.0001 * 1.1 ** (age - 20))}\n" for age in range(20, 121))
    (tmp_path / "in.csv").write_text(f"Age,S3PMA\n{rates}")
    imported.pick_file(tmp_path / "in.csv")
    page.import_button.click()
    imported.settle()
    page.importing.dialog.import_button.click()
    imported.settle()
    imported.settle()
    assert written(imported, "Men") == "100% S3PMA, flat 1.25%"
    assert not page.refusal.isVisible() and not page.import_button.isVisible()


def test_last_times_basis_is_said_to_be_a_copy_and_effects_stay_current(imported):
    page = imported.go_to("Mortality")
    page.bar.add_last.click()
    imported.settle()
    assert page.bar.copy_note.isVisible() and "dated 31 December 2022" in page.bar.copy_note.text()
    assert page.form.band_words.text() == "Shaded: experience supports 15% to 145%."
    imported.go_to("Overview")
    imported.go_to("Mortality")
    assert not page.groups.grid.stale
    imported.undo()
    assert not page.bar.copy_note.isVisible()


def test_the_axes_stay_for_a_small_edit_and_follow_a_large_one(imported):
    page = imported.go_to("Mortality")
    plot, slider = page.chart.plot, page.form.sliders["multiplier"]

    def after_sliding_to(multiplier):
        slider.moved.emit(multiplier)
        imported.settle()
        drawn = next(item for item in plot.getPlotItem().items if hasattr(item, "yData")).yData
        assert drawn == pytest.approx(page.chart.chart.data.frame["new"])
        bottom, top = plot.viewRange()[1]
        assert bottom < drawn.min() and drawn.max() < top
        return bottom, top

    at_first = after_sliding_to(1.0)
    assert after_sliding_to(0.99) == at_first
    assert after_sliding_to(0.5)[1] > at_first[1] + 3


def test_an_edit_repaints_the_cells_that_it_changes_and_no_others(imported):
    page, changed = imported.go_to("Mortality"), set()
    page.groups.choose("Men")
    page.groups.grid.dataChanged.connect(lambda first, _: changed.add((first.row(), KEYS[first.column()])))
    page.form.sliders["multiplier"].moved.emit(0.9)
    imported.settle()
    men = cell(page, "Men", "multiplier").row()
    assert {(men, "multiplier"), (men, "now"), (men, "later")} <= changed
    assert {key for _, key in changed} <= {"multiplier", "now", "later", "effect"}


def test_a_note_does_not_move_the_sliders(imported):
    page = imported.go_to("Mortality")
    slider = page.form.sliders["long_term_rate"]
    before = slider.mapTo(page, QPoint())
    page.view.show()
    imported.settle()
    assert slider.mapTo(page, QPoint()) == before


def test_the_other_sexs_missing_projection_can_be_imported_on_the_spot(imported, monkeypatch):
    page, asked = imported.go_to("Mortality"), []
    men = ImportedGrid("CMI_2022_M [1.5%]", "ours", Grid(20, 2000, np.full((90, 60), 0.015)))
    imported.window.document.apply("Import", replace(imported.scheme, library=Library((men,))))
    page.groups.choose("Men")
    imported.type(page.form.assumption.notation.editors["notation"], "S1PMA, CMI_2022_M [1.5%]")
    monkeypatch.setattr(page, "import_missing", asked.extend)
    assert page.form.link.import_button.isVisible()
    page.form.link.import_button.click()
    assert [each.name for each in asked] == ["CMI_2022_F [1.5%]"]
