"""The time and peak memory of a whole process."""

import json
import os
import subprocess
import sys
from statistics import median
from typing import NamedTuple

# A child starts with its parent's peak memory, so a small process stands between it and the benchmark.
_WATCH = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
output = subprocess.run(sys.argv[1:], check=True, stdout=subprocess.PIPE, text=True).stdout
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, output]))
"""


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str

    def __str__(self):
        return f"{self.seconds:.2f} s ({self.processor_seconds:.2f} s of processor), {self.megabytes:.0f} MB"


def output_of(command, folder, given=None):
    """Compiled bytecode is kept in `folder`, so that after one run each program starts as an installed one would."""
    settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    done = subprocess.run(list(map(str, command)), input=given, capture_output=True, text=True, env=settings)
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout


def run(command, folder):
    return Run(*json.loads(output_of([sys.executable, "-c", _WATCH, *command], folder)))


def in_turn(commands, folder, runs):
    """Each command's medians. They take turns, so that other load on the machine falls on all alike."""
    rounds = [[run(command, folder) for command in commands] for _ in range(runs)]
    figures = (list(zip(*own, strict=True)) for own in zip(*rounds, strict=True))
    return [Run(*map(median, measures), outputs[0]) for *measures, outputs in figures]
