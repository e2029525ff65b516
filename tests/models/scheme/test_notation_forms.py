from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.errors import InputError
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.cmi_offer import nearest_model
from models.scheme.mortality.notation import in_words, read_notation, write_notation
from models.scheme.mortality.rates import mortality_for
from models.scheme.table_names import name_key, sex_of_table

EW = {"model": "apci", "sex": "M", "year": 2022, "long_term_rate": 0.0125}
CMI = {"model": "table", "name": "CMI_2019_M_(1_25%)"}
HEAVY = {"table": "S1PMA_H", "rating": -1, "multiplier": 0.95, "improvement": CMI}
MEDIUM = {"model": "table", "name": "Medium", "floor": 0.01}
FORMS = {
    "S1PMA_H{-1; 0.95; CMI_2019_M_(1_25%); 2002}, U, 2021": HEAVY | {"start_year": 2002, "use_year": 2021},
    "S1PMA_H{-1;0.95;CMI_2019_M_(1_25%)}": HEAVY,
    "S1PMA_H { −1 ; 95% ; CMI_2019_M_(1_25%) } , c , 2020": HEAVY | {"use": "C", "use_year": 2020},
    "S1PMA_H{-1;0.95;CMI_2019_M_(1_25%)},B,1935": HEAVY | {"use": "B", "use_year": 1935},
    "PNFA00{0;1.1;Medium:0.99;2000},U,2009": {
        **{"table": "PNFA00", "multiplier": 1.1, "improvement": MEDIUM},
        **{"start_year": 2000, "use_year": 2009},
    },
    "PMA92C20": {"table": "PMA92", "improvement": "92", "use": "C", "use_year": 2020},
    "PFA92B35 -1": {"table": "PFA92", "rating": -1, "improvement": "92", "use": "B", "use_year": 1935},
    "PMA92(C=2010)": {"table": "PMA92", "improvement": "92", "use": "C", "use_year": 2010},
    "105% S1PMA, EW_2022_M [1.25%]": {"table": "S1PMA", "multiplier": 1.05, "improvement": EW},
    "S1PMA{0;1;EW_2022_M_(1_25%)}": {"table": "S1PMA", "improvement": EW},
    "S1PFA, EW_2022 [1.25%]": {"table": "S1PFA", "improvement": EW | {"sex": "F"}},
    "S1PMA, EW_2022_M [1.25%; S=7.5; A=0.25%]": {
        "table": "S1PMA",
        "improvement": EW | {"smoothing": 7.5, "initial_addition": 0.0025},
    },
    "103% S3PMA, CMI_2022 [1.5%]": {
        **{"table": "S3PMA", "multiplier": 1.03},
        "improvement": {"model": "table", "name": "CMI_2022 [1.5%]"},
    },
    "90% (85: 100%) S1PMA-2, flat 1.5%": {
        **{"table": "S1PMA", "multiplier": 0.9, "rating": -2, "bands": {85: 1}},
        "improvement": {"model": "flat", "rate": 0.015},
    },
    "UP-94 M, Scale AA": {"table": "UP-94 M", "improvement": {"model": "table", "name": "Scale AA"}},
    "Ours-1": {"table": "Ours-1"},
}


@pytest.mark.parametrize("text", FORMS)
def test_each_form_is_read(text):
    assert read_notation(text) == Assumption.read(FORMS[text])


@pytest.mark.parametrize("text", ["PA90(m-2)", "PMA92C20", "105% S1PMA", "105% S1PMA, EW_2022_M [1.25%]"])
def test_the_usual_forms_are_written_as_they_are_typed(text):
    assert write_notation(read_notation(text)) == text


def test_the_form_in_braces_is_written_on_request():
    text = "PNFA00{0; 1.1; Medium:0.99; 2000}, U, 2009"
    assert write_notation(read_notation(text), braces=True) == text


names = st.one_of(
    st.sampled_from(["S1PMA", "PA90M", "PMA92", "CMI_2022 [1.5%]", "EW_2022_M [1%]", "92", "none", "A -2", "B:0.9"]),
    st.text(min_size=1, max_size=12).filter(str.strip),
)
rates, years, shares = st.floats(-0.1, 0.1), st.integers(1700, 2200), st.floats(0, 1)
multipliers = st.one_of(st.just(1), st.floats(1e-4, 10))
periods = st.dictionaries(st.integers(0, 150), st.floats(0, 100), min_size=1, max_size=3)
improvements = st.one_of(
    st.sampled_from(["none", "92"]),
    st.fixed_dictionaries({"model": st.just("flat"), "rate": rates}),
    st.fixed_dictionaries({"model": st.just("table"), "name": names}),
    st.fixed_dictionaries({"model": st.just("table"), "name": names, "floor": rates}, optional={"floor_from": years}),
    st.fixed_dictionaries(
        {"model": st.just("apci"), "sex": st.sampled_from("MF"), "year": years, "long_term_rate": rates},
        optional={
            **{"smoothing": st.floats(0, 12), "initial_addition": rates, "addition_in_past": st.booleans()},
            **{"population": names, "weights": st.dictionaries(years, shares, max_size=3), "midpoint_share": shares},
            **{"taper_from": st.integers(20, 95), "taper_to": st.integers(96, 150)},
            **{"period_convergence": periods, "cohort_convergence": periods},
        },
    ),
)
assumptions = st.fixed_dictionaries(
    {"table": names, "multiplier": multipliers, "improvement": improvements},
    optional={
        "rating": st.floats(-30, 30),
        "bands": st.dictionaries(st.integers(1, 150), multipliers, max_size=3),
        "start_year": years,
        "use_year": years,
    },
)


@settings(max_examples=400)
@given(assumptions, st.sampled_from("UCB"), st.booleans())
def test_every_assumption_survives_being_written_and_read(data, use, braces):
    assumption = Assumption.read(data | ({"use": use} if "use_year" in data else {}))
    assert read_notation(write_notation(assumption, braces=braces)) == assumption
    assert assumption.table in in_words(assumption)


@settings(max_examples=400)
@given(
    st.sampled_from(sorted(FORMS)), st.integers(0, 50), st.integers(0, 3), st.text('{}[]();:,"\\%.-_=1 é\n', max_size=3)
)
def test_mistyped_notation_is_refused_plainly_or_read_as_something_that_we_can_write(text, place, cut, typed):
    found = None
    with suppress(InputError):
        found = read_notation(text[:place] + typed + text[place + cut :])
    assert found is None or read_notation(write_notation(found)) == found


def test_spellings_of_one_name_agree():
    assert name_key("CMI_2019_M_(1_25%)") == name_key("cmi 2019 M [1.250%]") != name_key("CMI_2019_M [12.5%]")
    tables = ("S3PMA_VL", "S1DFA", "PNFA00", "RFV00", "WA92", "PA90M", "UP-94 F", "Ours")
    assert [sex_of_table(name) for name in tables] == ["M", "F", "F", "F", "F", "M", "F", None]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("S3PMA", "S3PMA is licensed.*Import"),
        ("S1PFA, CMI_2019 [1.5%]", r'Import it.*"EW_2019_F \[1.5%\]".*differ a little from the CMI.s\.$'),
        ("S1PMA, CMI_2013_M [1%]", r"EW_2013_M.*not that of CMI_2013"),
        ("S1PMA, CMI_2024_M [1%]", r"EW_2022_M.*end in 2022.*not that of CMI_2024"),
        ("PNFA00{0;1.1;Medium:0.99}", 'no improvement table named "Medium"'),
    ],
)
def test_what_is_missing_is_named_and_never_substituted(text, words):
    with pytest.raises(InputError, match=words):
        mortality_for(read_notation(text))


def test_the_nearest_model_keeps_the_parameters_or_is_not_offered():
    nearest = nearest_model("CMI_2021_F [1.5%; S=7.5; A=0.5%]", "S3PFA")
    assert (nearest.year, nearest.smoothing, nearest.initial_addition) == (2021, 7.5, 0.005)
    assert nearest_model("CMI_2021_F [1.5%; w2020=10%]", "S3PFA") is None
