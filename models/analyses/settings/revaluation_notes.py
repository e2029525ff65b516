"""Where revaluation from leaving has had to fill a gap in the data or the statutory tables."""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Flags
from calc.statutory.gmp import gmp_ages
from calc.statutory.orders import FIRST_LEAVERS
from calc.valuation.lives import wait_in_months
from models.engine.members.ages import ages_on
from models.formats import counted, listed, long_date, plain_percent
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits
from models.scheme.entitlements import supplied_amounts
from models.scheme.member_columns import amounts_in
from models.scheme.members import DEFERRED, PENSIONER
from models.scheme.scheme import Scheme
from models.scheme.sections.statutory import NOTHING_ADDED
from models.scheme.statutory_tables import shipped_tables, statutory_tables

# Those who left before this have revaluation only on service from 1985.
_ALL_SERVICE_REVALUED = np.datetime64("1991-01-01")
_ADD = "on the Benefits page, or under [statutory] in the job file."


def revaluation_doubts(scheme: Scheme, basis: Basis) -> Iterator[str]:
    benefits = scheme.job.benefits_of(basis)
    if any(each.revaluation.is_statutory for each in benefits.tranches):
        yield from _leavers(scheme, benefits)
        yield from () if basis.compensation else _step_ups(scheme, benefits)
        yield from _tables(scheme, benefits)
    yield from _replaced(scheme)


def earnings_gap(scheme: Scheme, basis: Basis) -> Iterator[str]:
    """It follows the name of the basis."""
    if _uses_orders(scheme.job.benefits_of(basis)) and basis.national_earnings is None and not basis.salary_growth:
        yield (
            "future section 148 orders are taken as nil. Enter national earnings growth on the Financial page, or"
            " national_earnings in the job file."
        )


def _uses_orders(benefits: Benefits) -> bool:
    return any(each.revaluation.index in ("gmp-section-148", "gmp-limited") for each in benefits.tranches)


def _holding(scheme: Scheme, benefits: Benefits, *indices: str) -> Flags:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    chosen = [each.revaluation.index in indices for each in benefits.tranches]
    return members.in_scheme(on) & (supplied_amounts(members, benefits.tranches, on)[chosen] > 0).any(axis=0)


def _members(chosen: Flags, noun: str = "member") -> str:
    return counted(int(chosen.sum()), noun)


def _leavers(scheme: Scheme, benefits: Benefits) -> Iterator[str]:
    left, deferred = scheme.members.dates("date_left_service"), scheme.members.status == DEFERRED
    partly = (
        deferred & _holding(scheme, benefits, "statutory") & (left >= FIRST_LEAVERS) & (left < _ALL_SERVICE_REVALUED)
    )
    if partly.any() and not any(each.revaluation.index == "none" for each in benefits.tranches):
        yield (
            f"The whole pension above the GMP is revalued for {_members(partly)} who left from 1986 to 1990, though the"
            ' law revalues only their service from 1985. Put any earlier part in a tranche with revaluation of "none".'
        )
    if (undated := deferred & _holding(scheme, benefits, "gmp-fixed") & np.isnat(left)).any():
        yield (
            f"The GMP of {_members(undated, 'deferred member')} with no date of leaving is revalued at the fixed rate"
            " for today's leavers, which is probably too low. Add the dates."
        )


def _step_ups(scheme: Scheme, benefits: Benefits) -> Iterator[str]:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    young = wait_in_months(ages_on(members, on), gmp_ages(members.sex)) > 0
    young &= members.in_scheme(on) & (members.status == PENSIONER)
    lacking, whole = np.zeros((2, len(members)), dtype=bool)
    for tranche, amounts in zip(benefits.tranches, supplied_amounts(members, benefits.tranches, on), strict=True):
        if tranche.revaluation.is_gmp:
            due = amounts_in(members, tranche.gmp_age_column) if tranche.gmp_age_column else 0 * amounts
            lacking |= young & (amounts > 0) & (due == 0)
            whole |= young & (amounts == 0) & (due > 0)
    if lacking.any():
        yield (
            f"No step-up at GMP age is valued for {_members(lacking, 'pensioner')} under that age with a GMP. If one is"
            " due, give each GMP tranche the column that holds its amount at GMP age (gmp_age_column)."
        )
    if whole.any():
        yield (
            f"The whole GMP is added at GMP age for {_members(whole, 'pensioner')} with none in payment now. If their"
            " pensions already include some of it, put that part in the GMP's column."
        )


def _tables(scheme: Scheme, benefits: Benefits) -> Iterator[str]:
    job, on = scheme.job, scheme.job.scheme.valuation_date
    tables, indices = statutory_tables(job.statutory), {each.revaluation.index for each in benefits.tranches}
    if ("statutory" in indices or benefits.published_increases) and (years := tables.septembers_missing(on)):
        yield f"The table of September's inflation lacks {_years(years)}, so the CPI assumed stands in. Add it {_ADD}"
    if _uses_orders(benefits) and (years := tables.orders_missing(on)):
        yield f"The table of section 148 orders lacks {_years(years)}, so the earnings assumed stand in. Add it {_ADD}"
    if "gmp-fixed" in indices and on > tables.fixed_rates_end:
        yield (
            f"The table of GMP fixed rates ends on {long_date(tables.fixed_rates_end)}, so its last rate stands in for"
            f" later leavers. Add theirs {_ADD}"
        )


def _replaced(scheme: Scheme) -> Iterator[str]:
    added = scheme.job.statutory or NOTHING_ADDED
    for key, setting in added.declared():
        shipped = getattr(shipped_tables(), key)
        for year, rate in getattr(added, key).points:
            if abs(shipped.get(int(year), rate) - rate) > 1e-9:
                yield (
                    f'"{setting.label}" has {plain_percent(rate)} for {int(year)} in place of the published'
                    f" {plain_percent(shipped[int(year)])}. If that isn't meant, remove it {_ADD}"
                )


def _years(years: list[int]) -> str:
    return listed(map(str, years)) if len(years) < 4 else f"{years[0]} to {years[-1]}"
