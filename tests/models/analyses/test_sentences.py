from datetime import date
from math import nan

import pytest

from models.analyses.narrative import sentences

DAY = date(2026, 3, 31)


@pytest.mark.parametrize(
    ("amount", "said"),
    [
        (3_140_000, "£3.14m"),
        (9_996_000, "£10.0m"),
        (-999_700, "£1.00m"),
        (456_789, "£457,000"),
        (-4_925, "£4,925"),
        (0.6, "£1"),
    ],
)
def test_amounts_are_rounded_but_never_to_nothing(amount, said):
    assert sentences.pounds(amount) == said


@pytest.mark.parametrize(
    ("liability", "assets", "ending"),
    [
        (100e6, 90e6, "cover 90.0% of it, which leaves a deficit of £10.0m."),
        (100e6, 100e6 + 900, "cover 100.0% of it, which leaves a surplus of £900."),
        (100e6, 100e6, "neither a surplus nor a deficit."),
        (100e6, 0, "cover 0.0% of it, which leaves a deficit of £100.0m."),
        (100e6, None, "has been given, so there is no funding level."),
        (0, 5e6, "no benefits to value, so there is no funding level."),
    ],
)
def test_standing(liability, assets, ending):
    assert sentences.standing(DAY, liability, assets).endswith(ending)


def test_against_a_basis():
    assert sentences.against_basis("Old", {"a man": -0.42, "a woman": 0.3}, -3.1e6, 0) == (
        'Compared with the basis "Old", a man of 65 is expected to live 0.4 years less and a woman of 65 is expected to'
        " live 0.3 years longer. The mortality assumptions lower the liability by £3.10m and the financial and other"
        " assumptions leave the liability unchanged."
    )
    assert sentences.against_basis("Old", {"a man": nan}, 2e6, nan) == (
        'Compared with the basis "Old", the mortality assumptions raise the liability by £2.00m.'
    )
    assert sentences.against_basis("Old", {}, nan, nan) == ""
    assert sentences.lives_longer("a man", -0.04).endswith("live about as long")
    assert sentences.lives_longer("a man", 0).endswith("live as long")


def test_since_last_time():
    assert sentences.since_last_time(DAY, 2e6, -1e6, {"a": -1e6, "b": -2e6, "c": nan, "d": 0}) == (
        "At 31 March 2026 the scheme had a surplus of £2.00m. Since then the position has worsened by £3.00m."
        " Losses include £2.00m from b and £1.00m from a."
    )
    assert sentences.since_last_time(DAY, -5, -5, {}).endswith("a deficit of £5. The position is the same now.")
    assert sentences.since_last_time(DAY, -5, nan, {}).endswith("a deficit of £5.")
    assert sentences.since_last_time(DAY, nan, 1, {"a": 9}) == "Gains since 31 March 2026 include £9 from a."


@pytest.mark.parametrize(
    ("after", "assets", "ending"),
    [
        (125e6, 100e6, "fall from 100.0% to 80.0%, with a deficit of £25.0m."),
        (80e6, 100e6, "rise from 100.0% to 125.0%, with a surplus of £20.0m."),
        (100e6 + 10, 50e6, "stay at 50.0%, with a deficit of £50.0m."),
        (100e6, 50e6, "would leave the liability unchanged."),
        (80e6, None, "would lower the liability by £20.0m, to £80.0m."),
    ],
)
def test_the_cost_of_a_proposal(after, assets, ending):
    assert sentences.proposal_cost(100e6, after, assets).endswith(ending)


def test_a_missing_cost_is_not_spoken_of():
    assert sentences.proposal_cost(100e6, nan, 1) == sentences.two_steps("Old", nan, 1) == ""
