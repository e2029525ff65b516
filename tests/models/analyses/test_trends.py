from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from calc.mortality.improvements import yearly_rates
from calc.trends import measures
from calc.trends.measures import AGES, Counts, Estimate
from calc.trends.reallocation import proportions
from models.analyses import page_results
from models.analyses.trends.history import history
from models.analyses.trends.trend import trend
from models.analyses.trends.trend_data import trend_data
from models.analyses.trends.trend_model import calibration, trend_model
from models.engine.trends.segments import segment_shares
from models.engine.trends.trend_counts import trend_counts, trend_years
from models.engine.trends.trend_population import standard_population
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.scheme.imported import check_name
from models.scheme.library import NO_IMPORTS, ImportedGrid
from models.scheme.members import SEXES, STATUSES, Members
from models.scheme.sections.trends import Trends
from tests.models.analyses.small_scheme import basis, flat, scheme_on

NAMES = ("Men, Lower", "Men, Middle", "Men, Higher")
LEVELS, RATES = np.array([1.4, 1.0, 0.7]), np.array([0.005, 0.015, 0.03])


def force(age, time, segment):
    return 0.012 * LEVELS[segment] * np.exp(0.105 * (age - 65) - RATES[segment] * (time - 2010))


def dates(times):
    days = np.round((times - 1970) * 365.2425)
    return pd.to_datetime(days, unit="D").astype("datetime64[s]")


def simulated(lives, seed, hide_dead=0.0, hide_living=0.0):
    """Men at risk from 2000 or from age 60, whose deaths follow `force` exactly."""
    random = np.random.default_rng(seed)
    segment, born = random.integers(3, size=lives), random.uniform(1903, 1965, lives)
    start, slope = np.maximum(born + 60, 2000), 0.105 - RATES[segment]
    death = start + np.log1p(slope * random.exponential(size=lives) / force(start - born, start, segment)) / slope
    hidden = random.random(lives) < np.where(death < 2026, hide_dead, hide_living)
    columns = {
        "id": np.arange(lives).astype(str),
        "sex": pd.Categorical(["M"] * lives, SEXES),
        "status": pd.Categorical(["pensioner"] * lives, STATUSES),
        "date_of_birth": dates(born),
        "start_date": dates(start),
        "date_of_death": dates(np.where(death < 2026, death, np.nan)),
        "pension": np.array([1000.0, 1000.0, 30000.0])[segment],
        "deprivation_decile": np.where(hidden, np.nan, np.array([2, 7, 5])[segment]),
    }
    return with_members(pd.DataFrame(columns), first_year=2000, last_year=2025, periods="2001-2018")


def with_members(frame, **trends):
    return replace(scheme_on(basis("Now", flat("S1PMA", 0.01)), trends=trends), members=Members(frame))


def true_e65(year, segment):
    ages = np.arange(65, 125, 0.01) + 0.005
    rates = force(ages, year + 0.5, segment) * 0.01
    return np.exp(rates / 2 - rates.cumsum()).sum() * 0.01


def improvements(scheme):
    return trend(scheme).table("trend_improvements").frame.set_index("segment").loc[list(NAMES)]


@pytest.fixture(scope="module")
def large():
    return simulated(200_000, 1)


def test_known_trends_and_life_expectancies_are_recovered(large):
    found = improvements(large)
    assert found["improvement"].to_numpy() == pytest.approx(RATES, abs=0.003)
    assert found["finding"].iloc[0].endswith("below population")
    levels = trend(large).table("trend_expectancies").frame.query("window == 3")
    for segment, name in enumerate(NAMES):
        own = levels[levels["segment"] == name]
        assert np.mean(own["e65"] - [true_e65(year, segment) for year in own["year"]]) == pytest.approx(0, abs=0.12)


def test_hiding_postcodes_among_the_dead_makes_no_bias(large):
    hidden = simulated(200_000, 1, 0.4, 0.05)
    assert improvements(hidden)["improvement"].to_numpy() == pytest.approx(
        improvements(large)["improvement"], abs=0.002
    )
    seen, unseen = (trend(each).table("trend_expectancies").frame for each in (large, hidden))
    assert (unseen["e65"] - seen["e65"]).groupby(seen["segment"]).mean().abs().max() < 0.06


def test_intervals_cover_at_about_their_stated_rate():
    random, exposure = np.random.default_rng(2), np.linspace(900, 40, len(AGES))
    covered = []
    for _ in range(400):
        ends = [
            Counts(random.poisson(exposure * force(AGES + 0.5, time, 1)) * 1.0, exposure, np.zeros(1))
            for time in (2005.5, 2015.5)
        ]
        weights = measures.shared_weights(standard_population(0), *ends)
        rate = measures.annual_improvement(*(measures.standardised_q(end, weights) for end in ends), 10)
        level = measures.expectancy_at_65(ends[0])
        covered.append((rate.low < RATES[1] < rate.high, level.low < true_e65(2005, 1) < level.high))
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.03)


def test_an_improvement_worked_by_hand():
    found = measures.annual_improvement(Estimate(0.05, 0.0015), Estimate(0.0405, 0.00162), 2)
    assert (found.value, found.error) == pytest.approx((0.1, 0.9 / 2 * 0.05))


def test_unknowns_follow_those_within_two_years():
    segment, ages = np.array([0, 1, 1, 2, 0]), np.array([68, 70, 72, 73, 70])
    known = np.arange(5) < 4
    assert proportions(segment, known, ~known, ages, [0 * ages], 3)[0] == pytest.approx([1 / 3, 2 / 3, 0])


def test_the_grid_goes_by_2010_money_and_can_be_edited(large):
    # £6,000 in 2026 was well under £5,000 in 2010.
    frame = large.members.frame[:3].assign(pension=6000.0, deprivation_decile=[4.0, 5.0, 10.0])
    frame["date_of_death"] = dates(np.array([np.nan, np.nan, 2010.6]))
    assert segment_shares(with_members(frame)).argmax(axis=1).tolist() == [0, 1, 2]
    assert segment_shares(with_members(frame, men_small="mhlll")).argmax(axis=1).tolist() == [2, 0, 2]


def test_pensions_already_in_todays_money_are_noticed(large):
    frame = large.members.frame[:20_000].assign(pension=9000.0, deprivation_decile=5.0)
    assert any("already revalued" in note.text for note in history(with_members(frame)).notes)
    told = with_members(frame, already_restated=True)
    assert segment_shares(told)[:, 1].all()
    assert not any("already revalued" in note.text for note in history(told).notes)


def test_segments_start_when_postcodes_do(large):
    frame = large.members.frame[:20_000].copy()
    frame.loc[frame["date_of_death"] < "2008-01-01", "deprivation_decile"] = np.nan
    starts = {found.key: found.years[0] for found in history(with_members(frame, first_year=2000)).segments}
    assert (starts["men"], starts["men_lower"]) == (2000, 2008)


def test_the_mix_adds_up_to_the_valuation():
    scheme = simulated(5000, 3, 0.3, 0.1)
    mix, valued = trend_data(scheme).table("segment_mix").frame, value(scheme, scheme.job.headline)
    assert (mix["lives"].sum(), mix["liability"].sum()) == pytest.approx((valued.lives, valued.liability))


def test_the_calibrated_model_recovers_the_trend_and_values_a_basis(large):
    table = calibration(large.changed(trends=large.job.trends.changed(calibrate_to="men_higher"))).table
    assert yearly_rates(table.grid, np.arange(65, 86), np.arange(2001, 2026)).mean() == pytest.approx(0.03, abs=0.003)
    assert yearly_rates(table.grid, np.array([90, 105, 120]), np.array([2120]))[:2, 0] == pytest.approx(
        [0.015, 0.0075], abs=0.002
    )
    assert yearly_rates(table.grid, np.array([70]), np.array([1995]))[0, 0] > 0.01
    check_name(ImportedGrid, table.name)
    own = {"table": "S1PMA", "improvement": {"model": "table", "name": table.name}}
    scheme = scheme_on(basis("Own", own), basis("None", flat("S1PMA", 0)), library=NO_IMPORTS.plus([table]))
    improved, level = (value(scheme, each).liability for each in scheme.job.bases)
    assert improved > 1.05 * level


@pytest.mark.parametrize(
    ("change", "trends", "words"),
    [
        (lambda f: f.assign(status=pd.Categorical(["deferred"] * len(f), STATUSES)), {}, "this scheme has none"),
        (lambda f: f[f["date_of_death"].isna()][:1], {}, "has died"),
        (lambda f: f[f["date_of_death"].notna()][:1], {}, "."),
        (lambda f: f.drop(columns="deprivation_decile"), {}, "No member has a deprivation decile"),
        (lambda f: f, {"first_year": 2015, "last_year": 2015}, "two whole years"),
        (lambda f: f, {"first_year": 2030}, "no whole calendar year"),
        (lambda f: f, {"periods": "1950-1960"}, "is left out"),
        (lambda f: f, {"first_year": 2014, "last_year": 2015}, "too few to show a trend"),
        (lambda f: f, {"first_year": 2008, "last_year": 2013}, "show no trend"),
    ],
)
def test_poor_data_are_explained_and_the_mix_still_shows(large, change, trends, words):
    scheme = with_members(change(large.members.frame[:3000]), **trends)
    assert any(words in note.text and note.warning for note in trend(scheme).notes)
    assert page_results(scheme, "Trends", "Segments")[0].table("segment_mix")
    assert trend_model(scheme).notes[0].warning


@pytest.mark.parametrize(
    "keys", [{"men_small": "LLM"}, {"women_large": "LLMHH"}, {"periods": "2010-2005"}, {"large_over": 10}]
)
def test_bad_settings_are_refused(keys):
    with pytest.raises(InputError, match=next(iter(keys))):
        Trends.read(keys)


def test_only_whole_years_are_studied_and_pooled():
    scheme = simulated(20_000, 3).changed(trends={})
    years = trend_years(scheme)
    assert (years.latest, years.last) == (2025, 2025)
    for day, last in ((date(2025, 12, 31), 2025), (date(2025, 12, 30), 2024)):
        earlier = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=day), trends={"last_year": 2025})
        assert trend_years(earlier).last == last
    men = trend_counts(scheme, replace(years, first=2010)).segments[0]
    assert [year for year in range(2005, 2030) if men.around(year, 5)] == list(range(2012, 2024))
