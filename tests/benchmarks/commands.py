"""Whole commands from a cold start: the demo's workbook and report, and a large workbook against a plain run."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from models.demo import demo_scheme
from models.files.project import SUFFIX, save_project
from tests.benchmarks.beside import processes
from tests.benchmarks.timing import report, verdict

REPEATS = 3


def main(folder):
    def run(*arguments):
        return processes.run([sys.executable, "main.py", "run", *arguments], folder).seconds

    large, workbook = folder / f"large{SUFFIX}", folder / "pack.xlsx"
    save_project(demo_scheme(100_000), large, None)
    demo = ("--demo", "--xlsx", workbook, "--pdf", folder / "pack.pdf")
    run(*demo)  # to compile the bytecode, as installing does
    rounds = [(run(*demo), run(large), run(large, "--xlsx", workbook)) for _ in range(REPEATS)]
    both, plain, pack = zip(*rounds, strict=True)
    report("The demo's workbook and report", both, 10)
    report("A plain run of 100,000 members", plain)
    report("Their trustees' workbook", pack)
    verdict("Times a plain run", median(pack) / median(plain), at_most=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
