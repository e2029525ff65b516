"""Kills a child process at random moments while it saves a project or imports to the library.

python -m tests.benchmarks.kills [ROUNDS]

The child is forked, so this needs Linux or macOS. It tries the death of the program, not a cut in the power.
"""

import multiprocessing
import os
import random
import sys
import tempfile
import time
from collections import Counter
from datetime import date
from pathlib import Path

import numpy as np

from calc.mortality.tables import BaseTable
from models.files import user_library
from models.files.backup import backup_of
from models.files.directories.store import import_directory, library_directory, library_problem
from models.files.project import open_project, save_project
from models.scheme.library import ImportedTable

SAMPLE = Path(__file__).parents[1] / "data" / "projects" / "format-1.lifebasis"


def trial(write, read, folder, rounds):
    """`write(n)` stores version n, and `read()` says which is there, or raises if it is not whole."""
    chance, outcomes, context = random.Random(1), Counter(), multiprocessing.get_context("fork")
    write(0)
    started = time.perf_counter()
    write(1)
    held, window = 1, time.perf_counter() - started

    def child(version, ready):
        ready.release()
        write(version)
        time.sleep(60)

    for version in range(2, rounds + 2):
        drafts = set(folder.glob("*.tmp"))
        process = context.Process(target=child, args=(version, ready := context.Semaphore(0)))
        process.start()
        ready.acquire()
        time.sleep(chance.uniform(0.3, 1.3) * window)
        process.kill()
        process.join()
        assert process.exitcode < 0, "the child failed by itself"
        found = read()
        assert found in (held, version)
        outcomes["new" if found == version else "old"] += 1
        outcomes["killed in mid-write"] += bool(set(folder.glob("*.tmp")) - drafts)
        # Follow the moment of the swap, however busy the machine is.
        held, window = found, window * (0.9 if found == version else 1.1)
    for draft in folder.glob("*.tmp"):
        if not draft.stat().st_size:  # an empty one is given a minute, in case its writer has just begun
            os.utime(draft, (time.time() - 61,) * 2)
    write(rounds + 2)
    assert not list(folder.glob("*.tmp"))
    return outcomes


def saves(folder, rounds):
    scheme, path = open_project(SAMPLE), folder / "scheme.lifebasis"

    def write(version):
        save_project(scheme.changed(scheme=scheme.job.scheme.changed(name=str(version))), path)

    def read():
        found, backup = open_project(path), open_project(backup_of(path))
        assert found.members.frame.equals(scheme.members.frame) and backup.members.frame.equals(scheme.members.frame)
        return int(found.job.scheme.name)

    return trial(write, read, folder, rounds)


def table_imports(_, rounds):
    rates = np.linspace(0.001, 1, 100)

    def read():
        (table,) = user_library.load().items
        assert not user_library.problems() and np.array_equal(table.rates.rates, rates)
        return int(table.source)

    def write(version):
        user_library.add(ImportedTable("Trial", str(version), date(2020, 1, 1), BaseTable(20, rates), ""))

    return trial(write, read, user_library.folder(), rounds)


def directory_imports(folder, rounds):
    rows = "".join(f"AB{district} {sector}AA,{sector + 1}\n" for district in range(1, 99) for sector in range(10))

    def write(version):
        (file := folder / f"{version}.csv").write_text(f"postcode,decile\n{rows}")
        import_directory(file)

    def read():
        assert not library_problem() and len(library_directory().keys) == 980
        return int(library_directory().source.removesuffix(".csv"))

    return trial(write, read, user_library.folder(), rounds)


if __name__ == "__main__":
    for kind in (saves, table_imports, directory_imports):
        with tempfile.TemporaryDirectory() as name:
            os.environ["LIFEBASIS_HOME"] = name
            print(f"{kind.__name__}: all whole, {dict(kind(Path(name), int(sys.argv[1]) if sys.argv[1:] else 200))}")
