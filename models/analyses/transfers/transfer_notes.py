"""What is said beside transfer values and factors."""

from collections.abc import Iterator

from models import formats
from models.analyses.bases.role_notes import lacking_role, rivals_for
from models.engine.transfers.values import reduction_of, transfer_basis
from models.result import Note
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme


def is_asked_for(scheme: Scheme) -> bool:
    return scheme.job.transfers is not None or scheme.job.basis_for(Role.TRANSFER) is not None


def basis_notes(scheme: Scheme) -> Iterator[Note]:
    job, basis = scheme.job, transfer_basis(scheme.job)
    if job.transfers and job.transfers.basis:
        if (holder := job.basis_for(Role.TRANSFER)) and holder.name != basis.name:
            yield Note(f'The basis "{basis.name}" is used as asked, although "{holder.name}" has the transfer role.')
    elif job.basis_for(Role.TRANSFER):
        yield from rivals_for(job, Role.TRANSFER)
    else:
        meanwhile = f'Until then the headline basis, "{basis.name}", is used, and it may not be a best estimate.'
        yield Note(f"{lacking_role(Role.TRANSFER, 'A transfer value').text} {meanwhile}", job.transfers is not None)
    if basis.compensation:
        yield Note(
            f'The basis "{basis.name}" values PPF compensation, so its transfer values are not of the scheme\'s'
            " benefits. Choose another transfer basis.",
            warning=True,
        )


def value_notes(scheme: Scheme) -> Iterator[Note]:
    job, asked, reduction = scheme.job, scheme.job.transfers, reduction_of(scheme)
    yield from basis_notes(scheme)
    yield Note(
        f"Transfer values are at the valuation date, {formats.long_date(job.scheme.valuation_date)}, on the basis"
        f' "{transfer_basis(job).name}", without expenses. They are not guaranteed quotations.'
    )
    if reduction:
        source = "the shortfall on that basis" if asked and asked.reduce_to_funding_level else "as entered"
        yield Note(
            f"The reduction for underfunding is {formats.RATE.show(reduction)}, {source}. It is the same for every"
            " benefit, so it ignores the order of priority on winding up, and it is not an insufficiency report."
        )
    elif reduction == 0:
        yield Note("The assets cover the liability on that basis, so transfer values are not reduced.")
    elif asked and asked.reduce_to_funding_level and job.scheme.assets is None:
        yield Note("Transfer values can't be reduced to the funding level without the assets. Enter their value.", True)
