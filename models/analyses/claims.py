"""What the report may claim, given what the user did."""

from models.scheme.basis import Basis
from models.scheme.job import Job, same_name
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme


def has_pensions(scheme: Scheme) -> bool:
    """A member file with none is read as £1 each, which gives no amount worth reporting."""
    return scheme.members.has_pensions or not len(scheme.members)


def makes_proposal(job: Job) -> bool:
    """A study alone gives a calculation. It is a proposal once the user has set it, or asked for it in the report."""
    asked = (*job.report.sections, *job.report.appendices) if job.report else ()
    return job.study is not None and (job.blend is not None or any(same_name(each, "Proposal") for each in asked))


def states_provisions(job: Job) -> bool:
    """The headline liability is the technical provisions. On placeholders it is only a liability."""
    return job.role_of(job.headline) == Role.TECHNICAL_PROVISIONS and not job.headline.starter


def earlier_basis(job: Job) -> Basis | None:
    """The comparison basis, unless it is one for another purpose that merely stands next in the list."""
    old = job.comparison
    if old is None or job.scheme.comparison or job.role_of(old) in (Role.LAST_TIME, Role.HISTORY, Role.ALTERNATIVE):
        return old
    return None
