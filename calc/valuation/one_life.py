"""One life's projection, laid out year by year."""

from dataclasses import fields
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.valuation.benefits import Shape
from calc.valuation.discounting import add_by_year, discount_factors
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms
from calc.valuation.model_points import Points
from calc.valuation.pensions import expected_payments, timing_of
from calc.valuation.projection import BenefitProjection


def one_of(lives: Lives, place: int) -> Lives:
    def own(held: Any) -> Any:
        return np.broadcast_to(held, lives.age.shape)[[place]]

    life = Lives(**{each.name: own(getattr(lives, each.name)) for each in fields(lives) if each.name != "other_sizes"})
    return life.sized({key: own(size) for key, size in lives.other_sizes.items()})


def year_by_year(life: Lives, terms: Terms, for_discounting: Terms, discount: Index) -> dict[str, Floats]:
    """Chances at the start of each year and rates in it; each benefit's expected payments; and their `value`."""
    projection = BenefitProjection(Points.of(life), terms)
    years, wait = np.arange(projection.years, dtype=float), life.wait_months[0] / 12
    tilt = Index.of(for_discounting.growth) / Index.of(terms.growth)
    alive = projection.alive[:, 0]
    found = {"age": life.age[0] + years, "death_rate": _ending(alive), "alive": alive[:-1]}
    if terms.service is not None:
        leave, ill, deaths = (rates[:, 0] for rates in projection.exits)
        serving = {"withdrawal": leave, "ill_health_rate": ill, "death_in_service": deaths}
        found |= {key: np.where(years < wait, rates, np.nan) for key, rates in serving.items()}
        found["in_service"] = projection.in_service[:-1, 0]
    if life.has(Shape.SPOUSES_PENSION):
        found["spouse_alive"] = projection.spouse_alive[:-1, 0]
        if (weights := projection.chances.spouse_weights) is not None:
            found["spouse_weight"] = weights[:, 0]
    found["amount"] = (life.pension * life.uplift)[0] * projection.amounts[:, 0]

    paid = {name: each.sum(axis=1) for name, each in expected_payments(life, terms).items() if each.any()}
    values = [
        (each * discount_factors(discount, len(each), timing_of(name, terms.timing))).sum(axis=1)
        for name, each in expected_payments(life, for_discounting).items()
    ]
    expected, value = add_by_year([0 * years, *paid.values()]), add_by_year([0 * years, *values])
    found |= paid | {
        "expected": expected,
        "opening_discount": tilt.at(np.minimum(years, wait)) / discount.at(years),
        "discount": np.divide(value, expected, out=np.full(len(years), np.nan), where=expected > 0),
        "value": value,
    }
    last = max(1, len(np.trim_zeros(expected, "b")))
    return {key: each[:last] for key, each in found.items()}


def growth_to_retirement(life: Lives, terms: Terms) -> float:
    """What the projection makes of each 1 held today, by when it starts."""
    wait, increase = life.wait_months[0] / 12, Index.of(terms.increase)
    amounts = BenefitProjection(Points.of(life), terms).amounts[:, 0]
    year = min(int(np.ceil(wait)), len(amounts) - 1)
    return float(np.sum(life.uplift) * amounts[year] * increase.at(wait) / increase.at(max(wait, year)))


def _ending(alive: Floats) -> Floats:
    return 1 - np.divide(alive[1:], alive[:-1], out=np.zeros(len(alive) - 1), where=alive[:-1] > 0)
