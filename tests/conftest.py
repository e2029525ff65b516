import os
from pathlib import Path
from tempfile import mkdtemp

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Each core has a process of tests already, and idle threads of linear algebra spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

TESTS = Path(__file__).parent


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    """In a folder of their own, since pytest lists all of its folders whenever it makes another."""
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def private_home(homes, monkeypatch):
    """No test reads or writes the real user's library or preferences."""
    home = Path(mkdtemp(dir=homes))
    monkeypatch.setenv("LIFEBASIS_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def example():
    """Invented members, a job and the right answers."""
    return TESTS / "data" / "example"


@pytest.fixture(scope="session")
def shared():
    folder = TESTS.parent.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("other people's data, which the project may not hold, is not in ../shared")
    return folder
