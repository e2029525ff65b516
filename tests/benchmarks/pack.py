"""The demo's whole pack, with its results ready. Run it as `python -m tests.benchmarks.pack`."""

import tempfile
from functools import partial
from pathlib import Path

from models.demo import demo_scheme
from models.exports.sections import pack_results
from tests.benchmarks.timing import report, seconds
from ui.report.headless import report_writer
from ui.report.outputs import OUTPUTS

REPEATS = 3


def main():
    report_writer()
    scheme = demo_scheme()
    report("Working out the results", [seconds(lambda: pack_results(scheme))])
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for key in ("pdf", "xlsx", "review"):
            write = partial(OUTPUTS[key].write, scheme, Path(folder, key))
            times.append([seconds(write) for _ in range(REPEATS)])
            report(OUTPUTS[key].label, times[-1])
    report("The whole pack", [sum(each) for each in zip(*times, strict=True)], target=10)


if __name__ == "__main__":
    main()
