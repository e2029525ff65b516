"""Where the report gives two figures for what looks like one quantity, the words that lead from one to the other."""

import math
from datetime import date

from models import formats
from models.analyses.claims import earlier_basis
from models.analyses.narrative.sentences import moves_liability, paragraph
from models.engine.expectancy.bridge import predecessor, stages
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.valuation.liabilities import value
from models.formats import listed, long_date
from models.scheme.basis import Basis
from models.scheme.scheme import Scheme

PEOPLE = {"M": "a man", "F": "a woman"}


def last_times_expectancy(scheme: Scheme) -> str:
    """The old basis gives one figure at its own date, and another today."""
    job, old = scheme.job, earlier_basis(scheme.job)
    if old is None:
        return ""
    groups = main_groups(scheme, job.headline)

    def years_at(day: date) -> list[str]:
        held = (scheme.mortality(old, predecessor(scheme, job.headline, group, old)) for group in groups.values())
        return [formats.TWO_PLACES.show(now_and_later(each, day)[0]) for each in held]

    then, now = years_at(old.date), years_at(job.scheme.valuation_date)
    if not groups:
        return ""
    today = listed(f"{years} years for {PEOPLE[sex]}" for sex, years in zip(groups, now, strict=True))
    return paragraph(
        f'For those who are 65 now, the basis "{old.name}" gives {today}.',
        f"At its own date, {long_date(old.date)}, it gave {listed(then)}: the difference is the passage of time, since"
        " it allowed for death rates to change." * (then != now),
    )


def mortality_first(scheme: Scheme, old: Basis) -> tuple[float, float]:
    """The change in the liability from the old basis to the headline: from mortality, and then from the rest."""
    *_, new_mortality = stages(scheme, old, scheme.job.headline).after.values()
    start, between, end = (value(scheme, basis).liability for basis in (old, new_mortality, scheme.job.headline))
    return between - start, end - between


def two_orders(bridged: tuple[float, float], analysed: tuple[float, float, float]) -> str:
    """Changes in the liability: from mortality and the rest, and from benefits, financial and demographic assumptions.

    It is empty unless the two come to the same.
    """
    if not math.isclose(sum(bridged), sum(analysed), rel_tol=1e-6, abs_tol=1):
        return ""
    mortality, other = bridged
    causes = zip(("benefit changes", "financial assumptions", "demographic assumptions"), analysed, strict=True)
    steps = listed(f"the {cause} {moves_liability(change)}" for cause, change in causes if round(change))
    return (
        f"Here mortality is changed first: those assumptions {moves_liability(mortality)}, and the rest"
        f" {moves_liability(other)}. The analysis of surplus changes mortality last, so there"
        f" {steps or 'nothing changes'}. Each change alters the size of the next, so only the split differs: in either"
        f" order they {moves_liability(sum(bridged))}. Each figure is rounded separately."
    )
