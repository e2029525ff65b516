import threading

import pytest

from calc.parallel import side_by_side
from calc.progress import Cancelled, checkpoint, watched


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)


def test_answers_and_errors_keep_their_order_whichever_ends_first():
    def late_first(finish):
        second_done = threading.Event()

        def work(item):
            assert second_done.wait(30) if item == 0 else not second_done.set()
            return finish(item)

        return side_by_side(work, [0, 1])

    assert late_first(str) == ["0", "1"]
    with pytest.raises(KeyError, match="0"):
        late_first({}.__getitem__)


def test_cancelling_stops_the_work_under_way_and_starts_no_more():
    started = []

    def endless(item):
        started.append(item)
        while True:
            checkpoint()

    def cancel(_):
        if len(started) == 2:
            raise Cancelled

    with watched(cancel), pytest.raises(Cancelled):
        side_by_side(endless, range(5))
    assert sorted(started) == [0, 1]
