"""The record's account of the methods and their limits, for the features that this scheme uses."""

from collections.abc import Iterator

from calc.rating.blend import CURRENT_AS_DEATHS, FEWEST_DEATHS
from models.analyses.claims import has_pensions, makes_proposal
from models.engine.experience.study import whole_experience
from models.formats import counted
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
    rules = job.benefits_of(basis)
    yield (
        "Mortality",
        "Each group has a base table, with any age rating, times a multiplier and any improvement since the table's"
        " date. Deaths are spread evenly over each year of age.",
    )
    yield "Life expectancy", "Complete, and allowing for any improvements assumed unless it is marked as period."
    if is_valued := has_pensions(scheme):
        yield (
            "Liabilities",
            "Accrued benefits are projected year by year, weighted by the chance that they are paid, and discounted"
            f" from the time of each payment. Pensions are paid {TIMING_LABELS[basis.timing].lower()}.",
        )
    if is_valued and scheme.members.in_scheme(job.scheme.valuation_date)[scheme.members.status == ACTIVE].any():
        projected = "Service to date, with the growth assumed until they leave or retire."
        if any(design.design == "money-purchase" and design.future_contributions for design in rules.designs):
            projected += " Future money-purchase contributions are counted too."
        yield (
            "Active members",
            "Valued as if they left service now." if basis.actives_leave or basis.compensation else projected,
        )
    if study := job.study:
        measures = "by lives and by amounts of pension" if is_valued else "by lives"
        yield (
            "Experience",
            f"Actual deaths of pensioners and dependants are compared with those expected, {measures}."
            f" Exposure and rate: {EXPOSURES[study.exposure].lower()}. Age: {AGES[study.age].lower()}.",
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
    if has_pensions(scheme):
        yield (
            "Estimates",
            "The liabilities rest on assumptions about many years to come. Returns, inflation and lifetimes will"
            " differ from them, and the benefits may cost much more or less.",
        )
        yield "Benefits", "Only those entered are valued, which may simplify the scheme's rules."
    yield "Data", "The checks find what is implausible. They can't find a missing member or a plausible mistake."
    if rejected := int((scheme.members.rejects["reason"] != SENT_TWICE).sum()):
        yield "Rejected rows", f"Nothing is included for any benefits due on {counted(rejected, 'rejected row')}."
    if job.study:  # the ratios are left to the report's own section, which knows when to withhold them
        deaths = counted(round(whole_experience(scheme).deaths), "death")
        yield "Chance in the experience", f"The study has {deaths}. The fewer there are, the more is down to chance."
    if any(isinstance(each.improvement, ApciImprovement) for each in job.headline.mortality.values()):
        yield (
            "Improvements",
            "Projections made by the program are its own fit to population data. They are not the CMI's published"
            " projections, and the long-term rate is a judgement.",
        )
    unseen = "The employer's covenant, the investment strategy, and events after the valuation date."
    yield "Not assessed", unseen if has_pensions(scheme) else "The cost of any benefits, and how they are funded."
