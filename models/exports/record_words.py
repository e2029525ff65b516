"""The record's account of the methods and their limits, for the features that this scheme uses."""

from collections.abc import Iterator

from calc.rating.blend import CURRENT_AS_DEATHS, FEWEST_DEATHS
from models.analyses.claims import makes_proposal
from models.engine.experience.study import group_experience
from models.formats import PERCENT, counted
from models.scheme.basis import TIMING_LABELS
from models.scheme.members import ACTIVE
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.repeats import SENT_TWICE
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED
from models.scheme.sections.study import AGES, EXPOSURES

Line = tuple[str, str]


def methods(scheme: Scheme) -> Iterator[Line]:
    job, basis = scheme.job, scheme.job.headline
    yield (
        "Mortality",
        "Each group has a base table, with any age rating, times a multiplier and any improvement since the table's"
        " date. Deaths are spread evenly over each year of age.",
    )
    yield "Life expectancy", "Complete, and allowing for any improvements assumed unless it is marked as period."
    yield (
        "Liabilities",
        "Accrued benefits are projected year by year, weighted by the chance that they are paid, and discounted from"
        f" the time of each payment. Pensions are paid {TIMING_LABELS[basis.timing].lower()}.",
    )
    if scheme.members.in_scheme(job.scheme.valuation_date)[scheme.members.status == ACTIVE].any():
        projected = "Service to date, with the growth assumed until they leave or retire."
        yield (
            "Active members",
            "Valued as if they left service now." if basis.actives_leave or basis.compensation else projected,
        )
    if study := job.study:
        yield (
            "Experience",
            "Actual deaths of pensioners and dependants are compared with those expected, by lives and by amounts of"
            f" pension. Exposure and rate: {EXPOSURES[study.exposure].lower()}. Age: {AGES[study.age].lower()}.",
        )
        limited = "Experience moves the current assumption in proportion to its credibility."
        blended = (
            "Experience and any postcode rating are each weighted by their precision. Experience counts only with"
            f" {FEWEST_DEATHS} deaths or more. Where there is no rating, the current multiplier counts as"
            f" {CURRENT_AS_DEATHS} deaths would, which is this program's own assumption."
        )
        if makes_proposal(job):
            yield "Proposal", limited if job.blend and job.blend.method == LIMITED else blended


def limitations(scheme: Scheme) -> Iterator[Line]:
    job = scheme.job
    yield (
        "Estimates",
        "The liabilities rest on assumptions about many years to come. Returns, inflation and lifetimes will differ"
        " from them, and the benefits may cost much more or less.",
    )
    yield "Data", "The checks find what is implausible. They can't find a missing member or a plausible mistake."
    if rejected := int((scheme.members.rejects["reason"] != SENT_TWICE).sum()):
        yield "Rejected rows", f"Nothing is included for any benefits due on {counted(rejected, 'rejected row')}."
    yield "Benefits", "Only those entered are valued, which may simplify the scheme's rules."
    if job.study:
        yield "Chance in the experience", _chance(scheme)
    if any(isinstance(each.improvement, ApciImprovement) for each in job.headline.mortality.values()):
        yield (
            "Improvements",
            "Projections made by the program are its own fit to population data. They are not the CMI's published"
            " projections, and the long-term rate is a judgement.",
        )
    yield "Not assessed", "The employer's covenant, the investment strategy, and events after the valuation date."


def _chance(scheme: Scheme) -> str:
    groups = [group.comparison for group in group_experience(scheme)]
    total = sum(groups[1:], groups[0])
    deaths, (low, high) = counted(round(total.deaths), "death"), total.amounts_interval()
    if low is None:
        return f"The study has {deaths}, so no interval can be put on actual over expected deaths by amounts."
    return (
        f"The study has {deaths}. Actual deaths by amounts are {PERCENT.show(total.by_amounts)} of those expected,"
        f" with a 95% interval of {PERCENT.show(low)} to {PERCENT.show(high)}."
    )
