"""Study and valuation of members in memory, with nothing cached."""

import resource
from dataclasses import replace

from models.analyses.study.experience import experience
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from tests.benchmarks.timing import report, seconds


def study_and_value(scheme):
    # Members are cached by identity, so a copy starts from nothing.
    fresh = replace(scheme, members=replace(scheme.members))
    experience(fresh)
    return value(fresh, fresh.job.headline).liability


def with_tranches_and_decrements(scheme):
    frame = scheme.members.frame
    parts = {name: (frame["pension"] * share).round(2).astype(str) for name, share in (("one", 0.2), ("two", 0.3))}
    tranches = [
        {"name": "GMP", "column": "one", "increase": "none", "revaluation": "4%", "retirement_age": 60},
        {"name": "Middle", "column": "two", "increase": {"index": "rpi", "cap": 0.05}, "revaluation": "3%"},
        {"name": "Rest", "increase": {"index": "cpi", "cap": 0.025}, "revaluation": "2.5%"},
    ]
    decrements = {
        "withdrawal": {20: 0.15, 60: 0},
        "ill_health": {30: 0, 65: 0.02},
        "death_in_service": {20: 0.0003, 65: 0.006},
        "salary_scale": {20: 0.03, 55: 0},
    }
    basis = scheme.job.headline.changed(rpi=0.032, cpi=0.027, decrements=decrements, benefits=None)
    scheme = replace(scheme, members=replace(scheme.members, frame=frame.assign(**parts)))
    return scheme.changed(benefits={"tranches": tranches}, bases=[basis])


def value_afresh(scheme, run):
    """Another age gap each time, so that no model points are shared."""
    fresh = replace(scheme, members=replace(scheme.members))
    return value(fresh, fresh.job.headline.changed(spouse_age_gap=run)).liability


if __name__ == "__main__":
    scheme = demo_scheme(100_000)
    report("Study and valuation, 100,000 members", [seconds(lambda: study_and_value(scheme)) for _ in range(5)], 1)
    full = with_tranches_and_decrements(scheme)
    times = [seconds(lambda run=run: value_afresh(full, run)) for run in range(5)]
    report("Three tranches and decrements, 100,000 members", times, 3)
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB, target 1,000")
