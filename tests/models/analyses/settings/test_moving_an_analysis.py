"""Each setting of an analysis is moved in turn: its figures change, or a note says why not."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest

from models.analyses import analyses
from models.analyses.risk.trend_risk import improvement_tables
from models.analyses.trends.scenario_paths import one_scenario
from models.demo import demo_scheme, with_current_amounts
from models.errors import InputError
from models.result import Result, Table
from models.scheme.library import Library, Population
from models.scheme.members import Members
from models.scheme.mortality.rating_model import RatingModel
from tests.models.analyses.benefits.making import aged, members_of, scheme_of
from tests.models.analyses.settings.moving import contents, declared_in, kinds_in, moved, names_of, other_values
from tests.models.analyses.settings.schemes import PAY
from tests.models.analyses.small_scheme import SPOUSES, flat

LABELS = {"Details.name", "GainLine.name", "Override.reason", "Scenario.name", "Scenario.story", "Scenario.outlook"}
LABELS |= {f"AdoptedOverride.{key}" for key in ("basis", "group", "table", "calculated")}
LABELS |= {"March2023.source"}
# It only marks a guess, and is moved in test_placeholders.py.
LABELS |= {"Details.guessed_date"}
# These decide what is read, and are moved in test_moving_a_file.py.
FILES = {"Details.members", "Details.exclude_repeats", "Postcodes.lookup"}
TEXT = ("Older", "Old", "Women", "age", "sex", "pension band", "H H H H H", "60", "S1PMA_L", "Other")
HINTS = {
    "Study.restate_to": [date(2020, 1, 1)],
    "Study.increases": [{2024: 0.2}],
    "Trends.increases": [{2020: 0.5}],
    "Trends.increasing_share": [0],
    "Trends.periods": ["2008-2014"],
    "Trends.first_year": [2008],
    "Trends.last_year": [2018],
    "Trends.segments_from": [2012],
    "Calculator.date": [date(2010, 1, 1)],
    "Calculator.deferred_to": [90],
    "Models.oldest": [90],
    "Models.factors": ["pension band"],
    "Models.by_age": ["sex"],
    "Models.glm_factors": ["health"],
    "Models.glm_by_age": ["sex", "pension band"],
    "Models.selection": ["forward"],
    "Marriage.source": ["table", "deaths"],
    "Marriage.column": ["wed"],
    "Marriage.link_column": ["late"],
    "Marriage.within_days": [700],
    "Marriage.fewest": [9000],
    "Blend.group": ["Widows"],
    "Blend.round_to": [0.05],
    "Rating.model": ["Saved"],
    "TrendRisk.population": ["Thin"],
    "Trends.men_large": ["M M M M M"],
    "Surplus.increase": [0.01],
    "WhatIf.scales": ["90%"],
    "WhatIf.long_term_rates": ["2%"],
    "FundingCode.relevant_date": [date(2027, 1, 1)],
    "FundingCode.year_end": [date(2026, 6, 30)],
    "Risk.insured": [1],
    "Recovery.start": [date(2026, 7, 1)],
    "ContributionSchedule.end": [date(2029, 1, 1)],
}


def named(*names):
    found = {each.name: each.run for each in analyses()}
    return [found[name] for name in names]


@cache
def demo():
    """With plain benefits and two quick bases."""
    scheme = with_current_amounts(demo_scheme(1200))
    bases = [
        basis.changed(name=name, decrements={}, mortality=dict.fromkeys(basis.mortality, flat("S1PMA", rate)))
        for name, rate, basis in zip(("Old", "New"), (0.02, 0.01), scheme.job.bases[-2:], strict=True)
    ]
    ones = np.ones((2, 10, 1))
    saved = RatingModel(
        "Saved", "invented", date(2020, 1, 1), 60, 0.02 * ones[:, 0], 0 * ones, 0 * ones[:, :4], ones[:, 0]
    )
    scheme = scheme.changed(bases=bases, trends=None, scheme=scheme.job.scheme.changed(assets=1e6, basis=None))
    frame = scheme.members.frame
    members = Members(pd.concat([frame, frame[:50].assign(id=frame["id"][:50] + "b")], ignore_index=True))
    return replace(scheme, members=members, provenance=None, library=Library((saved,)))


@cache
def capped():
    tranches = [{"name": "All", "increase": {"index": "cpi", "cap": 0.03}}]
    return scheme_of([aged(70)], {"tranches": tranches}, cpi=0.03, inflation_volatility=0.015)


def few():
    rows = [
        aged(70),
        aged(72, sex="F", pension=3000),
        aged(75, pension=500),
        aged(50, "deferred"),
        aged(50, "active", **PAY),
    ]
    rates = {"increase": 0.02, "revaluation": 0.02, "salary_growth": 0.03, **SPOUSES}
    scheme = scheme_of(rows, mortality={"Men": flat("S1PMA", 0.01), "Women": flat("S1PFA", 0.01)}, **rates)
    basis = scheme.job.headline
    old = basis.changed(name="Old", date=date(2023, 1, 1), discount=0.03, mortality={"Men": "PA90M", "Women": "PA90F"})
    details = scheme.job.scheme.changed(assets=1000)
    thin = Population("Thin", "invented", 60, 2020, np.ones((2, 1, 1)), np.ones((2, 1, 1)))
    return replace(
        scheme.changed(
            bases=[old.changed(name="Older", date=date(2020, 1, 1), discount=0.02), old, basis], scheme=details
        ),
        library=Library((thin,)),
    )


def invested():
    return few().changed(scheme=few().job.scheme.changed(asset_classes=[{"name": "Gilts", "amount": 1000}]))


def insured():
    return few().changed(bases=[few().job.headline.changed(kind="solvency", cpi=0.02)])


def accruing():
    return few().changed(benefits={"designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}]})


def low_dependency():
    scheme = few()
    low = scheme.job.headline.changed(name="Low", kind="low-dependency", discount=0.04)
    return scheme.changed(bases=[low, *scheme.job.bases])


def long_history():
    """Pensioners followed for twenty years, on Gompertz's law."""
    random, count = np.random.default_rng(1), 5000
    ages = random.uniform(50, 85, count)
    lived = 10 * np.log1p(random.exponential(size=count) / 10 / np.exp(-11.3 + ages / 10))
    start = np.datetime64("2004-01-01")
    born, died = (start + (years * 365.25).astype("timedelta64[D]") for years in (-ages, lived))
    rows = {
        "sex": random.choice(["M", "M", "F"], count),
        "date_of_birth": born.astype(str),
        "start_date": str(start),
        "date_of_death": np.where(lived < 22, died.astype(str), ""),
        "pension": random.integers(1000, 15_000, count),
        "deprivation_decile": random.integers(1, 11, count),
    }
    return replace(few(), members=members_of(pd.DataFrame(rows).to_dict("records")))


def widowed():
    """A widow who matches one death by postcode, and another by id."""
    dead = [aged(age, date_of_death="2024-06-01", postcode=f"AB1 {n}CD") for n, age in enumerate((70, 80, 90))]
    widow = aged(70, "dependant", sex="F", start_date="2024-06-20", postcode="AB1 0CD", late="m3")
    return replace(few(), members=members_of([*dead, widow, aged(70, wed="Y"), aged(71, wed="N")]))


def unmatched():
    frame = demo().members.frame
    return replace(
        demo(), members=Members(frame.assign(deprivation_decile=frame["deprivation_decile"].mask(frame.index % 5 == 0)))
    )


def since_last_time(*rules):
    """The same few members at both valuations."""
    tranches = [{"name": "All", "increase": rules[0], "revaluation": rules[1]}] if rules else []
    bases = [basis.changed(rpi=0.03, cpi=0.02) for basis in few().job.bases]
    previous = {"date": date(2023, 1, 1), "members": "last.csv"}
    return replace(
        few().changed(previous=previous, bases=bases, benefits={"tranches": tranches}), previous=few().members
    )


def saved_projection(scheme):
    rates = improvement_tables(scheme, "Saved")[0].grid.rates
    return Result("", (Table("", "", (), pd.DataFrame(rates[-5:, -5:])),))


def the_scenario(scheme):
    return one_scenario(scheme, scheme.job.scenarios.paths[0])


_STUDY = {"start": date(2020, 1, 1), "end": date(2025, 12, 31)}
_LINE = {"name": "Men", "spouse_fraction": 0.5, "married": 0.8} | {
    f"{side}_{key}": figure
    for side in ("actual", "expected")
    for key, figure in {"pension": 1000, "annuity": 12, "reversion": 3, "spouse": 14}.items()
}
_PAID = dict.fromkeys(("opening_assets", "normal_contributions", "deficit_contributions", "benefits_paid"), 900)
_PATH = {"name": "Mine", "added": {0: 0.01}, "cause_share": {70: 0.3}, "cause_change": {5: -0.5}}
_SCHEDULE = {"expenses": 100, "changes": [{"date": date(2028, 4, 1)}]}
_OVERRIDE = {"overrides": {"Women": {"multiplier": 0.9, "reason": "Judgement"}}}
# The section, its settings, the scheme and what is run.
TRIALS = {
    "details": ("scheme", None, few, named("liabilities", "bridge")),
    "study": ("study", _STUDY, demo, named("experience", "experience_split")),
    "study, restated": (
        "study",
        _STUDY | {"restate_to": date(2026, 1, 1)},
        demo,
        named("experience", "experience_split"),
    ),
    "progression": ("progression", {}, few, named("expectancy_by_year")),
    "bridge": ("bridge", {}, few, named("bridge")),
    "bridge, backwards": ("bridge", {"new": "Old", "old": "Only"}, few, named("bridge")),
    "solver": ("solver", {"target": 20}, few, named("solver")),
    "solver, annuity": ("solver", {"target": 15, "measure": "annuity"}, few, named("solver")),
    "calculator": ("calculator", {}, few, named("factors")),
    "calculator, in full": ("calculator", {"deferred_to": 70, "second_life": "PA90F"}, few, named("factors")),
    "models": ("models", {"selection": "none"}, demo, named("graduation", "poisson_model", "survival_model")),
    "models, selected": ("models", {"glm_factors": "sex, pension band, lifestyle"}, demo, named("poisson_model")),
    "postcodes": ("postcodes", {}, demo, named("postcode_matching", "member_profile")),
    "postcodes, unmatched": ("postcodes", {}, unmatched, named("postcode_matching", "member_profile")),
    "rating": ("rating", {}, demo, named("rating_effects", "rating_by_sex")),
    "rating, saved": ("rating", {"model": "Saved"}, demo, named("postcode_rating", "rating_by_sex")),
    "blend": ("blend", _OVERRIDE, demo, named("proposal", "credibility")),
    "blend, limited": ("blend", {"method": "limited-fluctuation"}, demo, named("proposal", "credibility")),
    "marriage": ("marriage", {"source": "table"}, demo, named("married")),
    "marriage, from deaths": ("marriage", {"fewest": 2}, widowed, named("married")),
    "recovery": ("recovery", {"years": 5}, few, named("recovery_plan", "maturity")),
    "transfers": ("transfers", {}, few, named("transfer_totals", "option_factors")),
    "asset classes": ("scheme", None, invested, named("asset_classes")),
    "solvency": ("solvency", {}, insured, named("solvency")),
    "contributions": ("contributions", _SCHEDULE, accruing, named("contributions")),
    "funding code": ("funding_code", {}, low_dependency, named("journey")),
    "march 2023": ("march_2023", {"discount": 0.04}, low_dependency, named("maturity")),
    "march 2023, on a curve": ("march_2023", {"yield_curve": {1: 0.04}}, low_dependency, named("maturity")),
    "fast track": ("fast_track", {}, low_dependency, named("fast_track")),
    "sensitivities": ("sensitivities", {}, few, named("sensitivities")),
    "sensitivities with volatility": ("sensitivities", {}, capped, named("sensitivities")),
    "what if": ("what_if", {"scales": [1], "long_term_rates": [0.01]}, few, named("what_if")),
    "typed gain": ("mortality_gain", {"lines": [_LINE]}, few, named("typed_gain")),
    "surplus": ("surplus", _PAID, since_last_time, named("surplus")),
    "surplus, on indices": ("surplus", _PAID, lambda: since_last_time("rpi", "cpi"), named("surplus")),
    "risk": ("risk", {"simulations": 500, "insured": 2, "percentile": 0.9}, few, named("shock", "runoff")),
    "trend risk": ("trend_risk", {}, few, [saved_projection]),
    "trends": ("trends", {}, long_history, named("trend_data", "trend", "trend_model")),
    "scenarios": ("scenarios", {"paths": [_PATH]}, few, [the_scenario, *named("scenario_effects")]),
}
# Where a trial is slow, and is there for only a few settings.
ONLY = {
    "asset classes": {"AssetClass.name", "AssetClass.amount"},
    "sensitivities with volatility": {"Sensitivities.volatility"},
    "models, selected": {"Models.criterion"},
    "rating, saved": {"Rating.size_strength", "Rating.level"},
    "blend, limited": {"Blend.deaths", "Blend.percentile", "Blend.run_off_from", "Blend.run_off_to"},
}
# A refit takes seconds, so here these are only seen to be refused where they can't work.
REFITS = {"TrendRisk.population", "TrendRisk.last_year", "TrendRisk.fit_pandemic"}
KINDS = kinds_in(*(section for section, *_ in TRIALS.values())) - kinds_in("bases", "sources")
NAMES = names_of(KINDS) - LABELS - FILES


@cache
def trial(title):
    """The settings that moved a figure, and those that changed nothing at all."""
    section, settings, make, runs = TRIALS[title]
    scheme = make() if settings is None else make().changed(**{section: settings})
    before, working, silent = cache(lambda run: contents(run(scheme))), set(), []

    def effect(other):
        noted = False
        for run in runs:
            try:
                figures, notes = contents(run(other))
            except InputError:
                return "said"
            if figures != before(run)[0]:
                return "moved"
            noted |= notes != before(run)[1]
        return "said" if noted else ""

    for place, holder, name in declared_in(getattr(scheme.job, section), (section,)):
        if name in NAMES and (title not in ONLY or name in ONLY[title]):
            others = moved(
                scheme.job, place, other_values(holder, name, HINTS, TEXT), lambda job: replace(scheme, job=job)
            )
            # The first value tried may only spell out the default.
            found = next(filter(None, map(effect, others)), "")
            working |= {name} if found == "moved" else set()
            silent += [] if found else [name]
    return working, silent


@pytest.mark.parametrize("title", TRIALS)
def test_a_setting_moves_the_figures_or_a_note_says_why_not(title):
    assert " ".join(trial(title)[1]) == ""


def test_every_setting_of_an_analysis_moves_its_figures_somewhere():
    working = set().union(*(trial(title)[0] for title in TRIALS))
    assert " ".join(sorted(NAMES - working - REFITS)) == ""
