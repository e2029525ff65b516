"""The Overview says only what is true, and leads to the field that settles each thing."""

from models.analyses.overview.checklist import State


def test_a_placeholder_leads_to_its_cell_and_goes_when_it_is_entered(driver, example):
    driver.open(example / "members.csv")
    page, workspace = driver.window.workspace.page, driver.window.workspace
    count = int(workspace.warnings.text.text().split()[0])
    assert page.title == "Overview" and "Confirm the valuation date" in page.checklist.steps["Data read"].words
    page.guesses.links["Discount rate"].click()
    cell = workspace.page.grid.currentIndex()
    workspace.page.model.setData(cell, cell.data())
    assert workspace.warnings.text.text().startswith(f"{count - 1} placeholders")

    page.guesses.links['Base table for "Women"'].click()
    assert workspace.page.groups.group == "Women"

    workspace.warnings.placeholders_button.click()
    driver.settle()
    assert "Discount rate" not in page.guesses.links
    for keep in page.guesses.keeps.copy().values():
        keep.click()
    driver.settle()
    assert not workspace.warnings.placeholders_button.isVisible()
    assert page.checklist.steps["Assumptions entered"].state is State.DONE


def test_exported_holds_only_until_the_next_edit(opened, tmp_path):
    def exported():
        return opened.go_to("Overview").checklist.steps["Exported"].state is State.DONE

    assert not exported()
    opened.export(tmp_path / "pack.xlsx", "xlsx")
    assert exported()
    opened.type(opened.go_to("Members").details.editors["assets"], "1m")
    assert not exported()
