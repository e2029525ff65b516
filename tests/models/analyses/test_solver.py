"""The solver recovers answers that are known."""

import pytest

from models.analyses.expectancy.solver import solver
from models.files.job_file import job_from_toml, job_to_toml
from models.scheme.mortality.notation import read_notation
from tests.models.analyses.answers import tables_of
from tests.models.analyses.small_scheme import basis, flat, scheme_on


def asking(**settings):
    return scheme_on(basis("A", "87% S1PMA", "S1PFA", timing="annual-advance"), solver={"group": "men", **settings})


def answer(**settings):
    return solver(asking(**settings)).table("solver").frame.iloc[0]


@pytest.mark.parametrize("measure", ["life_expectancy", "period_life_expectancy", "annuity"])
@pytest.mark.parametrize(
    ("unknown", "start", "match", "right"),
    [
        ("multiplier", "S1PMA", None, 0.87),
        ("rating", "PA90M", "PA90(m-2)", -2),
        ("long_term_rate", flat("S1PMA", 0), flat("S1PMA", 0.0137), 0.0137),
        ("long_term_rate", "S1PMA, EW_2022 [1%]", "S1PMA, EW_2022 [1.75%]", 0.0175),
    ],
)
def test_it_recovers_the_setting_that_was_changed(measure, unknown, start, match, right):
    found = answer(solve_for=unknown, measure=measure, mortality=start, match=match, years_ahead=20)
    assert found["value"] == pytest.approx(right, abs=1e-7)


def test_published_figures_lead_back_to_their_assumptions():
    assert answer(solve_for="rating", mortality="PA90F", target=20.021)["value"] == pytest.approx(-2, abs=1e-3)
    found = answer(
        measure="annuity",
        mortality={"table": "PMA92", "multiplier": 2, "improvement": "92", "use": "C", "use_year": 2020},
        target=13.666,
    )
    assert found["value"] == pytest.approx(1, abs=3e-4)


def test_a_new_table_at_the_same_strength_from_a_job_file():
    scheme = asking(mortality="PMA92")
    assert job_from_toml(job_to_toml(scheme.job)) == scheme.job
    tables = tables_of(scheme)
    moved = tables_of(scheme_on(basis("A", tables["solver"][0]["mortality"])))
    assert moved["life_expectancy"][0]["now_65"] == pytest.approx(tables["life_expectancy"][0]["now_65"], abs=1e-3)


def test_age_bands_keep_their_proportions():
    start, match = ({"table": "S1PMA", "multiplier": m, "bands": {80: 1.5 * m}} for m in (1, 0.8))
    found = read_notation(answer(mortality=start, match=match)["mortality"])
    assert (found.multiplier, found.bands.points) == (0.8, ((80, 1.2),))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"target": 90}, "No multiplier gives 90.000. As the multiplier goes from 0.01% to 1000%"),
        ({"solve_for": "long_term_rate"}, "no long-term rate to adjust"),
        ({"age": 120, "target": 2}, "makes no difference"),
    ],
)
def test_it_says_when_there_is_no_answer(settings, words):
    result = solver(asking(**settings))
    assert not result.blocks and not result.figures
    assert result.notes[0].warning and words in result.notes[0].text


def test_nothing_is_drawn_until_there_is_something_to_match():
    idle, asked = solver(asking()), solver(asking(target=20))
    assert len(idle.blocks) == len(asked.blocks) - 1 and "Enter a target" in idle.notes[0].text
