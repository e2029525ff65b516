from PySide6.QtWidgets import QInputDialog

from models.files import user_library
from models.scheme import edits
from models.scheme.library import ImportedTable
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.rating_model import RatingModel


def test_fits_are_saved_to_the_library_and_a_table_is_used_in_a_basis(driver, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Our own", True))
    driver.open_demo()
    page = driver.go_to("Experience", "GLM")
    driver.choose(page.form.editors["one_table_per_sex"], True)
    page.save_button.click()
    assert user_library.load().find(RatingModel, "Our own")

    driver.go_to("Experience", "Survival model").save_button.click()
    saved, basis = user_library.load().find(ImportedTable, "Our own"), driver.scheme.job.headline
    group = driver.scheme.job.groups_of(basis)[0].name
    changed = edits.set_assumption(driver.scheme, basis.name, group, Assumption.read({"table": "Our own"}))
    assert [item.source for item in changed.imports_used().items] == [saved.source]
