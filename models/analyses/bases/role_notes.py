"""Naming a basis by its role, and what to say when a role is unfilled, contested or filled by an old basis."""

from collections.abc import Iterator

from calc.dates import DAYS_IN_YEAR
from models.formats import listed, long_date
from models.result import Column, Note, Shown
from models.scheme.basis import Basis
from models.scheme.job import Job, same_name
from models.scheme.role_names import ROLES, Role
from models.scheme.roles import is_for_funding

ROLE = Column("role", "Role", shown=Shown.JSON)


def bases_to_value(job: Job, history: bool) -> list[Basis]:
    return list(job.bases) if history else job.current_bases


def named_by_role(job: Job, basis: Basis) -> str:
    role = ROLES[job.role_of(basis)]
    return role if same_name(role, basis.name) else f"{role} ({basis.name})"


def liability_name(job: Job, basis: Basis, *, briefly: bool = False) -> str:
    """For the whole scheme's amounts, which on the transfer basis are not a total of transfer values."""
    role = job.role_of(basis)
    words = "All benefits, transfer basis" if role == Role.TRANSFER else ROLES[role]
    return words if briefly or same_name(ROLES[role], basis.name) else f"{words} ({basis.name})"


def name_and_role(job: Job, basis: Basis) -> dict[str, str]:
    """The start of a row of JSON."""
    return {"basis": basis.name, "role": job.role_of(basis).value}


def role_in_words(role: Role) -> str:
    return f'"{ROLES[role]}"'


def lacking_role(role: Role, needed_by: str) -> Note:
    """`needed_by` starts the sentence."""
    return Note(
        f"{needed_by} needs a basis with the role {role_in_words(role)}, and none has it. Add one on the Financial"
        f' page, or give a basis that role there, or as role = "{role}" in the job file.',
        warning=True,
    )


def rivals_for(job: Job, *roles: Role) -> Iterator[Note]:
    """For those roles, or else for all."""
    for role, others in job.roles.passed_over.items():
        if role in roles or not roles:
            taken, names = job.roles.holders[role], listed(f'"{each.name}"' for each in others)
            why = "the later" if taken.date > others[-1].date else "the headline or listed later"
            yield Note(
                f'The role {role_in_words(role)} goes to the basis "{taken.name}" and not to {names}, since it is'
                f" {why}. To choose otherwise, set their roles on the Financial page."
            )


def role_notes(job: Job) -> Iterator[Note]:
    yield from rivals_for(job)
    for role, basis in job.roles.holders.items():
        if not is_for_funding(basis) and (job.scheme.valuation_date - basis.date).days > DAYS_IN_YEAR + 1:
            yield Note(
                f'The basis "{basis.name}" has the role {role_in_words(role)}, but dates from {long_date(basis.date)}.'
                " Its rates may be out of date."
            )


def unusual_headline(job: Job) -> str:
    """Follows a sentence that names the headline basis. It is empty where that is the technical provisions."""
    role, funding = job.role_of(job.headline), job.basis_for(Role.TECHNICAL_PROVISIONS)
    if funding is job.headline:
        return ""
    where = f', which are on the basis "{funding.name}"' if funding else ""
    return f"That basis has the role {role_in_words(role)}, so these are not the technical provisions{where}."
