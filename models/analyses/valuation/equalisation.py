"""GMP equalisation in words: its lines in a table of liabilities, and what they leave out."""

from collections.abc import Iterator

import numpy as np

from models import formats
from models.engine.valuation.liabilities import Valuation
from models.result import Note
from models.scheme.entitlements import twinned_amounts
from models.scheme.scheme import Scheme

_LINES = {"loading": "GMP equalisation loading", "method_b": "GMP equalisation, method B"}


def equalisation_lines(valuation: Valuation) -> dict[str, float]:
    return {_LINES[key]: amount for key, amount in valuation.equalisation.items()}


def equalisation_notes(scheme: Scheme) -> Iterator[Note]:
    job, members = scheme.job, scheme.members
    bases = job.current_bases
    twinned = [basis for basis in bases if any(each.twin_column for each in job.benefits_of(basis).tranches)]
    if twinned or any(basis.loadings for basis in bases):
        yield Note(
            "GMP equalisation is for future payments: arrears are not included. The duration, the simulated run-off"
            " and the figures for each status leave it out."
        )
    if twinned:
        on, tranches = job.scheme.valuation_date, job.benefits_of(twinned[0]).tranches
        own, twin = (each.any(axis=0) & members.in_scheme(on) for each in twinned_amounts(members, tranches, on))
        yield Note(
            f"Method B covers {formats.counted(int(twin.sum()), 'member')}. It is before commutation, keeps actives in"
            " service on a basis where they don't all leave, and gives no step-up to a pension that is in payment."
        )
        if lacking := int(np.count_nonzero(own & ~twin)):
            who = formats.counted(lacking, "member")
            yield Note(f"Method B adds nothing for {who} with a pension to equalise but no twin's amounts.", True)
    for basis in (basis for basis in twinned if basis.loadings):
        yield Note(
            f'The basis "{basis.name}" has a loading for GMP equalisation as well as method B. Check that the cost is'
            " not counted twice.",
            True,
        )
