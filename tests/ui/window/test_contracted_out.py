from pathlib import Path

from PySide6.QtWidgets import QLabel, QMessageBox

from ui.forms.set_up_dialog import SetUpDialog
from ui.shell.lock import freeze

UK = Path(__file__).parents[2] / "data" / "uk-scheme"


def test_the_usual_tranches_are_set_up_and_edited(driver):
    driver.open(UK / "valuation.toml")
    page, before = driver.go_to("Benefits"), driver.scheme
    driver.answer(QMessageBox.StandardButton.Cancel)
    page.set_up.click()
    assert driver.scheme is before and "Replace the 4 tranches" in driver.asked[0]
    driver.answer(QMessageBox.StandardButton.Yes)
    page.set_up.click()
    dialog = page.findChild(SetUpDialog)
    assert len(page.benefits.tranches) == 6
    assert "statutory minimum" in " ".join(each.text() for each in dialog.findChildren(QLabel))
    dialog.reject()
    driver.undo()
    assert driver.scheme is before

    page.tranches.names.setCurrentRow(2)
    increase, revaluation = (page.tranches.rules[key].form.editors for key in ("increase", "revaluation"))
    assert increase["index"].findText("Statutory Orders") < 0 < revaluation["index"].findText("Statutory Orders")
    driver.choose(page.tranches.form.editors["accrues"], True)
    assert page.benefits.tranches[2].accrues
    driver.choose(revaluation["index"], "gmp-fixed")
    assert page.benefits.tranches[2].revaluation.is_gmp and not revaluation["cap"].isEnabled()
    month = page.options.editors["increase_month"]
    month.setCurrentIndex(month.findText("January"))
    assert page.benefits.increase_month == 1
    freeze(page)
    assert not page.tranches._remove.isEnabled()

    tables = driver.go_to("Benefits", "Statutory tables")
    driver.choose(tables.form.editors["section_148"], tables.form.values.setting("section_148").read({2027: 0.04}))
    assert driver.table("statutory_yearly").iloc[0].dropna().tolist() == [2027, 0.04, "Section 148"]
