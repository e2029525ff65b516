"""What the proposal does to the liability, the funding level and life expectancies."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.rating.blend import FEWEST_DEATHS
from models import formats
from models.analyses.study.verdict import has_amounts
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.experience.study import whole_experience
from models.engine.rating.evidence import study_basis
from models.engine.rating.proposal import Proposal, proposal, same_mortality
from models.engine.valuation.liabilities import funding_level, value
from models.result import Column, Figure, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED, Blend

_POINTS = replace(formats.PERCENT, suffix=" points")


def effect(scheme: Scheme, found: Proposal) -> tuple[tuple[Figure, ...], tuple[Table, ...]]:
    """Against the headline basis, whose financial assumptions every step keeps."""
    job = scheme.job
    steps = {f'Headline basis, "{job.headline.name}"': job.headline}
    if not same_mortality(job, job.headline, found.studied):
        steps[f'Mortality as in the study, "{study_basis(job).name}"'] = found.studied
    steps |= {"Best estimate": found.best_estimate, "Proposal": found.basis}
    liabilities = [value(scheme, basis).liability for basis in steps.values()]
    levels = [funding_level(scheme, liability) for liability in liabilities]
    money, change = formats.pounds_for(liabilities[0]), liabilities[-1] - liabilities[0]
    columns = [Column("step", "Step"), Column("liability", "Liability", money), Column("change", "Change", money)]
    if job.scheme.assets is not None:
        columns.append(Column("funding_level", "Funding level", formats.PERCENT))
    cost = Table.of(
        "proposal_cost",
        "What it costs",
        columns,
        {"step": list(steps), "liability": liabilities, "change": [None, *np.diff(liabilities)]}
        | {"funding_level": levels},
        note="Each change is from the line above. The last is the cost of any prudence, rounding and overrides.",
    )
    share = f" ({formats.PERCENT.show(change / liabilities[0], signed=True)})" if liabilities[0] else ""
    figures = [Figure("Proposed liability", liabilities[-1], money, detail=money.show(change, signed=True) + share)]
    if levels[0] is not None and levels[-1] is not None:
        moved = _POINTS.show(levels[-1] - levels[0], signed=True)
        figures.append(Figure("Proposed funding level", levels[-1], formats.PERCENT, detail=moved))
    lived = {group: (before, after) for group, before, after in _expectancies(scheme, found)}
    for group in dict.fromkeys(main_groups(scheme, found.basis).values()):
        (before, _), (after, _) = lived[group]
        moved = f"{formats.TWO_PLACES.show(after - before, signed=True)} years"
        figures.append(Figure(f"Expectancy at 65: {group}", after, formats.TWO_PLACES, "years", moved))
    return tuple(figures), (cost, _expectancy_table(lived))


def against_the_evidence(scheme: Scheme) -> str:
    """Why the proposal moves the liability the other way from the study by amounts. Empty if it doesn't."""
    found, seen = proposal(scheme), whole_experience(scheme)
    if found is None or found.problem or seen.deaths < FEWEST_DEATHS or seen.by_amounts is None:
        return ""
    up = 1 if seen.by_amounts < 1 else -1
    bases = scheme.job.headline, found.studied, found.best_estimate, found.basis
    steps = up * np.diff([round(value(scheme, basis).liability) for basis in bases])
    if steps.sum() >= 0:
        return ""
    reasons = []
    if steps[0] < 0:
        reasons.append(f"the headline basis already assumes {'longer' if up > 0 else 'shorter'} lives than the study's")
    if steps[1] < 0:
        reasons += _contrary_evidence(found, up) or ["the best estimate varies with age in another way"]
    if steps[2] < 0:
        reasons.append(f"of {_after_the_best_estimate(scheme, found)}")
    deaths, level, move = ("fewer", "higher", "lowers") if up > 0 else ("more", "lower", "raises")
    return (
        f"By {'amounts' if has_amounts(scheme) else 'lives'} there were {deaths} deaths than the study's basis"
        f" expected, which points to a {level} liability."
        f" Yet the proposal {move} the liability, because {', and because '.join(reasons)}."
    )


def _after_the_best_estimate(scheme: Scheme, found: Proposal) -> str:
    asked = scheme.job.blend or Blend()
    steps = {
        "the margin for prudence": asked.margin or asked.percentile or asked.extra_long_term_rate,
        "rounding": asked.round_to,
        "the actuary's overrides": any(row.evidence.override for row in found.rows),
    }
    return formats.listed(step for step, is_taken in steps.items() if is_taken) or "multipliers that are kept"


def _contrary_evidence(found: Proposal, up: int) -> list[str]:
    """The sources that take a group's best estimate the other way. `up` is 1 if the liability should rise."""
    groups: dict[str, list[str]] = {}
    for row in found.rows:
        seen, current = row.evidence, row.evidence.assumption.multiplier
        if row.best is None or up * (row.best.mean - current) <= 0:
            continue
        sources = {
            "the postcode rating": seen.postcode if seen.settings.method != LIMITED else None,
            "the experience": seen.studied.multiplier if row.weight else None,
        }
        for source, multiplier in sources.items():
            if multiplier and up * (multiplier - current) > 0:
                groups.setdefault(source, []).append(f'"{row.group}"')
    return [f"{source} of {formats.listed(names)} points the other way" for source, names in groups.items()]


Years = tuple[float, float]


def _expectancies(scheme: Scheme, found: Proposal) -> Iterator[tuple[str, Years, Years]]:
    """For each group with members. Before the proposal, it is taken as the headline group that most of them are in."""
    headline, day = scheme.job.headline, scheme.job.scheme.valuation_date
    places, old_places = scheme.group_places(found.basis), scheme.group_places(headline)
    for place, row in enumerate(found.rows):
        if row.evidence.lives:
            old = scheme.job.groups_of(headline)[int(np.bincount(old_places[places == place]).argmax())].name
            before, after = scheme.mortality(headline, old), scheme.mortality(found.basis, row.group)
            yield row.group, now_and_later(before, day), now_and_later(after, day)


def _expectancy_table(lived: dict[str, tuple[Years, Years]]) -> Table:
    columns = [Column("group", "Group")]
    data: dict[str, object] = {"group": list(lived)}
    for place, age in enumerate((65, 45)):
        old, new = (np.array([years[side][place] for years in lived.values()]) for side in (0, 1))
        for key, years in (("headline", old), ("proposed", new), ("change", new - old)):
            columns.append(Column(f"{key}_{age}", f"Now {age}: {key}", formats.TWO_PLACES))
            data[f"{key}_{age}"] = years
    return Table.of("proposal_life_expectancy", "What it does to life expectancy at 65, in years", columns, data)
