import shutil

from PySide6.QtWidgets import QLabel


def test_warnings_are_pointed_to_settled_and_mended(driver, example, tmp_path):
    rows = (example / "members.csv").read_text(encoding="utf-8").splitlines()
    again = [row for row in rows if ",deferred," in row][:8]
    (tmp_path / "members.csv").write_text("\n".join([*rows, *again]), encoding="utf-8")
    driver.open(shutil.copy(example / "valuation.toml", tmp_path))
    workspace, too_high = driver.window.workspace, driver.headline()
    banner = workspace.warnings
    driver.qtbot.waitUntil(banner.isVisible)
    assert banner.text.text().startswith("1 warning is open (about £") and "8 rows are repeated" in banner.text.text()
    banner.button.click()
    driver.settle()

    page = workspace.page
    ((code, reason),) = page.reasons.items()
    assert not page.buttons[code].isEnabled()
    assert any(each.text().endswith("choose Exclude the repeats.") for each in page.findChildren(QLabel))
    driver.type(reason, "Each has two.")
    assert [each.reason for each in driver.scheme.job.settled] == ["Each has two."]
    assert page.buttons[code].text() == "Reopen"
    driver.qtbot.waitUntil(banner.isHidden)
    driver.undo()
    assert code in page.reasons

    page.exclude_button.click()
    driver.settle()
    assert not page.reasons and driver.headline() < too_high
    driver.choose(driver.go_to("Members", "Checks").repeats.editors["exclude_repeats"], False)
    assert driver.headline() == too_high
