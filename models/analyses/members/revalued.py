"""What is said of deferred members' amounts at leaving."""

from collections.abc import Iterator

from models.analyses.claims import has_pensions
from models.files.members.money import CURRENT, footing_in
from models.formats import counted
from models.result import Note
from models.scheme.member_columns import amounts_in
from models.scheme.members import AT_LEAVING, DEFERRED
from models.scheme.scheme import Scheme


def revalued_note(scheme: Scheme) -> str:
    """For any table of `current_pensions`."""
    members = scheme.members
    deferred = (members.status == DEFERRED) & members.in_scheme(scheme.job.scheme.valuation_date)
    any_current = has_pensions(scheme) and bool((deferred & ~members.at_leaving).any())
    if not _any_at_leaving(scheme):
        return "Deferred pensions are taken as already revalued to the valuation date." * any_current
    rest = " The rest are taken as already revalued." * any_current
    return f"Deferred pensions given at leaving are shown revalued to the valuation date.{rest}"


def unrevalued_note(scheme: Scheme) -> str:
    """For any table that rests on pensions as supplied."""
    return "This uses pensions as supplied, so deferred ones at leaving are not revalued." * _any_at_leaving(scheme)


def _any_at_leaving(scheme: Scheme) -> bool:
    members = scheme.members
    return bool((members.at_leaving & members.in_scheme(scheme.job.scheme.valuation_date)).any())


def mixed_dates(scheme: Scheme) -> Iterator[Note]:
    yield from _tranches_at_other_dates(scheme)
    if scheme.previous is None:
        return
    for one, other, which, table in (
        (scheme.members, scheme.previous, "the last valuation's", "previous"),
        (scheme.previous, scheme.members, "this valuation's", "scheme"),
    ):
        if one.at_leaving.any() and not other.has("deferred_amounts") and (other.status == DEFERRED).any():
            text = (
                f"Deferred amounts are taken as current in {which} extract, which doesn't say, but are at leaving in"
                f' the other. Import it again and set "Deferred amounts are", or give deferred_amounts under'
                f" [{table}.reading] in the job file."
            )
            yield Note(text, True)


def _tranches_at_other_dates(scheme: Scheme) -> Iterator[Note]:
    """A tranche may be given its column after the file was read, when the reader can no longer ask."""
    members = scheme.members
    deferred = (members.status == DEFERRED) & members.in_scheme(scheme.job.scheme.valuation_date)
    for tranche in scheme.job.benefits_of(scheme.job.headline).tranches:
        if not tranche.column or not (footing := footing_in(tranche.column)):
            continue
        amounts = amounts_in(members, tranche.column)
        rows = deferred & (amounts > 0) & (members.at_leaving == (footing == CURRENT))
        if count := int(rows.sum()):
            said, taken = ("at leaving", "current") if footing == AT_LEAVING else ("current", "at leaving")
            text = (
                f'The tranche "{tranche.name}" has the column "{tranche.column}", which seems to be {said}, but the'
                f" amounts of {counted(count, 'deferred member')} are taken as {taken}. A member's amounts must all be"
                ' at one date. Use another column, or import the file again and change "Deferred amounts are".'
            )
            yield Note(text, True, pension=float(amounts[rows].sum()))
