import re

from hypothesis import given, settings
from hypothesis import strategies as st

from models.scheme.postcodes import Postcodes


def test_postcodes_as_people_type_them():
    found = Postcodes.of([" sw1a1aa", "M1  1AE", "b33-8th", "", " ", "SW1A", "75008", "ZZ99 9ZZ", "Ṁ1 1AE", "x" * 99])
    assert found.normalised.tolist() == ["SW1A 1AA", "M1 1AE", "B33 8TH", *[""] * 7]
    assert found.districts.tolist() == ["SW1A", "M1", "B33", *[""] * 7]
    assert found.bad.tolist() == [False] * 5 + [True] * 5


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text("aB1 ?", max_size=12) | st.from_regex(r"[a-y]{1,3}[0-9]{1,3}[A-Y]? ?[0-9][a-z]{2}", fullmatch=True))
def test_it_agrees_with_the_pattern(text):
    match = re.fullmatch(r"([A-Z]{1,2}\d[A-Z\d]?)(\d[A-Z]{2})", text.replace(" ", "").upper())
    assert Postcodes.of([text]).normalised[0] == (" ".join(match.groups()) if match else "")
