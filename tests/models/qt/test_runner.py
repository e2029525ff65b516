import threading

from calc.progress import checkpoint
from models.qt.runner import Runner


def test_a_late_answer_never_replaces_a_newer_one(qtbot):
    runner, answers, release = Runner(), [], threading.Event()
    runner.start(lambda: release.wait() and "old", answers.append, answers.append)
    runner.start(lambda: "new", answers.append, answers.append)
    qtbot.waitUntil(lambda: bool(answers))
    release.set()
    runner.stop()
    qtbot.wait(10)
    assert answers == ["new"]


def test_work_waits_for_a_busy_window_but_not_for_ever(qtbot, monkeypatch):
    monkeypatch.setattr("models.qt.runner._LONGEST_TURN", -1)
    runner, passed = Runner(), threading.Event()
    runner.start(lambda: (checkpoint(), passed.set()), print, print)
    assert passed.wait(30)  # though the window has had no turn
    passed.clear()
    monkeypatch.setattr("models.qt.runner._LONGEST_WAIT", 30)
    runner.start(lambda: (checkpoint(), passed.set()), lambda _: None, print)
    assert not passed.wait(0.1)
    qtbot.waitUntil(passed.is_set)
    runner.stop()
