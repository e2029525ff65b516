from math import nan

import pytest

from calc.experience.ratios import Comparison
from models.analyses.study.experience import experience, skew_note
from models.analyses.study.verdict import Ratio, deaths_against_expected, disagreement, verdict, verdict_on
from models.exports.sections import pack_results
from tests.models.analyses.test_proposal import blended


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ((50, 100, 0.4, 0.7), "which is 50.0% (95% interval 40.0% to 70.0%). That is fewer than"),
        ((150, 100, 1.3, 1.8), "That is more than"),
        ((1, 1.2, 0.1, 4), "1 death against 1.2 expected, which is 83.3% (95% interval 10.0% to 400.0%). Chance alone"),
        ((0, 2, nan, nan), "no deaths against 2.0 expected."),
        ((0, 0, nan, nan), "no deaths, and none were expected."),
    ],
)
def test_deaths_by_lives(figures, words):
    assert words in deaths_against_expected(*figures)


def test_amounts_lead_and_a_disagreement_is_said():
    assert verdict_on(blended(), 470, 500, 0.86, 1.03, Ratio(0.81, 0.68, 0.94)) == (
        "By amounts of pension, deaths were 81.0% of those expected (95% interval 68.0% to 94.0%). That is fewer than"
        " chance alone is likely to explain. By lives they were 94.0% (95% interval 86.0% to 103.0%): 470 deaths"
        " against 500.0 expected. The two measures disagree: chance could explain the result by lives, but not that by"
        " amounts. Amounts matter more, since they drive the cost."
    )


@pytest.mark.parametrize(
    ("amounts", "lives", "words"),
    [
        ((0.8, 0.7, 0.9), (0.9, 0.85, 0.95), ""),
        ((0.95, 0.8, 1.1), (0.98, 0.9, 1.1), ""),
        ((0.8, 0.7, 0.9), (1.1, 1.05, 1.15), "they lie on opposite sides of 100%"),
        ((0.9, 0.7, 1.1), (1.02, 0.9, 1.1), "they lie on opposite sides of 100%, though chance could explain either"),
        ((0.9, 0.7, 1.1), (0.9, 0.85, 0.95), "chance could explain the result by amounts, but not that by lives"),
    ],
)
def test_disagreement(amounts, lives, words):
    assert disagreement(Ratio(*amounts), Ratio(*lives)) == words


def test_amounts_that_are_withheld_are_not_spoken():
    assert "This is by lives" in verdict_on(blended(), 2, 3, 0.1, 2.4, Ratio(nan, nan, nan))


def test_the_window_and_the_pack_lead_with_the_same_words():
    scheme = blended()
    result = experience(scheme)
    assert [figure.label for figure in result.figures] == ["A/E by amounts", "A/E by lives", "Deaths"]
    section = next(each for each in pack_results(scheme, ["Experience"]) if each.title == "Experience")
    assert result.notes[0].text == verdict(scheme)
    assert verdict(scheme) in section.notes[0].text


def test_a_gamma_interval_is_said_to_be_one():
    ordinary, thin = (Comparison(0, 0, 0, 90, 100, squares) for squares in (140, 3000))
    assert skew_note([ordinary, Comparison()]) == ""
    assert "gamma" in skew_note([ordinary, thin])
