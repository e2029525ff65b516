"""Lifebasis beside its peers, on the same invented pensioners. It stops if a peer's answer differs from ours.

    python -m tests.benchmarks.peers PYTHON [--row ROW] [--runs N]

PYTHON belongs to a separate environment that has actxps and pyliferisk. Rscript, with survival, must be on the path.
"""

import json
import sys
import tempfile
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path

import numpy as np

from tests.benchmarks.beside.in_memory import HERE, annuities, exposure
from tests.benchmarks.beside.pensioners import FIRST, LAST, job_file, pensioners
from tests.benchmarks.beside.processes import in_turn, output_of
from tests.benchmarks.timing import verdict


def lifebasis(folder, lives):
    return [sys.executable, "-m", "main", "run", job_file(folder, lives), "--json", "-"]


def whole(options, folder):
    def actxps(lives):
        members = job_file(folder, lives).with_name("members.csv")
        return [options.python, HERE / "actxps_study.py", members, FIRST, LAST]

    output_of(actxps(1_000), folder)
    for lives in (300_000, 1_000_000):
        ours, theirs = in_turn([lifebasis(folder, lives), actxps(lives)], folder, options.runs)
        tables, peer = json.loads(ours.output)["tables"], json.loads(theirs.output)
        groups = [row for row in tables["experience"] if row["group"] in ("Men", "Women")]
        np.testing.assert_equal(tables["data"][0]["used"], lives)
        np.testing.assert_equal(sum(row["deaths"] for row in groups), peer["deaths"])
        # actxps keeps the dead at risk to the end of the calendar year, and counts each calendar year as 1.
        np.testing.assert_allclose(sum(row["exposure"] for row in groups), _central(peer, lives), rtol=1e-3)
        print(f"CSV to JSON, {lives:,} lives: {ours}; actxps {theirs}")
        verdict("share of its time", ours.seconds / theirs.seconds, at_most=0.7 if lives == 1_000_000 else 1)
        verdict("share of its memory", ours.megabytes / theirs.megabytes, at_most=1)


def _central(peer, lives):
    deaths = pensioners(lives)["date_of_death"].dropna().dt
    return peer["exposure"] - (1 - (deaths.day_of_year - 1) / (365 + deaths.is_leap_year)).sum()


def growth(options, folder):
    small, large = in_turn([lifebasis(folder, 100_000), lifebasis(folder, 1_000_000)], folder, options.runs)
    print(f"Ten times the lives: from {small} to {large}")
    verdict("times as long", large.seconds / small.seconds, at_most=11)
    verdict("GB", large.megabytes / 1024, at_most=1.5)


def window(options, folder):
    print(output_of([sys.executable, "-m", "tests.benchmarks.window", job_file(folder, 100_000)], folder), end="")


ROWS = {row.__name__: row for row in (whole, exposure, annuities, window, growth)}


def main():
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("python")
    parser.add_argument("--row", choices=ROWS, action="append")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        output_of(lifebasis(Path(name), 1_000), Path(name))
        for row in options.row or ROWS:
            ROWS[row](options, Path(name))


if __name__ == "__main__":
    main()
