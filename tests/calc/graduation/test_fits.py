import numpy as np
import pytest

from calc.graduation.glm import fit_glm, select
from calc.graduation.laws import State, Term, fit_law, law_terms, lifetimes
from calc.graduation.likelihood import LEVEL, SLOPE, Points, hazard
from calc.graduation.whittaker import whittaker

TWO = np.array([[0], [1]])
TRUTHS = {"gompertz": (0, 0), "makeham": (0.02, 0), "perks": (0, 1), "makeham-beard": (0.02, 1.5)}


def simulate(random, lives, constant=0.0, plateau=0.0):
    """By thinning, which needs no integral of the hazard. Class 1 is smaller, and lighter by 0.4."""
    label, entry = (random.random(lives) < 0.3).astype(int), random.uniform(50, 100, lives)

    def force(age, who):
        rising = np.exp(-3 - 0.4 * label[who] + 0.13 * (age - 75))
        return (constant + rising) / (1 + plateau * rising)

    age, died, who = entry.copy(), np.zeros(lives, bool), np.arange(lives)
    while len(who):
        ceiling = force(entry[who] + 6, who)
        age[who] += random.exponential(1 / ceiling)
        inside = age[who] < entry[who] + 6
        died[who] = inside & (random.random(len(who)) * ceiling < force(np.minimum(age[who], 110), who))
        who = who[inside & ~died[who]]
    return lifetimes(label, entry, np.minimum(age, entry + 6), died)


def check_recovery(fits, truth):
    found = [[p for p in fit.parameters if p.state is not State.REFERENCE] for fit in fits]
    scores = np.array([[(p.estimate - true) / p.error for p, true in zip(one, truth, strict=True)] for one in found])
    # An estimate on its boundary has no interval, and counts as a miss.
    assert np.abs(np.nanmean(scores, axis=0)).max() < 0.35
    assert 0.92 <= (np.abs(scores) < 1.96).mean() <= 0.98


@pytest.mark.parametrize("law", TRUTHS)
def test_each_law_is_recovered_and_its_intervals_cover(law):
    random, (constant, plateau) = np.random.default_rng(1), TRUTHS[law]
    fits = [fit_law(law, simulate(random, 3000, constant, plateau), TWO, law_terms(1)) for _ in range(250)]
    check_recovery(fits, [-3, 0.13, -0.4, *([constant, plateau][: {"makeham": 1, "makeham-beard": 2}.get(law, 0)])])


def cells(random):
    levels = np.array([[a, b] for a in (0, 1) for b in (0, 1, 2)])
    label, age = np.repeat(np.arange(6), 30), np.tile(np.arange(60.5, 90), 6)
    expected = np.array([40.0, 9, 9, 9, 9, 9])[label]
    true = expected * np.exp(-0.1 + levels[label, 0] * (0.3 - 0.02 * (age - 75)))
    return Points(label, age, expected, random.poisson(true).astype(float)), levels


def test_the_glm_recovers_its_effects():
    random = np.random.default_rng(2)
    check_recovery([fit_glm(*cells(random), law_terms(2, [0])) for _ in range(200)], [-0.1, 0, 0.3, 0, 0, -0.02])


def test_backward_selection_keeps_what_is_real():
    fit, _, failed = select(*cells(np.random.default_rng(3)), law_terms(2, [0, 1]), forward=False, bic=True)
    assert {p.term for p in fit.parameters} == {Term(LEVEL), Term(SLOPE), Term(LEVEL, 0), Term(SLOPE, 0)}
    assert not failed


def test_forward_selection_takes_the_strongest_first_and_leaves_noise():
    fit, steps, _ = select(*cells(np.random.default_rng(3)), law_terms(2, [0, 1]), forward=True, bic=True)
    assert steps[1].term == Term(LEVEL, 0)
    assert all(p.term.factor != 1 for p in fit.parameters)


def test_a_level_without_deaths_and_a_repeated_factor_get_no_estimate():
    points = Points(np.arange(3), np.full(3, 70.0), np.array([10.0, 10, 10]), np.array([20.0, 5, 0]))
    fit = fit_glm(points, np.array([[0, 0], [1, 1], [2, 1]]), [Term(LEVEL), Term(LEVEL, 0), Term(LEVEL, 1)])
    assert [p.state.name for p in fit.parameters[2:]] == ["FITTED", "NO_DEATHS", "REFERENCE", "ALIASED"]
    assert (fit.parameters[2].estimate, fit.parameters[2].error) == pytest.approx((np.log(0.25), 0.5), abs=1e-5)
    assert np.isnan(fit.parameters[3].estimate)


def test_a_constant_that_would_be_negative_is_on_its_boundary():
    ages = np.arange(60.0, 95)
    points = Points(np.zeros(35, int), ages, np.full(35, 1e4), 1e4 * (np.exp(-3 + 0.1 * (ages - 75)) - 0.005))
    assert fit_law("makeham", points, TWO[:1], law_terms(0)).parameters[-1].state is State.ON_BOUNDARY


def test_one_death_at_the_oldest_age_does_not_converge():
    points = lifetimes(np.zeros(2, int), np.array([60.0, 70]), np.array([65.0, 75]), np.array([False, True]))
    assert fit_law("gompertz", points, TWO[:1], law_terms(0)) is None


def test_a_table_is_the_integral_of_the_law():
    fit = fit_law("gompertz", simulate(np.random.default_rng(4), 2000), TWO, law_terms(1))
    level, slope = (p.estimate for p in fit.parameters[:2])
    table = fit.table(0, 60)
    assert table.rates[15] == pytest.approx(1 - np.exp(-np.exp(level) * np.expm1(slope) / slope))
    assert (table.last_age, table.rates[-1]) == (120, 1)


def test_whittaker_keeps_the_deaths_and_their_mean_age_and_finds_the_truth():
    ages, exposure = np.arange(60, 95), np.full(35, 20000.0)
    truth = np.exp(-3.5 + 0.1 * (ages - 75))
    exposure[3] = 1
    deaths = np.random.default_rng(5).poisson(exposure * truth).astype(float)
    fit = whittaker(deaths, exposure, 2)
    assert deaths[3] == 0
    assert [(fit.force * exposure) @ ages**n for n in (0, 1)] == pytest.approx([deaths @ ages**n for n in (0, 1)])
    assert fit.force == pytest.approx(truth, rel=0.15)
    assert whittaker(deaths * (ages == 80), exposure, 2) is None


def test_the_makeham_beard_force_by_hand():
    shapes = np.array([[np.log(0.1)], [np.log(2)], [0.02], [1.5]])
    found = hazard(shapes, np.array([0, 0]), np.array([75.0, 76]))
    assert found == pytest.approx([0.12 / 1.15, 0.22 / 1.3])
