import threading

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
