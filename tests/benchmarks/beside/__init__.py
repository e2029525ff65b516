"""The same work for Lifebasis and its peers, which `tests.benchmarks.peers` compares."""
