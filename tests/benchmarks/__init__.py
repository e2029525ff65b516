"""Run by hand, such as `python -m tests.benchmarks.valuation`. docs/speed.md holds the figures."""

import main  # noqa: F401  It sets the threads as the program has them.
