"""A 5 by 5 what-if grid on the demo, once its own basis has been valued, as it has in the window."""

import time

from models.analyses.valuation.what_if import what_if
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from tests.benchmarks.timing import report

if __name__ == "__main__":
    demo, clock, processor = demo_scheme(), [], []
    value(demo, demo.job.headline).liability  # noqa: B018
    for trial in range(1, 6):  # each on figures of its own, so that only the current cell is remembered
        steps = {"scales": [1 + n * (0.05 + trial / 1e4) for n in range(-2, 3)]}
        steps["long_term_rates"] = [0.0125 + n * (0.0025 + trial / 1e5) for n in range(-2, 3)]
        started = time.perf_counter(), time.process_time()
        what_if(demo.changed(what_if=steps))
        clock.append(time.perf_counter() - started[0])
        processor.append(time.process_time() - started[1])
    report("What-if grid", clock, 2)
    report("What-if grid, processor time", processor, 2)
