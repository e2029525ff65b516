"""Members on each side of a boundary go into the classes that the manual gives."""

from datetime import date

import pytest

from calc.surplus.movements import Movement
from models.engine.members.ill_health import presumed_ill_health
from models.engine.members.profile import profile
from models.engine.surplus.member_movements import member_movements
from tests.models.analyses.benefits.making import ON, aged, members_of, scheme_of


@pytest.mark.parametrize(
    ("born", "started", "is_ill"),
    [
        ("1955-06-01", "2005-05-31", True),
        ("1955-06-01", "2005-06-01", False),
        ("1958-06-01", "2010-04-05", False),
        ("1958-06-01", "2010-04-06", True),
        ("1958-06-01", "2013-05-31", True),
        ("1958-06-01", "2013-06-01", False),
    ],
)
def test_the_minimum_pension_age_rose_from_50_to_55_in_april_2010(born, started, is_ill):
    assert presumed_ill_health(members_of([aged(70, date_of_birth=born, start_date=started)])).tolist() == [is_ill]


def test_each_decile_has_its_lifestyle_group():
    found = profile(scheme_of([aged(70, deprivation_decile=decile) for decile in range(1, 11)]))
    ranges = [found.lifestyle_labels[group].partition("(")[2].rstrip(")") for group in found.lifestyle]
    assert ranges == ["1–2"] * 2 + ["3–5"] * 3 + ["6–8"] * 3 + ["9–10"] * 2


def test_a_dependant_paid_from_the_last_valuation_date_should_have_been_in_its_data():
    new = [aged(70 + n, "dependant", start_date=day) for n, day in enumerate(("2023-01-01", "2023-01-02"))]
    found = member_movements(members_of([aged(80)]), date(2023, 1, 1), members_of([aged(80), *new]), ON)
    assert found.now.tolist() == [Movement.UNCHANGED, Movement.UNEXPLAINED, Movement.WIDOWED]
