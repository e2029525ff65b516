"""Times 36 monthly roll-forward points on the demo. Run it as `python -m tests.benchmarks.roll_forward`."""

import time

import numpy as np
import pandas as pd

from models.analyses.roll_forward.roll_forward import roll_forward
from models.demo import demo_scheme

LIMIT = 1.0


def main():
    scheme = demo_scheme()
    days = pd.date_range(scheme.job.scheme.valuation_date, periods=37, freq="ME")[1:].date
    shifts = np.random.default_rng(1).normal(0, 0.002, (36, 2)).cumsum(axis=0).tolist()
    points = [
        {"date": day, "discount": 0.0525 + yields, "rpi": 0.032 + prices, "cpi": 0.025 + prices}
        | {"actual_rpi": 0.04 + prices, "actual_cpi": 0.03 + prices}
        for day, (yields, prices) in zip(days, shifts, strict=True)
    ]
    scheme, start = scheme.changed(roll_forward=points), time.process_time()
    roll_forward(scheme)
    taken = time.process_time() - start
    print(f"36 points, with the valuation itself: {taken:.2f} s of processor time (limit {LIMIT:g} s)")
    return int(taken > LIMIT)


if __name__ == "__main__":
    raise SystemExit(main())
