import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import InputError
from models.formats import plain_percent
from models.scheme.mortality.notation import read_notation
from models.scheme.mortality.rates import mortality_for
from models.scheme.mortality.standard_tables import standard_tables


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S1PMA", ("S1PMA", 1, 0)),
        ("105% S1PMA", ("S1PMA", 1.05, 0)),
        (" 97.5 % of S1PFA_L ", ("S1PFA_L", 0.975, 0)),
        ("PA90(m-2)", ("PA90M", 1, -2)),
        ("PA(90)(F − 3)", ("PA90F", 1, -3)),
        ("90% pa90(m+1.5)", ("PA90M", 0.9, 1.5)),
        ("PA90(f)", ("PA90F", 1, 0)),
    ],
)
def test_reading(text, expected):
    found = read_notation(text)
    assert (found.table, found.multiplier, found.rating, found.improvement.model) == (*expected, "none")


@pytest.mark.parametrize("text", ["", "105%", "105 S1PMA", "-5% S1PMA", "1.0.5% S1PMA", "S1PMA 2", "PA90(x-2)"])
def test_doubtful_text_is_refused(text):
    with pytest.raises(InputError):
        mortality_for(read_notation(text))


@given(st.sampled_from(sorted(standard_tables())), st.integers(1, 100_000))
def test_a_multiplier_as_we_print_it_reads_back(table, basis_points):
    found = read_notation(f"{plain_percent(basis_points / 10_000)} {table}")
    assert (found.table, found.multiplier) == (table, basis_points / 10_000)


@given(st.sampled_from("mf"), st.integers(-120, 120))
def test_a_rating_reads_back(sex, quarters):
    found = read_notation(f"PA90({sex}{quarters / 4:+g})")
    assert (found.table, found.rating) == (f"PA90{sex.upper()}", quarters / 4)
