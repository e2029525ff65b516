"""A share or a section must give what a column of the same amounts would."""

import pytest

from models.engine.valuation.future_service import future_service
from models.engine.valuation.liabilities import value
from models.scheme.benefits import Tranche
from models.scheme.entitlements import accruing_places
from models.scheme.settings import SettingError
from tests.models.analyses.benefits.making import aged, members_of, scheme_of

BASIS = {"increase": 0.03, "revaluation": 0.02, "salary_growth": 0.04}
FLAT = {"name": "Flat", "increase": "none"}
WORKS = {"name": "Works", "where": {"section": "Works"}, "increase": "5%"}
REST = {"name": "Rest"}


def liability(rows, *tranches, **benefits):
    scheme = scheme_of(rows, {"tranches": list(tranches), **benefits}, **BASIS)
    return value(scheme, scheme.job.headline).liability


def test_a_share_is_a_column_of_that_share():
    rows = [aged(70, flat=250), aged(50, "deferred", pension=2000, flat=500)]
    by_column = liability(rows, FLAT | {"column": "flat"}, REST)
    assert liability(rows, FLAT | {"share": "25%"}, REST) == pytest.approx(by_column)
    assert liability(rows, FLAT | {"share": 0.25}, REST | {"share": 0.75}) == pytest.approx(by_column)


@pytest.mark.parametrize("order", [1, -1])
def test_each_section_has_its_own_rules_and_accrues_under_them(order):
    pay = {"pension": 0, "salary": 30_000, "date_joined": "2006-01-01"}
    works = [aged(70, section="Works"), aged(50, "active", section="Works", **pay)]
    staff = [aged(75, section="Staff"), aged(45, "active", section="Staff", **pay)]
    designs = {"designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}]}
    apart = ((works, {"name": "Works", "increase": "5%"}), (staff, REST))
    both = (WORKS, REST)[::order]
    assert liability(works + staff, *both, **designs) == pytest.approx(
        sum(liability(*each, **designs) for each in apart)
    )

    def cost(rows, *tranches):
        scheme = scheme_of(rows, {"tranches": list(tranches), **designs}, **BASIS)
        return sum(each.accrual for each in future_service(scheme, scheme.job.headline).values())

    assert cost(works + staff, *both) == pytest.approx(sum(cost(*each) for each in apart))


@pytest.mark.parametrize(
    ("tranches", "words"),
    [
        ([WORKS], r"row 3 .* add up to £0\.00"),
        ([FLAT | {"share": 0.6}, REST | {"share": 0.6}], r"add up to £1,200\.00"),
        ([FLAT | {"share": 0.5, "column": "section"}], "not both"),
        ([FLAT, REST], "Only one tranche can take the rest"),
        ([WORKS | {"where": {"sektion": "Works"}}, REST], 'Did you mean "section"'),
    ],
)
def test_what_leaves_a_pension_unexplained_is_refused(tranches, words):
    with pytest.raises(SettingError, match=words):
        liability([aged(70, section="Works"), aged(75, section="Staff")], *tranches)


def test_new_service_goes_to_the_last_tranche_for_life_or_else_the_first():
    members, bridge = members_of([aged(50, "active")]), Tranche(name="Bridge", share=0.1, ends_at_age=65)
    assert accruing_places(members, (bridge, Tranche(name="Rest"), bridge)).tolist() == [1]
    assert accruing_places(members, (bridge, bridge)).tolist() == [0]
