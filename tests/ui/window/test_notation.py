from datetime import date

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from calc.mortality.improvements import Grid
from models.files.tables.writing import item_to_csv
from models.scheme.job import assumption_of
from models.scheme.library import ImportedGrid, ImportedTable
from models.scheme.mortality.notation import write_notation
from models.scheme.mortality.rates import find_table
from ui.forms.schedule_editor import ScheduleDialog


def men(driver):
    return assumption_of(driver.scheme.job.headline, "Men")


def test_notation_fills_the_form_and_the_form_writes_it_back(opened):
    form = opened.go_to("Mortality").form.assumption
    opened.type(form.notation.editors["notation"], "S1PMA_H{-1; 0.95; EW_2019_M_(1_25%)}")
    assert form.form.editors["multiplier"].text() == "95%"
    assert form.model_forms["apci"].editors["year"].text() == "2019"
    assert "long_term_rate" not in form.model_forms["apci"].editors  # the slider has it
    opened.go_to("Mortality").form.sliders["long_term_rate"].moved.emit(0.015)
    opened.settle()
    assert form.notation.editors["notation"].value() == "95% S1PMA_H -1, EW_2019_M [1.5%]"
    assert "long-term rate of 1.5%" in form.words.text()


def test_a_missing_cmi_projection_is_offered_a_stand_in_that_the_user_must_choose(opened):
    form, before = opened.go_to("Mortality").form.assumption, opened.scheme
    QApplication.clipboard().setText("103% S1PMA, CMI_2022 [1.5%]\n")
    form.notation.editors["notation"].selectAll()
    opened.qtbot.keyClick(form.notation.editors["notation"], Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert opened.scheme is before
    assert "not the CMI's" in form.notation.difference.text()
    form.offer.click()
    assert (men(opened).multiplier, men(opened).improvement.name) == (1.03, "EW_2022_M")


def test_age_bands_are_typed_or_pasted(opened):
    editor, liability = opened.go_to("Mortality").form.assumption.rest.editors["bands"], opened.headline()
    opened.type(editor, "85: 120, 75: 110%")
    assert men(opened).bands.points == ((75, 1.1), (85, 1.2))
    assert opened.headline() < liability
    editor.open_grid()
    QApplication.clipboard().setText("Age\tMultiplier\r\n90\t100%\r\n")
    editor.findChild(ScheduleDialog).paste()
    editor.findChild(ScheduleDialog).accept()
    assert men(opened).bands.points == ((90, 1.0),)


def test_all_that_is_missing_is_named_and_the_text_applies_once_it_is_imported(opened, tmp_path):
    page, text = opened.go_to("Mortality"), "103% S3PMA, CMI_2022 [1.25%]"
    box = page.form.assumption.notation
    opened.type(box.editors["notation"], text)
    assert "S3PMA and CMI_2022_M [1.25%] have not been imported" in box.problems["notation"].text()
    table = ImportedTable("Sheet one", "invented", date(2013, 1, 1), find_table("S1PMA").rates)
    grid = ImportedGrid("CMI_2022_M [1.5%]", "invented", Grid(60, 2000, np.full((2, 2), 0.015)))
    for item in (table, grid):
        assert (box.editors["notation"].value(), men(opened).table) == (text, "S1PMA")
        (tmp_path / "in.csv").write_bytes(item_to_csv(item))
        opened.pick_file(tmp_path / "in.csv")
        box.import_button.click()
        opened.settle()
        if item is table:
            next(iter(page.importing.dialog.namers.values())).click()
        opened.settle()
        page.importing.dialog.accept()
        opened.settle()
    assert write_notation(men(opened)) == text
    assert box.remedies.isHidden() and "derived from CMI_2022_M [1.5%]" in page.form.assumption.words.text()
