from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from installer.data.make_rating_model import remake
from models.analyses import export_results
from models.analyses.postcodes.rating_effects import decile_expectancy
from models.engine.rating.postcode_rating import postcode_ratings, ratings_by_sex
from models.errors import InputError
from models.files import user_library
from models.files.item_data import same_figures
from models.files.job_file import open_job, save_job
from models.files.opening import open_scheme
from models.files.project import save_project
from models.scheme.built_in_rating import FILE, class_rates
from models.scheme.mortality.rates import find_table
from models.scheme.mortality.rating_model import RatingModel
from models.scheme.sections.rating import Rating

JOB = """
[scheme]
name = "Rated"
valuation_date = 2026-01-01
members = "members.csv"
[[groups]]
name = "Men"
where = { sex = "M" }
[[groups]]
name = "Women"
[[bases]]
name = "Now"
date = 2026-01-01
discount = 0.04
timing = "annual-advance"
mortality.Men = { table = "S1PMA", multiplier = 0.7, improvement = { model = "flat", rate = 0.01 } }
mortality.Women = { table = "S1PFA" }
"""
BUILT_IN = class_rates(Rating(), None)


@pytest.fixture
def scheme_of(tmp_path):
    def make(age=65, extra="", **columns):
        rows = {"sex": "M", "date_of_birth": f"{2026 - age}-01-01", "status": "pensioner", "pension": 5000} | columns
        pd.DataFrame(rows, index=range(2)).rename_axis("id").to_csv(tmp_path / "members.csv")
        (tmp_path / "job.toml").write_text(JOB + extra)
        return open_job(tmp_path / "job.toml")

    return make


@pytest.fixture(scope="module")
def england(shared):
    counts = pd.read_csv(shared / "data/postcodes/mortality_by_deprivation.csv").query("year >= 2017")
    return counts.groupby(["sex", "decile", "age"]).sum()


def men(scheme):
    return postcode_ratings(scheme)["Men"].multiplier


def saved_model():
    """90% of S1PMA, improved by 1% a year from 1 September 2002, with the force doubled in decile 1."""
    table = find_table("S1PMA").rates
    base = np.where(table.rates < 1, 0.9 * table.rates * 0.99 ** (2018 - 2002 - 243 / 365), 1)
    decile = np.zeros((2, 10, len(base)))
    decile[:, 0] = np.log(2)
    nothing = np.zeros((2, 4, len(base)))
    return RatingModel("Pool", "A test", date(2018, 1, 1), 16, np.array([base, base]), decile, nothing, nothing[:, 0])


def on_saved(scheme):
    return replace(scheme, library=scheme.library.plus([saved_model()])).changed(rating={"model": "Pool"})


@pytest.mark.parametrize(
    ("age", "published"), [(65, [1.632, 1.200, 0.944, 0.785, 0.664]), (85, [1.184, 1.096, 1.008, 0.946, 0.880])]
)
def test_men_by_fifth_match_the_population(england, age, published):
    lived = england["population"]["M"].unstack().loc[:, age : age + 4].to_numpy()
    ages = slice(age - 20, age - 15)
    expected = lived * -np.log1p(-BUILT_IN.base[0, ages])
    died = expected * np.exp(BUILT_IN.decile[0, :, ages])
    assert died.reshape(5, -1).sum(axis=1) / expected.reshape(5, -1).sum(axis=1) == pytest.approx(published, rel=0.01)


@pytest.mark.parametrize(("sex", "decile", "published"), [(0, 1, 15.93), (0, 10, 21.11), (1, 1, 18.44), (1, 10, 23.41)])
def test_life_expectancy_matches_the_population(england, sex, decile, published):
    """The check figures give those aged 90 the reciprocal of the rate at 90 and over; our tail is a little shorter."""
    force = -np.log1p(-BUILT_IN.base[sex, 45:70]) * np.exp(BUILT_IN.decile[sex, decile - 1, 45:70])
    alive, oldest = np.exp(-np.cumsum([0, *force])), england.loc["MF"[sex], decile, 90]
    closed_alike = (alive[1:] + alive[:-1]).sum() / 2 + alive[-1] * oldest["population"] / oldest["deaths"]
    assert closed_alike == pytest.approx(published, abs=0.02)
    assert published - 0.2 < decile_expectancy(BUILT_IN, sex, decile) < published


def test_rates_rise_with_age_and_deprivation_and_meet_at_the_end():
    force = -np.log1p(-BUILT_IN.base[:, None, :-1]) * np.exp(BUILT_IN.decile[..., :-1])
    # From 30: young men's rates are nearly level through their twenties.
    assert (np.diff(force[..., 10:], axis=2) > 0).all() and (np.diff(force, axis=1) <= 0).all()
    assert not any(effects[..., 85:].any() for effects in (BUILT_IN.decile, BUILT_IN.size_band.round(12)))


def test_assumed_effects_are_centred():
    assert np.exp(BUILT_IN.size_band).mean(axis=1) == pytest.approx(1)
    assert np.array([0.9, 0.1]) @ np.exp(BUILT_IN.health) == pytest.approx(1)


def test_the_script_remakes_the_model(shared, tmp_path):
    remake(shared / "data/postcodes/mortality_by_deprivation.csv", tmp_path / "model.csv")
    pd.testing.assert_frame_equal(*(pd.read_csv(path, skiprows=1) for path in (tmp_path / "model.csv", FILE)))


def test_a_model_that_is_a_multiple_of_the_table_gives_that_multiple(scheme_of):
    scheme = on_saved(scheme_of(deprivation_decile=5, date_of_birth=["1950-03-17", "1938-11-02"]))
    assert men(scheme) == pytest.approx(0.9, abs=1e-6)
    assert ratings_by_sex(scheme)[0][1][0].multiplier == pytest.approx(0.9, abs=1e-6)


def test_the_reserves_agree_by_hand(scheme_of):
    def annuity(q):
        return (np.cumprod([1, *(1 - q * 0.99 ** (8 + np.arange(len(q))))]) / 1.04 ** np.arange(len(q) + 1)).sum()

    q = saved_model().base[0, 65 - 16 : -1]
    multiplier = men(on_saved(scheme_of(deprivation_decile=[1, 5], pension=[1000, 3000])))
    assert 4 * annuity(q * multiplier / 0.9) == pytest.approx(annuity(1 - (1 - q) ** 2) + 3 * annuity(q), rel=1e-7)


def test_size_and_health_move_the_rating(scheme_of):
    def rated(**columns):
        return men(scheme_of(deprivation_decile=5, **columns))

    assert rated(pension=500) > rated() > rated(pension=20000)
    assert rated(start_date="2006-01-01") > rated() > rated(start_date="2025-01-01")


def test_deprivation_matters_far_more_at_65_than_at_88(scheme_of, shared, tmp_path):
    lookup = pd.read_csv(shared / "data/postcodes/postcode_lookup_gb.csv.gz", nrows=50_000)
    lookup.to_csv(tmp_path / "lookup.csv.gz", index=False)
    worst, best = (lookup["postcode"][lookup["decile"] == decile].iloc[0] for decile in (1, 10))

    def rated(age, postcode):
        return men(scheme_of(age, '[postcodes]\nlookup = "lookup.csv.gz"', postcode=postcode))

    young, old = (rated(age, worst) / rated(age, best) for age in (65, 88))
    assert young > 1.8 and 1.05 < old < 1.35


def test_groups_with_nothing_to_rate(scheme_of):
    ratings = postcode_ratings(scheme_of(deprivation_decile=["3", ""]))
    assert (ratings["Men"].matched, ratings["Women"].multiplier) == (0.5, None)
    assert men(scheme_of()) is None and men(scheme_of(50, deprivation_decile=3, status="deferred")) is None


def test_json_has_the_rating_only_with_deciles(scheme_of):
    def names(scheme):
        return {block.name for result in export_results(scheme) for block in result.blocks}

    assert "postcode_rating" in names(scheme_of(deprivation_decile=3)) - names(scheme_of())


def test_a_saved_model_travels(scheme_of, tmp_path):
    scheme = on_saved(scheme_of(deprivation_decile=1))
    save_job(scheme, tmp_path / "again.toml")
    save_project(scheme, tmp_path / "again.lifebasis")
    assert [men(open_scheme(tmp_path / name)) for name in ("again.toml", "again.lifebasis")] == [men(scheme)] * 2
    user_library.add(saved_model())
    assert same_figures(user_library.load().find(RatingModel, "pool"), saved_model())

    (file,) = tmp_path.glob("again-rating*.csv")
    file.write_bytes(file.read_bytes().replace(b"M,70,", b"M,71,"))
    with pytest.raises(InputError, match="not a rating model"):
        open_job(tmp_path / "again.toml")


@pytest.mark.parametrize("key", ["model", "men_table"])
def test_an_unknown_name_is_refused(scheme_of, key):
    with pytest.raises(InputError, match='named "Nothing"'):
        scheme_of(extra=f'[rating]\n{key} = "Nothing"')
