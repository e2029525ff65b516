from dataclasses import replace

import numpy as np
import pytest

from models.analyses.trends.scenario_effects import scenario_effects
from models.analyses.trends.scenario_paths import one_scenario, scenario_stories
from models.analyses.trends.scenario_profiles import scenario_profiles
from models.demo import demo_scheme, with_current_amounts
from models.demo.people import invent_members
from models.demo.profiles import PROFILES
from models.engine.trends.scenarios import CORE, liabilities, mortality_on, path_for
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.files.job_file import job_from_toml, job_to_toml
from models.scheme.sections.scenario_stories import built_in, every_scenario
from models.scheme.sections.scenarios import Scenario, Scenarios


def on_model(scheme, model, **changes):
    tables = {"Executive men": "90% S1PMA_L", "Men": "S1PMA", "Widows": "S1DFA", "Women": "S1PFA"}
    basis = scheme.job.headline.changed(mortality={k: f"{v}, {model}" for k, v in tables.items()}, **changes)
    return scheme.changed(bases=[basis], study=None, previous=None, surplus=None)


@pytest.fixture(scope="module")
def scheme():
    return on_model(demo_scheme(300), "EW_2022 [1.5%]")


def q(scheme, scenario, years, segment="Middle"):
    path = path_for(scheme, scenario, segment)
    return mortality_on(path, "M", scheme.mortality(scheme.job.headline, "Men")).q(np.array([80]), path.start + years)[
        0
    ]


def test_the_core_is_an_ordinary_valuation_on_the_core_model(scheme):
    assert liabilities(scheme, CORE, net=False).sum() == pytest.approx(value(scheme, scheme.job.headline).benefits)


def test_net_rates_are_an_ordinary_valuation_with_no_increases(scheme):
    level = with_current_amounts(scheme)
    nil = dict.fromkeys(("increase", "revaluation", "salary_growth", "pre_retirement_discount"), 0)
    expected = value(level, level.job.headline.changed(discount=-0.01, **nil)).benefits
    assert liabilities(level, CORE, net=True).sum() == pytest.approx(expected)


def test_a_path_worked_by_hand(scheme):
    flat = Scenario.read({"name": "x", "core_kept": {0: 0}, "added": {0: 0.02}, "added_lower": {0: 0.01}})
    assert q(scheme, flat, 10) == pytest.approx(q(scheme, CORE, 0) * 0.98**10)
    assert q(scheme, flat, 10, "Lower") == pytest.approx(q(scheme, CORE, 0) * 0.97**10)


def test_a_cause_rises_and_then_falls(scheme):
    ratios = [q(scheme, built_in()["dementia turns"], t) / q(scheme, CORE, t) for t in (0, 5, 15, 40)]
    assert ratios == pytest.approx([1, 1 + 0.12 * 0.2, 1 - 0.12 * 0.5, 1 - 0.12 * 0.5])


def test_an_addition_for_one_segment_moves_only_that_segment(scheme):
    own = Scenario.read({"name": "x", "added_higher": {0: 0.01}})
    lower, middle, higher = liabilities(scheme, own, net=False) - liabilities(scheme, CORE, net=False)
    assert lower == middle == 0 < higher


def test_the_eight_run_from_low_to_high(scheme):
    frame = scenario_effects(scheme).table("scenario_liabilities").frame
    assert list(frame["outlook"]) == ["Low"] * 2 + ["Central"] * 4 + ["High"] * 2
    assert frame["all"][:2].max() < frame["all"][2:6].min() < frame["all"][2:6].max() < frame["all"][6:].min()
    falling = one_scenario(scheme, built_in()["reversal"]).blocks[0].data.frame["Middle"]
    assert falling[30] < falling[0]


def test_users_scenarios_survive_the_job_file_and_are_labelled(scheme):
    paths = [{"name": "Mine", "added": "0: 1%"}, built_in()["reversal"].changed(added={})]
    mine = scheme.changed(scenarios={"paths": paths})
    again = replace(mine, job=job_from_toml(job_to_toml(mine.job)))
    assert every_scenario(again.job.scenarios) == every_scenario(mine.job.scenarios)
    sources = scenario_stories(again).table("scenarios").frame.set_index("name")["source"]
    assert (len(sources), sources["Mine"], sources["Reversal"]) == (9, "The user's own", "Our illustration, edited")


def test_each_scenario_is_described_and_reconciled_to_the_basis(scheme):
    paths = [{"name": "Mine", "story": "My words"}, built_in()["reversal"].changed(added={})]
    rows = scenario_effects(scheme.changed(scenarios={"paths": paths})).table("scenario_liabilities").frame
    rows = rows.set_index("scenario")
    assert list(rows.loc["Mine", ["description", "source"]]) == ["My words", "The user's own"]
    assert rows.description["Reversal"].startswith("Before it was edited")
    assert rows.source["Cancer tamed"] == "Our illustration"
    assert list(rows.liability / (1 + rows.over_basis)) == pytest.approx(
        [value(scheme, scheme.job.headline).benefits] * 9
    )


def test_two_scenarios_cannot_share_a_name():
    with pytest.raises(InputError, match="Another scenario"):
        Scenarios.read({"paths": [{"name": "A"}, {"name": "a"}]})


def test_a_single_life_is_enough():
    assert scenario_effects(demo_scheme(1)).notes


def test_the_profiles_have_the_records_asked_for_and_run_from_deprived_to_affluent():
    frames = [invent_members(2000, 1, profile).frame for profile in PROFILES.values()]
    assert {len(frame) for frame in frames} == {2000}
    deciles = [frame["deprivation_decile"].mean() for frame in frames]
    assert deciles == sorted(deciles)


def test_a_widening_gap_costs_the_affluent_and_saves_the_deprived(scheme):
    frame = scenario_profiles(scheme).table("scenario_profiles").frame.set_index("scenario")
    assert list(frame.columns) == [*PROFILES, "own"]
    assert frame.loc["Widening gap", "mature"] < 0 < frame.loc["Widening gap", "affluent"]
