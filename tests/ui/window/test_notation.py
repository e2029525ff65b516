from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from models.scheme.job import assumption_of
from ui.forms.schedule_editor import ScheduleDialog


def men(driver):
    return assumption_of(driver.scheme.job.headline, "Men")


def test_notation_fills_the_form_and_the_form_writes_it_back(opened):
    form = opened.go_to("Mortality").form.assumption
    opened.type(form.notation.editors["notation"], "S1PMA_H{-1; 0.95; EW_2019_M_(1_25%)}")
    assert form.form.editors["multiplier"].text() == "95%"
    assert form.model_forms["apci"].editors["year"].text() == "2019"
    opened.type(form.model_forms["apci"].editors["long_term_rate"], "1.5")
    assert form.notation.editors["notation"].value() == "95% S1PMA_H -1, EW_2019_M [1.5%]"
    assert "long-term rate of 1.5%" in form.words.text()


def test_a_missing_cmi_projection_is_offered_a_stand_in_that_the_user_must_choose(opened):
    form, before = opened.go_to("Mortality").form.assumption, opened.scheme
    QApplication.clipboard().setText("103% S1PMA, CMI_2022 [1.5%]\n")
    form.notation.editors["notation"].selectAll()
    opened.qtbot.keyClick(form.notation.editors["notation"], Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert opened.scheme is before
    assert "not the CMI's" in form.notation.problems["notation"].text()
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
