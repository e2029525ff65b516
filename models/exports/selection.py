"""What trustees get from each analysis. One that is not named here gives them nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from models.analyses.claims import earlier_basis
from models.analyses.postcodes.postcode_rating import has_deciles
from models.analyses.valuation.contributions import shows_own_pay
from models.analyses.valuation.maturity import asks_for_the_code
from models.scheme.members import STATUSES
from models.scheme.postcodes import postcodes_of
from models.scheme.scheme import Scheme

IN_DETAIL = " in detail"
_FEWEST_DEATHS = 10
_BY_LIVES = {"experience_by_lives": "group deaths expected ae_lives ae_lives_low ae_lives_high"}
_BLEND = {"blend": "group current postcode experience_used experience_weight combined prudence proposed"}


@dataclass(frozen=True)
class Choice:
    """Tables and charts by name, in the analysis's order. A table has the columns listed, or all if none are.
    Warnings are always kept."""

    section: str
    tables: Mapping[str, str] = field(default_factory=dict)
    charts: str = ""
    figures: bool = False
    notes: bool = False
    wanted: Callable[[Scheme], bool] = lambda scheme: True
    # It speaks of the whole scheme's money, which with one or two members is theirs.
    in_pounds: bool = False
    # Its section follows the signature. An optional one does too, but only when `Report.appendices` names it.
    appendix: bool = False
    optional: bool = False
    # Without the data for it, it is left out, and the report says so. A warning may itself show that.
    supported: Callable[[Scheme], bool] = lambda scheme: True
    unless_warned: bool = False
    # The tables to give instead where the members have no pensions.
    without_pensions: Mapping[str, str] | None = None
    # More of the same analysis. It is an appendix that comes with this section, unless it names a main one.
    more: tuple["Choice", ...] = ()


def _detail(section: str, tables: Mapping[str, str] | None = None, charts: str = "", notes: bool = False) -> Choice:
    return Choice(f"{section}{IN_DETAIL}", tables or {}, charts, notes=notes, appendix=True)


def _has_deaths(scheme: Scheme) -> bool:
    study, died = scheme.job.study, scheme.members.dates("date_of_death")
    if study is None:
        return False
    return int(((died >= np.datetime64(study.start)) & (died <= np.datetime64(study.end))).sum()) >= _FEWEST_DEATHS


def _has_a_history(scheme: Scheme) -> bool:
    return len(scheme.job.time_line) > 2


def _has_a_bridge(scheme: Scheme) -> bool:
    return scheme.job.bridge is not None or earlier_basis(scheme.job) is not None


def _has_pensioners(scheme: Scheme) -> bool:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    return bool((members.in_scheme(on) & (members.as_at(on).status >= STATUSES.index("pensioner"))).any())


def _has_postcodes(scheme: Scheme) -> bool:
    return bool(postcodes_of(scheme.members).valid.any())


def _has_the_code(scheme: Scheme) -> bool:
    return asks_for_the_code(scheme.job)


CHOICES = {
    "membership": Choice(
        "Members",
        {"membership": "status sex lives pension average_pension average_age"},
        without_pensions={"membership": "status sex lives average_age"},
        notes=True,
        more=(Choice(f"Members{IN_DETAIL}", charts="age_pyramid", figures=True, appendix=True),),
    ),
    "corrections": Choice(f"Members{IN_DETAIL}", figures=True, appendix=True),
    "reconciliation": _detail("Members", {"reconciliation": ""}),
    "assumptions": Choice(
        "Assumptions",
        {"assumptions_in_brief": ""},
        more=(
            Choice("Members", {"benefits_in_brief": ""}, in_pounds=True),
            _detail(
                "Assumptions",
                {
                    "tranche_rates": "",
                    "mortality_assumptions": "group words",
                    "other_bases_in_brief": "",
                    "idle_assumptions": "",
                },
            ),
        ),
    ),
    "curves": _detail("Assumptions", charts="curves_chart"),
    "life_expectancy": Choice("Life expectancy", {"headline_life_expectancy": ""}),
    "expectancy_by_valuation": Choice("Life expectancy", charts="own_date_by_basis", wanted=_has_a_history),
    "expectancy_by_year": Choice(
        "Life expectancy", charts="charted_by_year", notes=True, wanted=lambda scheme: not _has_a_history(scheme)
    ),
    "bridge": Choice(
        f"Life expectancy{IN_DETAIL}",
        {"bridge_now": ""},
        "bridge_pounds",
        notes=True,
        wanted=_has_a_bridge,
        in_pounds=True,
        appendix=True,
    ),
    "experience": Choice(
        "Experience",
        {
            **_BY_LIVES,
            "experience_by_amounts": (
                "group ae_amounts ae_amounts_low ae_amounts_high assumed_multiplier multiplier rating"
            ),
        },
        notes=True,
        supported=_has_deaths,
        without_pensions=_BY_LIVES,
        more=(_detail("Experience", charts="experience_by_age"),),
    ),
    # Beside the analysis of surplus, it would be a second figure for one thing.
    "mortality_gain": Choice(
        "Experience",
        {"mortality_gain_in_all": ""},
        notes=True,
        wanted=lambda scheme: scheme.previous is None and _has_deaths(scheme),
        in_pounds=True,
    ),
    "postcode_rating": Choice("Postcodes", {"postcode_rating": ""}, notes=True, appendix=True),
    "member_profile": Choice("Postcodes", charts="profile_decile", wanted=has_deciles, appendix=True),
    "proposal": Choice(
        "Proposal",
        {**_BLEND, "proposal_cost": ""},
        without_pensions=_BLEND,
        more=(_detail("Proposal", {"proposal_life_expectancy": ""}),),
        notes=True,
        wanted=lambda scheme: scheme.job.study is not None,
        in_pounds=True,
    ),
    "liabilities": Choice(
        "Valuation",
        {"headline_liabilities": ""},
        notes=True,
        in_pounds=True,
        more=(
            Choice(
                f"Valuation{IN_DETAIL}",
                {"funding": ""},
                appendix=True,
                wanted=lambda scheme: len(scheme.job.current_bases) > 1,
            ),
        ),
    ),
    "payments": Choice(f"Valuation{IN_DETAIL}", charts="payments_by_period", in_pounds=True, appendix=True),
    "sensitivities": Choice(
        "Valuation",
        {"sensitivities_to_readers": ""},
        notes=True,
        in_pounds=True,
        more=(_detail("Valuation", charts="tornado_to_readers"),),
    ),
    "what_if": Choice(
        "What if",
        {"what_if_liability": "", "what_if_men_65": "", "what_if_women_65": ""},
        notes=True,
        wanted=lambda scheme: scheme.job.what_if is not None,
        appendix=True,
        in_pounds=True,
    ),
    "recovery_plan": Choice(
        "Contributions",
        figures=True,
        notes=True,
        in_pounds=True,
        more=(_detail("Contributions", charts="recovery_levels"),),
    ),
    "option_factors": Choice(
        "Factors",
        {"commutation_factors": "", "early_factors": "", "late_factors": "", "transfer_factors": ""},
        appendix=True,
        notes=True,
    ),
    "contributions": Choice(
        "Contributions",
        {"contributions": ""},
        more=(_detail("Contributions", {"contributions_by_year": ""}, "contributions_chart"),),
        notes=True,
        wanted=lambda scheme: not shows_own_pay(scheme),
        in_pounds=True,
    ),
    "asset_classes": Choice("Members", {"asset_classes": ""}, in_pounds=True),
    "solvency": Choice(
        "Solvency",
        {"solvency_cover": "", "solvency": ""},
        notes=True,
        in_pounds=True,
        more=(_detail("Solvency", charts="solvency_chart"),),
    ),
    "maturity": Choice(
        "Funding code",
        figures=True,
        notes=True,
        wanted=_has_the_code,
        in_pounds=True,
        more=(_detail("Funding code", {"march_2023": ""}, "duration_chart"),),
    ),
    "journey": Choice(
        "Funding code",
        figures=True,
        notes=True,
        wanted=_has_the_code,
        in_pounds=True,
        more=(_detail("Funding code", charts="journey_chart"),),
    ),
    "fast_track": Choice(
        f"Funding code{IN_DETAIL}",
        {"fast_track_tests": ""},
        notes=True,
        appendix=True,
        wanted=lambda scheme: scheme.job.fast_track is not None,
    ),
    "actives": Choice(
        f"Valuation{IN_DETAIL}", appendix=True, tables={"future_service": "design lives rate"}, in_pounds=True
    ),
    "surplus": Choice(
        "Surplus",
        {"surplus": ""},
        "surplus_steps",
        notes=True,
        in_pounds=True,
        more=(_detail("Surplus", {"surplus_inputs": ""}),),
    ),
    "roll_forward": Choice(
        f"Surplus{IN_DETAIL}",
        {"roll_forward_summary": "", "roll_forward_positions": ""},
        "roll_forward_chart",
        appendix=True,
        notes=True,
        in_pounds=True,
    ),
    "typed_gain": Choice("Surplus", {"typed_mortality_gain": ""}),
    "risk_summary": Choice(
        "Risk", {"risks_in_brief": ""}, "risk_bars", notes=True, wanted=_has_pensioners, appendix=True, in_pounds=True
    ),
    "scenario_effects": Choice(
        "Trends",
        {"scenario_liabilities": "scenario all change over_basis description source"},
        "scenario_chart",
        notes=True,
        appendix=True,
        in_pounds=True,
    ),
    "trend": Choice(
        "Own trend",
        charts="trend_e65_men trend_e65_women",
        notes=True,
        appendix=True,
        unless_warned=True,
        wanted=lambda scheme: bool(scheme.job.trends),
    ),
}


def _optional(section: str, tables: str = "", charts: str = "", **more: Any) -> Choice:
    return Choice(section, dict.fromkeys(tables.split(), ""), charts, notes=True, optional=True, **more)


# The appendices that a report has only when they are asked for, by analysis.
OPTIONAL = {
    "concentration": _optional(
        "Concentration", "concentration_deciles", "lorenz", figures=True, wanted=_has_pensioners, in_pounds=True
    ),
    "member_map": _optional("Postcode map", "postcode_areas", "map_lives_by_area", wanted=_has_postcodes),
    "member_profile": _optional("Member profile", "profile_size profile_health", in_pounds=True),
    "expectancy_by_year": _optional("Cohorts", "every_fifth_year", "charted_by_year"),
    "credibility": _optional("Credibility", "credibility", wanted=_has_deaths),
    "trend_data": _optional("Segments", "segment_mix", wanted=has_deciles, in_pounds=True),
    "married": _optional("Proportion married", "married", wanted=lambda scheme: scheme.job.marriage is not None),
}

# Series that would need more explaining than they are worth, by chart.
SERIES_LEFT_OUT = {"scenario_chart": "net"}

# For those that lean on their page of the window for their meaning.
TITLES = {
    "own_date_by_basis": "Life expectancy at 65, as each basis put it at the time",
    "profile_decile": "Members and pensions by how deprived their neighbourhood is",
    "postcode_rating": "The multipliers that the rating points to",
    "sensitivities_to_readers": "How the liability moves with each assumption",
    "recovery_levels": "Projected funding level under the recovery plan",
    "scenario_chart": "Change in the liability in each scenario, against our core projection",
    "typed_mortality_gain": "Gain from deaths, estimated from summary figures",
}
