"""The proportion married at retirement or at death, and pensions that were commuted."""

from io import BytesIO

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from calc.risk.outcomes import Outcomes
from calc.risk.simulation import simulate
from models.analyses.bases.basis_in_words import basis_lines
from models.analyses.valuation.member_build_up import member_build_up
from models.engine.risk.longevity_risk import in_payment, pensioners
from models.engine.valuation.liabilities import value
from models.exports.review.book import review_bytes
from models.exports.review.checks import AGREES
from tests.models.analyses import test_mortality_gain as gain
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.benefits.reference import Life
from tests.models.analyses.benefits.test_defined_once import traced
from tests.models.analyses.benefits.test_reference import random_scheme

LATER = pytest.mark.parametrize("when", ["retirement", "death"])
LEVEL = {"spouse_fraction": 0.5, "married": {"M": 0.8, "F": 0.7}}
BY_AGE = LEVEL | {"married": {"M_by_age": {60: 0.9, 100: 0.5}, "F": 0.7}}


def to_spouse(row, benefits=None, **basis):
    scheme = scheme_of([row], benefits, **LEVEL | basis)
    return value(scheme, scheme.job.headline).by_benefit["spouse"]


def living(group, age):
    scheme = scheme_of([aged(70)])
    return np.append(
        1, np.cumprod(1 - scheme.mortality(scheme.job.headline, group).q(np.arange(age, age + 70), 2026.0))
    )


def by_hand(age, married, until):
    """£500 a year in advance at 5%, to a wife three years younger who is alive at his death, or after `until` years."""
    man, wife, total = living("Men", age), living("Women", age - 3), 0
    for died in range(60):
        then = wife[until] if died >= until else (wife[died] + wife[died + 1]) / 2
        annuity = sum(wife[k] / 1.05**k for k in range(died + 1, 70)) / then if then else 0
        total += (man[died] - man[died + 1]) * married(age + min(died + 0.5, until)) * 500 * annuity
    return total


def falling(age):
    return max(0.5, min(0.9, 0.9 - (age - 60) / 100))


def test_at_death_every_death_leaves_a_living_spouse_with_that_chance():
    assert to_spouse(aged(70), married_at="death") == pytest.approx(by_hand(70, lambda _: 0.8, 99))
    assert to_spouse(aged(70), married_at="death", **BY_AGE) == pytest.approx(by_hand(70, falling, 99))


def test_at_retirement_the_spouse_is_alive_then_or_at_an_earlier_death():
    assert to_spouse(aged(55, "deferred"), married_at="retirement", **BY_AGE) == pytest.approx(by_hand(55, falling, 10))


@pytest.mark.parametrize(("row", "retired"), [({}, 65), ({"start_date": "2011-01-01"}, 60)])
def test_a_pensioners_spouse_may_have_died_since_retirement(row, retired):
    share = falling(retired) * living("Women", retired - 3)[75 - retired]
    found = to_spouse(aged(75, **row), married_at="retirement", **BY_AGE)
    assert found == pytest.approx(to_spouse(aged(75)) / 0.8 * share)


@LATER
def test_a_known_status_is_as_at_the_valuation_date(when):
    row, benefits = aged(75, wed="married"), {"married_column": "wed"}
    assert to_spouse(row, benefits, married_at=when) == pytest.approx(to_spouse(aged(75)) / 0.8)


def test_past_commutation_is_added_back_only_where_the_file_has_no_spouses_pension():
    rows = [aged(70), aged(70, spouse_fraction=0.6), aged(70, spouse_pension=500), aged(60, "deferred")]
    scheme = scheme_of(rows, **LEVEL)
    usual, grossed = (value(scheme, scheme.job.headline.changed(past_commutation=share)) for share in (0, 0.2))
    assert grossed.member_values(4, "spouse") / usual.member_values(4, "spouse") == pytest.approx([1.25, 1.25, 1, 1])
    assert grossed.by_benefit["own"] == usual.by_benefit["own"]


@LATER
def test_the_reference_and_the_statement_have_them(when):
    rows, scheme = random_scheme(2, everything=True)
    scheme = scheme.changed(bases=[basis := scheme.job.headline.changed(married_at=when, past_commutation=0.2)])
    found, lives = value(scheme, basis), [Life(row, scheme) for row in rows]
    assert found.member_values(len(rows)) == pytest.approx([life.value for life in lives], rel=1e-9)
    assert found.benefits == pytest.approx(sum(life.value for life in lives), rel=1e-9)
    stated = {label: text for label, text, _ in basis_lines(basis, scheme.job.benefits)}
    assert (stated["Proportion married applies"], stated["Pensioners commuted"]) == (f"At {when}", "20%")


@LATER
def test_the_simulation_has_the_valuation_as_its_mean(when):
    rows = [aged(70, wed=""), aged(85, wed=""), aged(75, wed="married"), aged(80, sex="F", wed="")]
    scheme = scheme_of(rows, {"married_column": "wed"}, married_at=when, past_commutation=0.25, **BY_AGE)
    held, liability = Outcomes(pensioners(scheme), np.arange(4)), in_payment(scheme).benefits
    dying = -np.diff(held.alive) * (1 if held.spouse_weights is None else held.spouse_weights)
    to_spouses = dying.cumsum(axis=1)[:, :-1] * held.spouse_alive[:, 1:-1] * np.diff(held.spouse)
    assert (-np.diff(held.alive) * held.own).sum() + to_spouses.sum() == pytest.approx(liability, rel=1e-9)
    costs = simulate(pensioners(scheme), 100_000, 1).actual
    assert costs.mean() == pytest.approx(liability, abs=4 * costs.std() / len(costs) ** 0.5)


@pytest.mark.parametrize("change", [{"married_at": "retirement"}, {"married_at": "death"}, {"past_commutation": 0.2}])
def test_a_death_releases_the_liability_less_the_spouses_pension(change):
    """Of a man of 76 who dies the day before the valuation, having retired at 65."""

    def liability(born, **more):
        scheme = gain.scheme_of(gain.members_of([born], ["NaT"], **more), **BY_AGE | change)
        return value(scheme, scheme.job.headline).benefits

    scheme = gain.scheme_of(gain.members_of(["1950-01-01"], ["2025-12-31"]), **BY_AGE | change)
    married = falling(76)
    if change.get("married_at") == "retirement":
        rates = scheme.mortality(scheme.job.headline, "Women").q(np.arange(62, 73), np.arange(2015.0, 2026))
        married = falling(65) * np.prod(1 - rates)
    widow = liability("1953-01-01", sex="F", status="dependant") * 0.5 / (1 - change.get("past_commutation", 0))
    assert gain.totals(scheme).released == pytest.approx(liability("1950-01-01") - married * widow, rel=1e-3)


@LATER
def test_the_surplus_traces_it_with_nothing_to_reset(when):
    usual, found = traced(), traced(married_at=when, married=BY_AGE["married"], past_commutation=0.2)
    assert found.moved.gains["married"] == 0 > usual.moved.gains["married"]
    assert (
        abs(found.untraced["approximation"] - usual.untraced["approximation"])
        < 0.001 * found.moved.opening.by_benefit["spouse"]
    )


@LATER
def test_the_build_up_and_the_review_workbook_rebuild_it(when):
    scheme = scheme_of([aged(50, "deferred"), aged(70)], married_at=when, past_commutation=0.2, **BY_AGE)
    built = member_build_up(scheme, "m2")
    assert built.figures[0].value == pytest.approx(value(scheme, scheme.job.headline).member_values(2)[0])
    assert built.table("member_years_1").frame["spouse_weight"][0] == pytest.approx(1 / living("Women", 47)[:2].mean())
    book = CalamineWorkbook.from_filelike(BytesIO(review_bytes(scheme)))
    assert book.get_sheet_by_name("Checks").to_python()[3][0] == AGREES
