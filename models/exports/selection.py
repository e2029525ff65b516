"""What trustees get from each analysis. One that is not named here gives them nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from models.analyses.postcodes.postcode_rating import has_deciles
from models.analyses.valuation.contributions import shows_own_pay
from models.analyses.valuation.maturity import asks_for_the_code
from models.scheme.members import STATUSES
from models.scheme.scheme import Scheme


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


def _has_pensioners(scheme: Scheme) -> bool:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    return bool((members.in_scheme(on) & (members.as_at(on).status >= STATUSES.index("pensioner"))).any())


def _has_the_code(scheme: Scheme) -> bool:
    return asks_for_the_code(scheme.job)


CHOICES = {
    "membership": Choice(
        "Members", {"membership": "status sex lives pension average_pension average_age"}, "age_pyramid", True, True
    ),
    "corrections": Choice("Members", figures=True),
    "reconciliation": Choice("Members", {"reconciliation": ""}),
    "assumptions": Choice(
        "Assumptions", {"financial_assumptions": "", "tranche_rates": "", "mortality_assumptions": "group words"}
    ),
    "curves": Choice("Assumptions", charts="curves_chart"),
    "life_expectancy": Choice("Life expectancy", {"headline_life_expectancy": ""}),
    "expectancy_by_valuation": Choice(
        "Life expectancy", charts="own_date_by_basis", wanted=lambda scheme: len(scheme.job.time_line) > 2
    ),
    "bridge": Choice("Life expectancy", {"bridge_now": ""}, "bridge_pounds", in_pounds=True),
    "experience": Choice(
        "Experience",
        {
            "experience_by_lives": "group deaths expected ae_lives ae_lives_low ae_lives_high",
            "experience_by_amounts": "group ae_amounts ae_amounts_low ae_amounts_high assumed_multiplier multiplier",
        },
        "experience_by_age",
        notes=True,
    ),
    # Beside the analysis of surplus, it would be a second figure for one thing.
    "mortality_gain": Choice(
        "Experience", {"mortality_gain_in_all": ""}, wanted=lambda scheme: scheme.previous is None, in_pounds=True
    ),
    "postcode_rating": Choice("Postcodes", {"postcode_rating": ""}, notes=True),
    "member_profile": Choice("Postcodes", charts="profile_decile", wanted=has_deciles),
    "proposal": Choice(
        "Proposal",
        {
            "blend": "group current postcode experience experience_weight combined prudence proposed",
            "proposal_cost": "",
            "proposal_life_expectancy": "",
        },
        notes=True,
        wanted=lambda scheme: scheme.job.study is not None,
        in_pounds=True,
    ),
    "liabilities": Choice("Valuation", {"headline_liabilities": "", "funding": ""}, notes=True, in_pounds=True),
    "payments": Choice("Valuation", charts="payments_by_period", in_pounds=True),
    "sensitivities": Choice("Valuation", {"sensitivities_to_readers": ""}, "tornado_to_readers", in_pounds=True),
    "what_if": Choice(
        "What if",
        {"what_if_liability": "", "what_if_men_65": "", "what_if_women_65": ""},
        notes=True,
        wanted=lambda scheme: scheme.job.what_if is not None,
        in_pounds=True,
    ),
    "recovery_plan": Choice("Valuation", charts="recovery_levels", figures=True, notes=True, in_pounds=True),
    "option_factors": Choice(
        "Factors",
        {"commutation_factors": "", "early_factors": "", "late_factors": "", "transfer_factors": ""},
        notes=True,
    ),
    "contributions": Choice(
        "Contributions",
        {"contributions": "", "contributions_by_year": ""},
        "contributions_chart",
        notes=True,
        wanted=lambda scheme: not shows_own_pay(scheme),
        in_pounds=True,
    ),
    "asset_classes": Choice("Valuation", {"asset_classes": ""}, in_pounds=True),
    "solvency": Choice(
        "Solvency", {"solvency_cover": "", "solvency": ""}, "solvency_chart", notes=True, in_pounds=True
    ),
    "maturity": Choice("Funding code", {"march_2023": ""}, "duration_chart", True, True, _has_the_code),
    "journey": Choice("Funding code", {}, "journey_chart", True, True, _has_the_code, in_pounds=True),
    "fast_track": Choice(
        "Funding code", {"fast_track_tests": ""}, notes=True, wanted=lambda scheme: scheme.job.fast_track is not None
    ),
    "actives": Choice("Valuation", {"future_service": "design lives rate"}, in_pounds=True),
    "surplus": Choice("Surplus", {"surplus": ""}, "surplus_steps", notes=True, in_pounds=True),
    "roll_forward": Choice(
        "Surplus",
        {"roll_forward_summary": "", "roll_forward_positions": ""},
        "roll_forward_chart",
        notes=True,
        in_pounds=True,
    ),
    "typed_gain": Choice("Surplus", {"typed_mortality_gain": ""}),
    "risk_summary": Choice(
        "Risk", {"risk_summary": ""}, "risk_bars", notes=True, wanted=_has_pensioners, in_pounds=True
    ),
    "scenario_effects": Choice(
        "Trends", {"scenario_liabilities": "scenario outlook all change"}, "scenario_chart", notes=True, in_pounds=True
    ),
    "trend": Choice(
        "Own trend", charts="trend_e65_men trend_e65_women", notes=True, wanted=lambda scheme: bool(scheme.job.trends)
    ),
}

# Series that would need more explaining than they are worth, by chart.
SERIES_LEFT_OUT = {"scenario_chart": "net"}

# For those that lean on their page of the window for their meaning.
TITLES = {
    "own_date_by_basis": "Life expectancy at 65, as each basis put it at the time",
    "profile_decile": "Members and pensions by how deprived their neighbourhood is",
    "postcode_rating": "The multipliers that postcodes point to",
    "sensitivities_to_readers": "How the liability moves with each assumption",
    "recovery_levels": "Projected funding level under the recovery plan",
    "scenario_chart": "Change in the liability in each scenario",
    "typed_mortality_gain": "Gain from deaths, estimated from summary figures",
}
