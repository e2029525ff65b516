"""What the benchmarks share."""

import os
import statistics
import tempfile
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LIFEBASIS_HOME"] = tempfile.mkdtemp()


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def report(what, times, target=None):
    middle = statistics.median(times)
    verdict = "" if target is None else f"  target {target:g} s: {'met' if middle <= target else 'MISSED'}"
    print(f"{what}: median {middle:.3f} s, worst {max(times):.3f} s of {len(times)}{verdict}", flush=True)
