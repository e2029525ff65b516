"""Run by hand, such as `python -m tests.benchmarks.valuation`. docs/speed.md holds the figures."""
