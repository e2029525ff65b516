from PySide6.QtGui import QAction, QGuiApplication

from ui.self_check.dialog import SelfCheckDialog


def test_the_help_menu_runs_the_self_check(driver, qtbot):
    next(each for each in driver.window.findChildren(QAction) if each.text() == "&Check this installation").trigger()
    dialog = driver.window.findChild(SelfCheckDialog)
    qtbot.waitUntil(lambda: not dialog.runner.busy, timeout=120_000)
    assert dialog.verdict.text() == "Passed all 14 checks."
    dialog.copy()
    assert "Pass  Chart" in QGuiApplication.clipboard().text()
    dialog.reject()
