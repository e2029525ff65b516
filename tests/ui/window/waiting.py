"""Letting the window work. It loads no page, so that a benchmark can time their loading."""

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from models.qt.runner import Runner


def spin(milliseconds=0):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def settle(window):
    spin()
    while busy := [runner for runner in window.findChildren(Runner) if runner.busy]:
        while any(runner.busy for runner in busy):
            spin(5)
