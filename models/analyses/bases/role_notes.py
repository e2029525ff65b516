"""What to say when a result needs a role that no basis has, or that two could have."""

from collections.abc import Iterator

from models.formats import listed
from models.result import Note
from models.scheme.basis import ROLES, Role
from models.scheme.job import Job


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
