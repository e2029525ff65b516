from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx
from scipy.stats import gamma

from models.analyses import export_results
from models.analyses.proposals.credibility import full_credibility
from models.analyses.proposals.proposal import proposed_multipliers
from models.analyses.proposals.proposal_effect import against_the_evidence
from models.analyses.study.experience import experience
from models.analyses.study.verdict import verdict
from models.engine.experience.study import group_experience, whole_experience
from models.engine.rating.proposal import adopt, proposal
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.files.opening import open_scheme
from models.scheme import edits
from models.scheme.job import Job
from models.scheme.sections.blend import Blend
from tests.models.analyses.small_scheme import GROUPS, basis, flat, scheme_on
from tests.models.engine.blend_coverage import coverage, studies

STUDY = {"start": date(2023, 1, 1), "end": date(2025, 12, 31), "basis": "Old"}
OLD = basis("Old", flat("S1PMA", 0.01, multiplier=0.9), flat("S1PFA", 0.01))
OVERRIDE = {"Men": {"multiplier": 0.8, "reason": "A closed works"}}


def blended(*bases, groups=GROUPS, **blend):
    return scheme_on(*(bases or [OLD]), groups=groups, study=STUDY, blend=blend)


def told(scheme):
    return " ".join(note.text for note in proposed_multipliers(scheme).notes)


@pytest.mark.parametrize("counted", ["amounts", "published"])
def test_the_blend_worked_by_hand(counted):
    scheme = blended(postcode={"men": 0.87}, deaths=counted, margin=0.03)
    men = group_experience(scheme)[0]
    seen = men.comparison
    equivalent = seen.deaths * seen.expected_amount**2 / (seen.expected * seen.expected_amount_squared)
    precision = equivalent if counted == "amounts" else seen.deaths
    prior = 1.644854**2 / (0.09 * 0.075 / seen.deaths + 0.06**2 + 0.07**2 + 0.005**2)
    combined = (precision * men.multiplier + prior * 0.87) / (precision + prior)
    row = proposed_multipliers(scheme).table("blend").frame.iloc[0]
    assert (row.combined, row.proposed) == approx((combined, combined - 0.03), rel=1e-6)
    assert row.postcode_weight == approx(prior / (precision + prior), rel=1e-6)


def test_an_empty_section_turns_the_table_on():
    def names(scheme):
        return {block.name for result in export_results(scheme) for block in result.blocks}

    assert "blend" in names(blended()) - names(blended().changed(blend=None))


def test_multipliers_stay_on_the_studys_tables_and_groups():
    everyone = {"groups": [{"name": "Men"}], "discount": 0.05}
    scheme = blended(OLD, basis("New", {"Men": "PMA92"}, **everyone), postcode={"Men": 0.9})
    proposed = proposal(scheme).basis
    assert [held.table for held in proposed.mortality.values()] == ["S1PMA", "S1PFA"]
    assert (proposed.discount, proposed.groups) == (0.05, ())
    assert "has other groups" in told(scheme)
    assert "has other tables" in told(blended(OLD, basis("New", "PMA92")))


@pytest.mark.parametrize("method", ["bayesian", "limited-fluctuation"])
def test_adopting_leaves_the_proposal_as_it_was(method):
    scheme = blended(method=method, margin=0.03, extra_long_term_rate=0.0025, overrides=OVERRIDE)
    scheme = scheme.changed(study=STUDY | {"basis": None})
    adopted = adopt(scheme)
    assert adopted.job.headline.mortality == proposal(scheme).basis.mortality == proposal(adopted).basis.mortality
    assert adopted.job.headline.mortality["Women"].improvement.rate == 0.0125
    assert value(adopted, adopted.job.headline).liability == proposed_multipliers(scheme).figures[0].value
    cleared = adopted.changed(blend=adopted.job.blend.changed(overrides={}))
    assert proposed_multipliers(cleared).table("overrides").frame.reason.tolist() == ["A closed works"]
    assert Blend.read(adopted.job.blend.model_dump()) == adopted.job.blend


def test_a_figure_typed_for_another_table_is_set_aside():
    scheme = blended(overrides=OVERRIDE, typed_on={"Men": "PMA92"})
    assert proposal(scheme).row("Men").evidence.override is None
    assert "is not used" in told(scheme)


def test_limited_fluctuation_keeps_bands_in_proportion_and_runs_back_to_the_table():
    banded = basis("Old", flat("S1PMA", 0.01, multiplier=0.8, bands={80: 0.9}), "S1PFA")
    scheme = blended(banded, method="limited-fluctuation")
    seen = group_experience(scheme)[0].comparison
    weight = (seen.deaths / 1082.217 * seen.expected_amount**2 / seen.expected / seen.expected_amount_squared) ** 0.5
    factor = weight * seen.by_amounts + 1 - weight
    multipliers = scheme.mortality(proposal(scheme).basis, "Men").multipliers(np.array([70, 95, 100, 110]))
    assert multipliers == approx([0.8 * factor, 0.9 * factor, 1 + (0.9 * factor - 1) * 2 / 3, 1], abs=1e-4)
    assert not proposal(blended(banded)).basis.mortality["Men"].bands


@pytest.mark.parametrize("method", ["bayesian", "limited-fluctuation"])
def test_a_group_with_nothing_to_go_on_keeps_its_multiplier(method):
    groups = [*GROUPS, {"name": "Nobody", "spouse": "Men"}]
    old = basis("Old", {"Men": "S1PMA", "Women": "S1PFA", "Nobody": "93% S1PMA"})
    scheme = blended(old, groups=groups, method=method, margin=0.03, group="Nobody")
    assert proposed_multipliers(scheme).table("blend").frame.proposed.iloc[-1] == 0.93
    assert full_credibility(scheme).table("credibility").frame.credibility.iloc[-1] == 0


def test_with_no_deaths_the_postcode_rating_stands_alone():
    scheme = blended(postcode={"Men": 0.87}).changed(study={"start": date(1900, 1, 1), "end": date(1900, 2, 1)})
    row = proposed_multipliers(scheme).table("blend").frame.iloc[0]
    assert (row.deaths, row.postcode_weight, row.proposed) == (0, 1, 0.87)


def test_prudence_that_leaves_no_multiplier_is_refused():
    scheme = blended(postcode={"Men": 0.3}, margin=1)
    assert proposal(scheme).row("Men").proposed == 0.9
    assert "below 1%" in told(scheme)


def test_typed_figures_follow_a_renamed_group():
    scheme = blended(postcode={"Men": 0.87}, overrides=OVERRIDE)
    men, women = scheme.job.groups
    groups = [men.changed(name="Males"), women.changed(spouse="Males")]
    renamed = edits.set_groups(scheme, "Old", groups, {"Males": "Men", "Women": "Women"}, own=False)
    assert (list(renamed.job.blend.postcode), list(renamed.job.blend.overrides)) == (["Males"], ["Males"])


@pytest.mark.parametrize(
    "blend", [{"overrides": {"Men": {"multiplier": 0.8}}}, {"postcode": {"Men": 87}}, {"postcode": {"Man": 0.9}}]
)
def test_bad_settings_name_their_place(blend):
    with pytest.raises(InputError, match=r"blend\.(overrides|postcode)"):
        Job.read(dict(blended().job) | {"blend": blend})


def test_without_a_study_it_says_what_it_needs():
    assert "needs an experience study" in told(scheme_on(OLD, blend={}))


def test_without_a_postcode_rating_the_current_multiplier_counts_as_two_deaths():
    row = proposal(blended(percentile=0.25)).row("Men")
    seen, own = row.evidence.studied.comparison, row.evidence.studied.multiplier
    deaths = seen.by_amounts * seen.expected_amount**2 / seen.expected_amount_squared
    posterior = gamma(deaths + 2, scale=1 / (deaths / own + 2 / 0.9))
    assert (row.best.mean, row.best.deviation, row.proposed) == approx(
        (posterior.mean(), posterior.std(), posterior.ppf(0.25))
    )
    assert row.best.density(np.array([0.5, 1.0])) == approx(posterior.pdf([0.5, 1.0]))
    assert row.best.mean == approx(row.weight * own + (1 - row.weight) * 0.9)
    assert "own assumption" in told(blended())


@pytest.mark.parametrize(("size", "count"), [(20, 150), (150, 60), (1500, 20)])
def test_without_a_rating_intervals_cover_the_truth(size, count):
    assert np.mean([coverage(level, size, count) for level in (0.6, 2.0)]) >= 0.9


def test_a_wrong_rating_is_caught_and_a_right_one_seldom_is():
    right = list(studies(1.0, 400, 60, rated=True))
    assert np.mean([each.in_conflict for each in right]) <= 0.1
    assert np.mean([replace(each, postcode=0.6).in_conflict for each in right]) >= 0.9


def test_a_conflict_is_a_warning_until_it_is_overridden():
    def conflicts(**blend):
        return [note.warning for note in proposed_multipliers(blended(**blend)).notes if "disagree" in note.text]

    assert conflicts(postcode={"Men": proposal(blended()).row("Men").evidence.studied.multiplier}) == []
    assert conflicts(postcode={"Men": 9}) == [True]
    assert conflicts(postcode={"Men": 9}, overrides=OVERRIDE) == [False]


def test_a_proposal_that_goes_against_the_deaths_says_why():
    heavy = basis("Old", "500% S1PMA")
    assert whole_experience(blended(heavy)).by_amounts < 1
    assert against_the_evidence(blended(heavy)) == ""
    rated = against_the_evidence(blended(heavy, postcode={"Men": 9, "Women": 9}))
    assert 'lowers the liability, because the postcode rating of "Men" and "Women" points the other way.' in rated
    overrides = {name: {"multiplier": 9, "reason": "To try it"} for name in ("Men", "Women")}
    assert against_the_evidence(blended(heavy, overrides=overrides)).endswith("because of the actuary's overrides.")
    assert "already assumes longer lives" in against_the_evidence(blended(heavy, basis("New", "5% S1PMA")))


def test_a_large_study_far_from_its_table_is_believed(shared):
    scheme = open_scheme(shared / "cohorts" / "sweden.toml")
    women = proposal(scheme).row("Women")
    assert women.proposed == approx(women.evidence.studied.multiplier, abs=0.01)
    assert "thin" not in told(scheme)
    assert "give no pensions" in verdict(scheme)
    assert experience(scheme).figures[0].label == "A/E by lives"
