"""The bases side by side."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from models.qt.document import Document
from models.scheme.basis import Basis
from models.scheme.spouses import Married
from tests.models.analyses.benefits.making import aged, scheme_of
from ui.forms.schedule_editor import ScheduleDialog
from ui.pages.financial import FinancialPage


@pytest.fixture
def page(qtbot):
    page = FinancialPage(document := Document(scheme_of([aged(70)], discount=0.04)))
    qtbot.addWidget(page)
    document.changed.connect(page.mark_stale)
    document.changed.connect(page.refresh_form)
    page.refresh_form()
    page.show()
    return page


def type_in(qtbot, page, key, text):
    page.show_field(key)
    qtbot.keyClick(page.grid, Qt.Key.Key_F2)
    editor = page.grid.indexWidget(page.grid.currentIndex())
    assert isinstance(editor, QLineEdit)
    qtbot.keyClicks(editor, text)
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.wait(1)


def paste(qtbot, page, key, text):
    page.show_field(key)
    QApplication.clipboard().setText(text)
    qtbot.keyClick(page.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_every_setting_has_one_row_and_pastes_back_as_it_was_copied(page):
    model, before = page.model, page.document.scheme
    keys = [field.place[-1] for row in range(model.rowCount()) if (field := model.field(row))]
    assert sorted(keys) == sorted([*dict(Basis.declared()), *dict(Married.declared())])
    model.paste(model.as_text(range(model.rowCount()), range(1)), 0, 0)
    assert not model.problem and page.document.scheme == before


def test_a_wrong_entry_stays_and_is_explained_and_a_right_one_can_be_undone(qtbot, page):
    before = page.document.scheme
    type_in(qtbot, page, "discount", "45")
    assert page.grid.currentIndex().data() == "45" and "out of range" in page.refusal.text()
    assert page.document.scheme is before
    type_in(qtbot, page, "discount", "4.5")
    assert page.document.scheme.job.headline.discount == 0.045 and not page.refusal.isVisible()
    page.document.history.undo()
    assert page.grid.currentIndex().data() == "4%"


def test_a_block_pastes_in_one_step_or_not_at_all(qtbot, page):
    page.copy()
    before = page.document.scheme
    for block, words in (
        ("5%\t6%\r\n2%\tx\r\n", f'Pension increases, on the basis "{before.job.comparison.name}"'),
        ("0.05", "could mean 0.05% or 5%"),
        ("5%\t5%\t5%", "past the edge"),
    ):
        paste(qtbot, page, "discount", block)
        assert words in page.refusal.text() and page.document.scheme is before
    paste(qtbot, page, "discount", "5%\t6\r\n2%\t3%\r\n")
    job = page.document.scheme.job
    assert [(each.discount, each.increase) for each in (job.headline, job.comparison)] == [(0.05, 0.02), (0.06, 0.03)]
    page.document.history.undo()
    assert page.document.scheme is before


def test_the_discount_rate_is_grey_under_a_curve_and_leads_to_it(qtbot, page):
    page.show_field("yield_curve")
    qtbot.keyClick(page.grid, Qt.Key.Key_F2)
    dialog = page.findChild(ScheduleDialog)
    QApplication.clipboard().setText("1\t3%\n20\t4%")
    dialog.paste()
    dialog.accept()
    page.calculate()
    qtbot.waitUntil(lambda: page.is_current)
    assert "Headline\nLiability £" in page.model.headerData(0, Qt.Orientation.Horizontal)
    page.show_field("discount")
    assert "because the yield curve replaces it" in page.note.text()
    page.link.click()
    assert page.grid.currentIndex().data() == "2 points"


def test_bases_are_added_renamed_and_deleted(qtbot, page):
    first = page.basis().name
    next(action for action in page.add.menu().actions() if action.text() == "Solvency").trigger()
    assert [basis.name for basis in page.model.bases] == [first, "Solvency"]
    assert page.basis().name == "Solvency"
    page.make_headline.click()
    type_in(qtbot, page, "name", first)
    assert "already in use" in page.refusal.text()
    type_in(qtbot, page, "name", "Buy-out")
    assert page.document.scheme.job.headline.name == "Buy-out"
    page.delete.click()
    assert [basis.name for basis in page.model.bases] == [first] and not page.delete.isEnabled()


def test_history_is_folded_away_but_can_be_edited_and_a_role_overruled(qtbot, page):
    scheme = page.document.scheme
    bases = [scheme.job.headline.changed(name=str(year), date=f"{year}-01-01") for year in (2020, 2023, 2026)]
    page.document.apply("Add", scheme.changed(bases=bases))

    def heads():
        places = range(page.model.columnCount())
        return [": ".join(page.model.headerData(at, Qt.Orientation.Horizontal).split("\n")[:2]) for at in places]

    assert heads() == ["2026: Technical provisions", "2023: Last time's"]
    page.history.click()
    assert heads()[2:] == ["2020: History"]
    page.history.click()
    page.show_field("discount", "2020")
    assert page.history.isChecked()
    page.set_role.click()
    box = page.grid.indexWidget(page.grid.currentIndex())
    box.setCurrentText("Last time's")
    box.activated.emit(box.currentIndex())
    assert heads() == ["2026: Technical provisions", "2020: Last time's", "2023: History"]
    assert page.basis().name == "2020"
    page.model.setData(page.model.index_of("role", "2023"), "Last time's")
    assert '"2023" and not to "2020"' in page.about_roles.text()


def test_a_block_pasted_into_an_open_cell_goes_to_the_grid(qtbot, page):
    page.copy()
    page.show_field("discount")
    qtbot.keyClick(page.grid, Qt.Key.Key_F2)
    QApplication.clipboard().setText("3%\t5%\n")
    qtbot.keyClick(page.grid.indexWidget(page.grid.currentIndex()), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert [basis.discount for basis in page.model.bases] == [0.03, 0.05]


def test_a_locked_project_does_not_invite_typing(page, monkeypatch):
    page.grid.setCurrentIndex(page.model.index(0, 0))
    assert "Type in a cell" in page.note.text()
    monkeypatch.setattr(Document, "is_locked", True)
    page.refresh_form()
    assert "Type in a cell" not in page.note.text()
