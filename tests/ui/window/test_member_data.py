import pytest
from PySide6.QtWidgets import QLineEdit

from models.files.members import read_members
from models.scheme.sections.reading import NO_CHOICES


@pytest.fixture
def folder(example):
    return example.parent / "sources"


@pytest.fixture
def small(driver, folder):
    driver.open(folder / "valuation.toml")
    return driver


def type_in(driver, page, row, key, text):
    grid, model = page.card.grid, page.card.model
    index = model.index(row, [column.key for column in model.columns].index(key))
    grid.setCurrentIndex(index)
    grid.edit(index)
    driver.type(next(each for each in grid.findChildren(QLineEdit) if each.isVisible()), text)
    driver.qtbot.wait(10)
    driver.settle()


def test_a_cell_is_corrected_or_refused_and_undone(small):
    page, before, liability = small.go_to("Members", "Records"), small.scheme, small.headline()
    type_in(small, page, 1, "pension", "-1")
    assert "row 3" in page.refusal.text() and "negative" in page.refusal.text() and small.scheme is before
    page.card.model.set_filter("ID02")
    type_in(small, page, 0, "pension", "2,500")
    assert small.scheme.members.frame["pension"].iloc[1] == 2500 and small.headline() > liability
    assert not page.refusal.isVisible()
    small.undo()
    assert small.scheme is before


def test_a_rejected_row_is_mended_excluded_and_taken_back(small):
    page, used = small.go_to("Members", "Rejected rows"), len(small.scheme.members)
    type_in(small, page, 0, "sex", "F")
    type_in(small, page, 0, "pension", "6000")
    assert len(small.scheme.members) == used + 1
    page = small.go_to("Members", "Records")
    page.card.grid.selectRow(1)
    page.reason.setText("Transferred")
    page.exclude_button.click()
    assert small.scheme.members.rejects.set_index("id")["reason"]["ID02"] == "Excluded: Transferred"
    page = small.go_to("Members", "Changes")
    page.card.grid.selectRow(0)
    page.take_back_button.click()
    assert small.scheme.members.frame["pension"].iloc[0] == 1000 and page.card.model.rowCount() == 4


def test_files_are_removed_and_added(small, folder, monkeypatch):
    page = small.go_to("Members", "Sources")
    before = small.table("reconciliation")
    page.remove_button.click()
    page.forget_button.click()
    assert (len(small.scheme.supplied), small.scheme.previous) == (1, None)
    for name, button in (("deaths.csv", page.add_button), ("previous.csv", page.choose_button)):
        read = read_members(folder / name)
        monkeypatch.setattr(page, "ask_for_members", lambda _, use, read=read, **__: use(read, {}, NO_CHOICES))
        button.click()
    small.settle()
    assert small.table("reconciliation").equals(before)
