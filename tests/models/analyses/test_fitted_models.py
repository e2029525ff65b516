from datetime import date

import numpy as np
import pytest

from calc.graduation.laws import State
from models.analyses.study.graduation import graduation
from models.analyses.study.model_items import law_tables, rating_models, whittaker_tables
from models.analyses.study.poisson_model import poisson_model
from models.analyses.study.survival_model import survival_model
from models.demo import demo_scheme
from models.engine.experience.model_fits import glm, graduations, law_fits
from models.engine.experience.model_lives import lives_of
from models.engine.members.profile import profile
from models.files.item_data import item_data, item_from
from models.files.job_file import open_job
from tests.models.analyses.benefits.making import aged, scheme_of


@pytest.fixture(scope="module")
def demo():
    return demo_scheme()


def test_gompertz_agrees_with_lifelines(shared):
    """From tests/benchmarks/sweden_reference.py, whose years are all 365.2425 days long."""
    asked = {"factors": ["sex", "region"], "by_age": "sex"}
    result = survival_model(open_job(next((shared / "cohorts").glob("sweden*.toml"))).changed(models=asked))
    found = result.table("law_estimates").frame.dropna()
    assert list(found.estimate) == pytest.approx(
        [-2.672863, 0.0993598, 0.169132, 0.156986, -0.048762, -0.0108301], rel=2e-3
    )
    assert list(found.standard_error) == pytest.approx(
        [0.037583, 0.0036704, 0.047425, 0.047893, 0.082611, 0.0058369], rel=1e-3
    )
    assert result.table("laws").frame.log_likelihood[0] == pytest.approx(-7279.103, abs=0.1)


def test_every_model_counts_the_same_lives_with_or_without_a_select_period(demo):
    scheme = demo.changed(models={"select_period": 3, "youngest": 62, "oldest": 90})
    found, plain = law_fits(scheme), law_fits(demo.changed(models={"youngest": 62, "oldest": 90}))
    assert found.by_age.exposure.sum() == pytest.approx(plain.by_age.exposure.sum())
    assert 0 < found.by_age.exposure[found.levels[found.by_age.label, -1] == 1].sum() < found.by_age.exposure.sum() / 3
    deaths = sum(one.deaths.sum() for one in graduations(scheme)[1])
    assert found.fits["gompertz"].deaths == plain.fits["gompertz"].deaths == glm(scheme).fit.deaths == deaths


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"factors": "shoe size"}, "shoe size"),
        ({"factors": "id"}, "different values"),
        ({"youngest": 0, "oldest": 5}, "no deaths"),
    ],
)
def test_what_cannot_be_fitted_gets_a_reason(demo, asked, words):
    result = survival_model(demo.changed(models=asked))
    assert not result.blocks
    assert words in result.notes[0].text


def test_tables_are_closed_and_the_methods_agree(demo):
    by_law, smoothed = (next(t.rates for t in make(demo) if "Men" in t.name) for make in (law_tables, whittaker_tables))
    assert [(table.last_age, table.rates[-1]) for table in (by_law, smoothed)] == [(120, 1)] * 2
    assert by_law.at(np.array([82.0])) == pytest.approx(smoothed.at(np.array([82.0])), rel=0.15)
    assert graduation(demo).table("graduation_men_tests").frame.p_value.notna().all()


def test_a_rating_model_explains_the_deaths_it_was_fitted_to(demo):
    asked = {"glm_factors": "sex, decile, pension band", "selection": "none", "one_table_per_sex": True}
    scheme = demo.changed(models=asked)
    model, found, rated = item_from(item_data(rating_models(scheme)[0])), glm(scheme), profile(scheme)
    assert poisson_model(scheme).blocks
    assert all(p.state is not State.NO_DEATHS for p in found.fit.parameters)
    lives, ages = found.lives, np.arange(50, 105)
    years = np.clip(lives.leave[:, None], ages, ages + 1) - np.clip(lives.entry[:, None], ages, ages + 1)
    sex, decile, band = (own[lives.positions] for own in (scheme.members.sex, rated.rated_decile, rated.size_band))
    force = -np.log1p(-model.base[sex]) * np.exp(model.decile[sex, decile - 1] + model.size_band[sex, band])
    expected = (years * force[:, : len(ages)]).sum(axis=1) * lives.chosen
    assert np.bincount(decile, expected) == pytest.approx(np.bincount(decile, lives.died), rel=0.02)


def two_deaths(**asked):
    rows = [aged(80, date_of_death="2025-01-01"), aged(80, sex="F", date_of_death="2024-01-01")]
    return scheme_of(rows).changed(study={"start": date(2023, 1, 1), "end": date(2025, 12, 31)}, models=asked)


@pytest.mark.parametrize(
    ("group", "years", "base_date"), [("Men", 2, date(2023, 7, 2)), ("women", 1, date(2023, 1, 1))]
)
def test_one_groups_table_starts_half_a_year_before_the_middle_of_its_exposure(group, years, base_date):
    lives = lives_of(two_deaths(group=group))
    assert (lives.died.sum(), (lives.leave - lives.entry)[lives.chosen].sum()) == (1, years)
    assert abs((lives.base_date - base_date).days) <= 1
