"""The proposed multiplier, from the rebuilt experience and the postcode rating."""

from functools import partial

from calc.rating.blend import CURRENT_AS_DEATHS, FEWEST_DEATHS, SHARE_DYING_IN_A_STUDY, SkewedEstimate
from models.engine.rating.proposal import Row
from models.exports.review.checks import Comparisons
from models.exports.review.experience import Rebuilt
from models.exports.review.formula import GAMMAINV, INT, MAX, MIN, NORMSINV, SQRT, Formula, constant
from models.exports.review.sheets import PERCENT
from models.scheme.sections.blend import LIMITED

ABOUT = (
    "From the Experience sheet. The postcode rating is the program's, and doesn't follow the inputs. With fewer than"
    f" {FEWEST_DEATHS} deaths the blend gives experience no weight. Any override is on the Record sheet."
)


def rebuild_blend(found: Comparisons, row: Row, studied: Rebuilt, current: Formula) -> None:
    """`current` is the group's multiplier in the study's basis."""
    if row.best is None:
        return
    evidence, settings, add = row.evidence, row.evidence.settings, partial(found.add, row.group, shown=PERCENT)
    if studied.dispersion is not None:
        dispersion = add("Dispersion of pensions", studied.dispersion, evidence.dispersion, shown="0.0000")
    else:
        dispersion = constant(1)
    if settings.method == LIMITED:
        assert studied.deaths and studied.by_amounts
        standard = (NORMSINV((1 + constant(settings.confidence)) / 2) / settings.tolerance) ** 2
        needed = add("Deaths for full credibility", standard * dispersion, evidence.needed, shown="#,##0.0")
        weight = add("Credibility", MIN(1, SQRT(studied.deaths / needed)), row.weight)
        mean = current * (weight * studied.by_amounts + 1 - weight)
        deviation = SQRT(weight * dispersion / studied.deaths)
    elif evidence.postcode is None:
        mean, deviation = _pooled(found, row, studied, dispersion, current)
    else:
        mean, deviation = _blended(found, row, studied, dispersion)
    mean, deviation = add("Best estimate", mean, row.best.mean), add("Its deviation", deviation, row.best.deviation)
    if row.calculated is None:
        return
    if settings.percentile is not None and isinstance(row.best, SkewedEstimate):
        mean = GAMMAINV(settings.percentile, (mean / deviation) ** 2, deviation**2 / mean)
    elif settings.percentile is not None:
        mean = MAX(0, mean + NORMSINV(settings.percentile) * deviation)
    prudent = mean - settings.margin if settings.margin else mean
    rounded = INT(prudent / settings.round_to + 0.500000001) * settings.round_to if settings.round_to else prudent
    add("After any prudence and rounding", rounded, row.calculated)


def _pooled(
    found: Comparisons, row: Row, studied: Rebuilt, dispersion: Formula, current: Formula
) -> tuple[Formula, Formula]:
    """With no rating: actual deaths add, and so do those expected on 100% of the table."""
    evidence, add = row.evidence, partial(found.add, row.group, shown=PERCENT)
    own = evidence.experience(evidence.settings.deaths)
    assert isinstance(own, SkewedEstimate) and studied.deaths and studied.multiplier
    assert studied.by_amounts and studied.expected
    by_amounts = studied.by_amounts * studied.expected / dispersion
    counted = by_amounts if evidence.settings.deaths == "amounts" else studied.deaths
    deaths = add("Deaths that experience counts as", counted, own.deaths, shown="#,##0.0")
    expected = deaths / add("Experience multiplier", studied.multiplier, own.mean)
    in_all = expected + CURRENT_AS_DEATHS / current
    add("Weight on experience", expected / in_all, row.weight)
    return (deaths + CURRENT_AS_DEATHS) / in_all, SQRT(deaths + CURRENT_AS_DEATHS) / in_all


def _blended(found: Comparisons, row: Row, studied: Rebuilt, dispersion: Formula) -> tuple[Formula, Formula]:
    evidence, add = row.evidence, partial(found.add, row.group, shown=PERCENT)
    estimates = []
    if (own := evidence.experience(evidence.settings.deaths)) and evidence.deaths >= FEWEST_DEATHS:
        assert studied.deaths and studied.multiplier
        variance = (dispersion if evidence.settings.deaths == "amounts" else 1) / studied.deaths
        mean = add("Experience multiplier", studied.multiplier, own.mean)
        estimates.append((mean, add("Deviation of experience", SQRT(variance), own.deviation)))
    if prior := evidence.prior:
        size = studied.deaths / SHARE_DYING_IN_A_STUDY if studied.deaths and evidence.deaths else max(evidence.lives, 1)
        margins = constant(0.3) ** 2 / size + constant(0.06) ** 2 + constant(0.07) ** 2 + constant(0.005) ** 2
        mean = found.given(row.group, "Postcode rating (given)", prior.mean, PERCENT)
        estimates.append((mean, add("Deviation of the rating", SQRT(margins) / NORMSINV(0.95), prior.deviation)))
    if len(estimates) == 1:
        return estimates[0]
    (experience, first), (rating, second) = estimates
    precision = 1 / first**2 + 1 / second**2
    weight = add("Weight on experience", 1 / first**2 / precision, row.weight)
    return weight * experience + (1 - weight) * rating, 1 / SQRT(precision)
