"""The data checks on a million members, with nothing cached."""

from dataclasses import replace

from models.analyses.members.data_checks import data_checks
from models.analyses.members.deaths import deaths
from models.demo import demo_scheme
from tests.benchmarks.timing import report, seconds


def check(scheme):
    fresh = replace(scheme, members=replace(scheme.members))
    return data_checks(fresh), deaths(fresh)


if __name__ == "__main__":
    scheme = demo_scheme(1_000_000)
    report("Data checks, 1,000,000 members", [seconds(lambda: check(scheme)) for _ in range(3)], 3)
