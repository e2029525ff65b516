from datetime import date

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox

from models.files import user_library
from models.files.tables.writing import item_to_csv
from models.scheme.library import ImportedTable, Population
from tests.models.files.tables.test_carrying import GRID, POPULATION, TABLE


@pytest.fixture
def page(opened):
    return opened.go_to("Library")


def paste(driver, page, text):
    QGuiApplication.clipboard().setText(text)
    page.files.paste()
    driver.settle()
    return page.files.dialog


def press(driver, button):
    button.click()
    driver.settle()


def names(library):
    return sorted(item.name for item in library.items)


def test_pasted_tables_are_asked_about_then_imported_together(opened, page):
    lines = (f"{age}\t{5 * 1.1 ** (age - 60):.3f}\t{4 * 1.1 ** (age - 60):.3f}" for age in range(60, 101))
    dialog = paste(opened, page, "\n".join(["Age\tOurs\tS3PFA", *lines]))
    assert "per thousand" in dialog.form.problems["scale"].text()
    assert not dialog.import_button.isEnabled()
    opened.choose(dialog.form.editors["scale"], "per thousand")
    assert "date" in dialog.form.problems["base_date"].text()
    opened.type(dialog.form.editors["base_date"], "1/7/2020")
    press(opened, dialog.form.editors["extend"])
    dialog.copy_answers()
    press(opened, dialog.import_button)

    assert names(user_library.load()) == names(opened.scheme.library) == ["Ours", "S3PFA"]
    ours, licensed = (opened.scheme.library.find(ImportedTable, name) for name in ("Ours", "S3PFA"))
    assert (ours.base_date, licensed.base_date) == (date(2020, 7, 1), date(2013, 1, 1))
    assert (licensed.rates.rates[0], licensed.rates.last_age) == (0.004, 120)
    opened.choose(page.chooser.editors["against"], "S3PFA (Base table)")
    assert page.view.cards["chart library_ratio"].chart.data.frame["y0"][0] == pytest.approx(1.25)
    opened.undo()
    assert names(opened.scheme.library) == []
    press(opened, page.buttons["use"])
    assert names(opened.scheme.library) == ["Ours"]


def test_a_grid_is_imported_exported_and_removed(opened, page, tmp_path):
    (tmp_path / "in.csv").write_bytes(item_to_csv(GRID))
    opened.pick_file(tmp_path / "in.csv")
    page.files.choose_file()
    opened.settle()
    press(opened, page.files.dialog.import_button)
    opened.pick_file(tmp_path / "out.csv")
    press(opened, page.buttons["export"])
    assert (tmp_path / "out.csv").read_bytes() == item_to_csv(GRID)
    opened.answer(QMessageBox.StandardButton.Yes)
    press(opened, page.buttons["remove"])
    assert names(user_library.load()) == names(opened.scheme.library) == []


def test_other_figures_are_not_replaced_unasked(opened, page):
    user_library.add(TABLE)
    opened.answer(QMessageBox.StandardButton.No)
    press(opened, paste(opened, page, "Age\tS3PMA\n60\t0.1\n61\t0.2\n62\t1").import_button)
    assert "already have other figures under S3PMA" in opened.asked[0]
    assert user_library.load().items[0].rates.last_age == 120


def test_a_population_is_imported(opened, page, tmp_path, monkeypatch):
    (tmp_path / "town.csv").write_bytes(item_to_csv(POPULATION))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tmp_path / "town.csv")], ""))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Town", True))
    page.files.choose_population()
    opened.settle()
    assert (opened.scheme.library.find(Population, "Town").deaths == POPULATION.deaths).all()
    assert "chart library_q" in page.view.cards


def test_a_member_file_and_new_members_keep_the_library(driver, example):
    user_library.add(TABLE)
    driver.open(example / "members.csv")
    driver.window.controllers.importing.replace_members(example / "members.csv")
    driver.settle()
    assert names(driver.scheme.library) == ["S3PMA"]
