import json
import shutil
from dataclasses import dataclass

import pytest

from main import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def tables(self):
        assert self.status == 0, self.err
        return json.loads(self.out)["tables"]

    def assert_refused(self, *words):
        """Status 2, and one line that holds all these words."""
        assert (self.status, self.out) == (2, "")
        (message,) = self.err.splitlines()
        assert message.startswith("lifebasis: ")
        assert all(word in message for word in words), message


@pytest.fixture
def lifebasis(capsys, tmp_path, monkeypatch):
    """Runs the command in a scratch folder. Anything that would print a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return Outcome(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


@pytest.fixture
def job(example, tmp_path):
    """A copy of the example, in the scratch folder."""
    shutil.copyfile(example / "members.csv", tmp_path / "members.csv")
    return shutil.copyfile(example / "valuation.toml", tmp_path / "valuation.toml")
