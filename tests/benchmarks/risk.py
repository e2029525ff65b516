"""The run-off simulation against numpy's time to draw its uniforms, and its memory."""

import resource

import numpy as np

from calc.risk.simulation import simulate
from models.demo import demo_scheme
from models.engine.risk.longevity_risk import pensioners
from tests.benchmarks.timing import report, seconds

RUNS = 10_000


def draw_uniforms(lives):
    """Into one small buffer, which is numpy at its quickest."""
    random, buffer = np.random.default_rng(1), np.empty(RUNS)
    for _ in range(lives):
        random.random(out=buffer)


if __name__ == "__main__":
    demo = demo_scheme()
    everyone = pensioners(demo)
    with_spouses = [held.owners[held.lives.spouse_share > 0] for held in everyone.holdings]
    lives = len(everyone.married) + len(np.unique(np.concatenate(with_spouses)))
    pairs = [
        (seconds(lambda: draw_uniforms(lives)), seconds(lambda: simulate(pensioners(demo), RUNS, 1, (10, 100))))
        for _ in range(7)
    ]
    drawing, running = zip(*pairs, strict=True)
    report(f"Drawing {RUNS:,} uniforms for each of {lives:,} lives", drawing)
    report(f"{RUNS:,} run-offs of the demo", running, round(5 * float(np.median(drawing)), 2))
    large = pensioners(demo_scheme(round(101_000 * len(demo.members) / len(everyone.married))))
    report(f"2,000 run-offs of {len(large.married):,} pensions", [seconds(lambda: simulate(large, 2000, 1))])
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB, target 1,000")
