import pytest


def test_a_published_life_expectancy(lifebasis):
    done = lifebasis("factors", "PA90(m-2)", "--ages", "65", "--date", "2025-12-31", "--discount", "4%")
    assert done.status == 0
    assert "15.916" in done.out


def test_factors_worked_by_hand(lifebasis):
    options = ["--ages", "116,117", "--discount", "0.04", "--timing", "annual-advance", "--json", "-"]
    at_116, at_117 = lifebasis("factors", "50% PA90M", *options).tables["factors"]
    q = 0.5 * 0.71237347  # the table's last rate but one
    assert at_116 == pytest.approx({"age": 116, "q": q, "life_expectancy": 1.5 - q, "annuity": 1 + (1 - q) / 1.04})
    assert at_117 == {"age": 117, "q": 1, "life_expectancy": 0.5, "annuity": 1}
