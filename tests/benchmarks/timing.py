"""What the benchmarks share."""

import os
import statistics
import tempfile
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the program
os.environ["LIFEBASIS_HOME"] = tempfile.mkdtemp()


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def report(what, times, target=None):
    middle = statistics.median(times)
    verdict = "" if target is None else f"  target {target:g} s: {'met' if middle <= target else 'MISSED'}"
    print(f"{what}: median {middle:.3f} s, worst {max(times):.3f} s of {len(times)}{verdict}", flush=True)


def verdict(what, figure, *, at_least=None, at_most=None):
    met, target = (figure <= at_most, at_most) if at_least is None else (figure >= at_least, at_least)
    print(f"  {what}: {figure:.2f}  target {target:g}: {'met' if met else 'MISSED'}", flush=True)
