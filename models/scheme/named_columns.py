"""The member columns that a job's settings name."""

from collections.abc import Iterator

from models.scheme.benefits import Benefits, Design, Tranche
from models.scheme.groups import Group
from models.scheme.job import Job
from models.scheme.settings import settings_in


def named_columns(job: Job) -> dict[str, str]:
    """Each, with what it is used for."""
    uses: dict[str, dict[str, None]] = {}
    for name, use in _uses(job):
        if name:
            uses.setdefault(name.strip(), {})[use] = None
    return {name: ", and ".join(each) for name, each in uses.items()}


def _uses(job: Job) -> Iterator[tuple[str | None, str]]:
    yield from (
        (name, f'the tranche "{each.name}"')
        for _, each in settings_in(job, Tranche)
        for name in (each.column, each.gmp_age_column, each.twin_column, each.equalised_column, *each.where)
    )
    for _, design in settings_in(job, Design):
        yield from ((name, f'the design "{design.name}"') for name in (design.column, *design.where))
    yield from ((name, "the groups") for _, group in settings_in(job, Group) for name in group.where)
    yield from ((each.married_column, "who is married") for _, each in settings_in(job, Benefits))
    if job.marriage:
        yield from ((name, "the proportion married") for name in (job.marriage.column, job.marriage.link_column))
    if job.study:
        yield from ((name, "splitting the study") for name in (job.study.split_by, job.study.then_by))
    for names in (job.models.factors, job.models.glm_factors) if job.models else ():
        yield from ((name, "the fitted models") for name in names.split(","))
