"""Pensions and salaries for a period become yearly, however the file says what the period is."""

import pytest

from models.scheme.sections.reading import Reading
from tests.models.files.members.test_guessing import column, table

PEOPLE = ("1,M,31/01/1970,Active", "2,F,14/02/1975,Active", "3,M,20/03/1980,Active")
YEARLY = {"pension": [3_120, 7_800, 12_480], "salary": [23_400, 31_200, 46_800]}
PLURALS = {"pension": "Pensions", "salary": "Salaries"}
each_period = pytest.mark.parametrize(
    ("period", "word", "times"),
    [
        ("half-year", "half-yearly", 2),
        ("quarter", "quarterly", 4),
        ("month", "monthly", 12),
        ("four-weeks", "four-weekly", 13),
        ("fortnight", "fortnightly", 26),
        ("week", "weekly", 52),
    ],
)
each_field = pytest.mark.parametrize("field", YEARLY)


def yearly_amounts(field, times, heading="{}", cell="{}", title=(), **reading):
    """As read from a file in which `field` alone is divided by `times`."""
    (other,) = set(YEARLY) - {field}
    rows = [
        f"{person},{whole},{cell.format(amount // times)}"
        for person, whole, amount in zip(PEOPLE, YEARLY[other], YEARLY[field], strict=True)
    ]
    headings = f"Ref,Sex,DOB,Status,Annual {other},{heading.format(field.title())}"
    members = table(*title, headings, *rows, reading=Reading(**reading))
    return {name: column(members, name) for name in YEARLY}


@each_period
@each_field
def test_in_the_heading(field, period, word, times):
    assert yearly_amounts(field, times, heading=f"{{}} ({word})") == YEARLY


@each_period
@each_field
def test_in_a_title(field, period, word, times):
    assert yearly_amounts(field, times, title=[f"{PLURALS[field]} are {word}"]) == YEARLY


@each_period
def test_in_a_column_of_frequencies(period, word, times):
    assert yearly_amounts("pension", times, heading="{} instalment,Frequency", cell=f"{{}},{word}") == YEARLY


@each_period
@each_field
def test_chosen_by_the_user(field, period, word, times):
    assert yearly_amounts(field, times, **{f"{field}_period": period}) == YEARLY
