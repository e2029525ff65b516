"""Regrouping and splitting the demo's study, each time in a way not yet cached."""

from functools import partial

from models.analyses.study.experience import experience
from models.analyses.study.experience_split import experience_split
from models.analyses.study.table_ranking import table_ranking
from models.demo import demo_scheme
from models.engine.experience.splits import SPLITS
from tests.benchmarks.timing import report, seconds


def regrouped(scheme, least):
    basis = scheme.job.basis(scheme.job.study.basis)
    first, *rest = scheme.job.groups_of(basis)
    changed = basis.changed(groups=[first.changed(where={**first.where, "pension": {"from": least}}), *rest])
    return scheme.changed(bases=[changed if each is basis else each for each in scheme.job.bases])


if __name__ == "__main__":
    demo = demo_scheme()
    experience(demo)
    schemes = [regrouped(demo, least) for least in range(1000, 8000, 1000)]
    report("Regrouping the demo's study", [seconds(partial(experience, each)) for each in schemes], 0.1)
    splits = [demo.changed(study=demo.job.study.changed(split_by=key, then_by="sex")) for key in SPLITS]
    report("Splitting it two ways", [seconds(partial(experience_split, each)) for each in splits], 0.1)
    report("Ranking the tables", [seconds(partial(table_ranking, each)) for each in schemes[:3]])
