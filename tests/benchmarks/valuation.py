"""Study and valuation of members in memory, with nothing cached."""

from dataclasses import replace

from models.analyses.experience import experience
from models.analyses.workings.valuation import value
from models.demo import demo_scheme
from tests.benchmarks.timing import report, seconds


def study_and_value(scheme):
    # Members are cached by identity, so a copy starts from nothing.
    fresh = replace(scheme, members=replace(scheme.members))
    experience(fresh)
    return value(fresh, fresh.job.headline).liability


if __name__ == "__main__":
    scheme = demo_scheme(100_000)
    report("Study and valuation, 100,000 members", [seconds(lambda: study_and_value(scheme)) for _ in range(5)], 1)
