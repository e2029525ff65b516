"""What kind of lives are they: by deprivation, lifestyle, size of pension, health and generation?"""

from dataclasses import replace

import numpy as np

from calc.dates import day_numbers, year_of
from models import formats
from models.analyses import Analysis
from models.analyses.postcodes.shares import share_table
from models.engine.members.profile import Profile, postcode_settings, profile
from models.engine.valuation.revaluation import current_pensions
from models.result import Block, Chart, Mark, Note, Result, Series, Shown
from models.scheme.members import PENSIONER
from models.scheme.scheme import Scheme

_DECILES = (*map(str, range(1, 11)), "Unmatched")
_SHARES = (Series("share_of_lives", Mark.BARS), Series("share_of_pensions", Mark.BARS))


def member_profile(scheme: Scheme) -> Result:
    found = profile(scheme, current_pensions(scheme))
    decades = year_of(day_numbers(scheme.members.dates("date_of_birth"))).astype(np.int16) // 10
    labels = [f"{decade}0s" for decade in range(decades.min(), decades.max() + 1)]
    blocks: tuple[Block, ...] = (
        *(_by_deprivation(scheme, found) if found.has_deciles else ()),
        share_table("profile_size", "By size of pension", "Pension", found.size_labels, found.size_band, scheme),
        share_table(
            "profile_health",
            "By presumed health",
            "Health",
            found.health_labels,
            (found.ill_health & ~scheme.members.retired_since(scheme.job.scheme.valuation_date)).astype(np.int8),
            scheme,
            _health_note(scheme),
        ),
        share_table("profile_birth", "By decade of birth", "Born in", labels, decades - decades.min(), scheme),
    )
    need = Note(
        "No member has a deprivation decile, so there are no lifestyle groups. See Matching.", True, Shown.SCREEN
    )
    return Result("Member profile", blocks, notes=() if found.has_deciles else (need,))


def _by_deprivation(scheme: Scheme, found: Profile) -> tuple[Block, ...]:
    places = np.where(found.matched, found.decile - 1, len(_DECILES) - 1).astype(np.int64)
    note = "Decile 1 has the most deprived neighbourhoods, and 10 the least."
    deciles = share_table("profile_decile", "By deprivation decile", "Decile", _DECILES, places, scheme, note)
    present = scheme.members.in_scheme(scheme.job.scheme.valuation_date)
    very_large = formats.POUNDS.show(postcode_settings(scheme).very_large_from)
    note = f"Deciles are in brackets. A pension of {very_large} or more counts in the longest-lived group."
    if not found.matched[present].all():
        note += f" Unmatched members count as decile {found.default_decile}."
    groups = share_table(
        "profile_lifestyle", "By lifestyle group", "Group", found.lifestyle_labels, found.lifestyle, scheme, note
    )
    return Chart(deciles, "Share", _SHARES), groups, replace(deciles, shown=Shown.TO_ACTUARY)


def _health_note(scheme: Scheme) -> str:
    members = scheme.members
    present = members.in_scheme(scheme.job.scheme.valuation_date)
    undated = int((present & (members.status == PENSIONER) & np.isnat(members.dates("start_date"))).sum())
    note = "Ill health is presumed where a member's own pension began before 55, or before 50 until 6 April 2010."
    return note + (
        f" Normal health is assumed for {formats.counted(undated, 'pensioner')} with no start date." * bool(undated)
    )


ANALYSIS = Analysis(member_profile, order=34, page="Postcodes", tab="Profile", rests_on_bases=False)
