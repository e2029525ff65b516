"""The answer that leads each section. Amounts come from tables already protected, so none gives a member away."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from models import formats
from models.analyses.claims import earlier_basis, states_provisions
from models.analyses.headline import headlines
from models.analyses.narrative import sentences
from models.analyses.narrative.reconciling import PEOPLE, last_times_expectancy, mortality_first, two_orders
from models.analyses.narrative.sentences import paragraph, pounds
from models.analyses.postcodes.postcode_rating import rated_by
from models.analyses.proposals.proposal_effect import against_the_evidence
from models.analyses.proposals.proposal_notes import thin_evidence
from models.analyses.study.verdict import Ratio, verdict_on
from models.engine.rating.evidence import study_basis
from models.engine.rating.proposal import proposal as proposal_of
from models.engine.rating.proposal import same_mortality
from models.engine.valuation.liabilities import value
from models.engine.valuation.maturity import maturity_basis, maturity_of
from models.engine.valuation.recovery import funding_basis, plans
from models.formats import PERCENT, counted, is_missing, listed
from models.result import FEWEST_SHOWN, Table
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme

Tables = Mapping[str, Table]
_GROUPS_NAMED = 4
_NOT_CAUSES = ("Surplus at", "Untraced")
_PAID_LINES = ("deficit contributions", "expenses")
_ASSUMPTION_LINES = ("change of financial assumptions", "change of demographic assumptions")


def _rows(tables: Tables, name: str) -> list[dict[Any, Any]]:
    return tables[name].frame.to_dict("records") if name in tables else []


def _number(cell: Any) -> float:
    """NaN if it is blank or withheld."""
    return math.nan if isinstance(cell, str) or is_missing(cell) else float(cell)


def members(scheme: Scheme, tables: Tables) -> str:
    *_, everyone = _rows(tables, "membership")
    count = f"The scheme has {counted(everyone['lives'], 'member') if everyone['lives'] else 'no members'}"
    age = _number(everyone["average_age"])
    assets = scheme.job.scheme.assets
    return paragraph(
        f"{count} at the valuation date{'' if is_missing(age) else f', with an average age of {age:.1f}'}.",
        f"Its assets are {pounds(assets)}." if assets is not None and everyone["lives"] >= FEWEST_SHOWN else "",
    )


def assumptions(scheme: Scheme, tables: Tables) -> str:
    basis = scheme.job.headline
    return paragraph(
        f'The figures rest on the basis "{basis.name}". A basis is a set of assumptions about the future, and what'
        " happens will differ from it.",
        "Those marked as placeholders came with the program, and nobody has chosen them for this scheme."
        * basis.starter,
    )


def life_expectancy(scheme: Scheme, tables: Tables) -> str:
    return paragraph(expected_ages(scheme), last_times_expectancy(scheme))


def expected_ages(scheme: Scheme) -> str:
    found = headlines(scheme)
    ages = listed(
        f"{who} of 65 can expect another {formats.TWO_PLACES.show(found[sex].figure.value)} years"
        for sex, who in PEOPLE.items()
        if sex in found and not is_missing(found[sex].figure.value)
    )
    return ages and f'On the basis "{scheme.job.headline.name}", {ages}.'


def experience(scheme: Scheme, tables: Tables) -> str:
    if not (rows := _rows(tables, "experience_by_lives")):
        return ""
    expected, low, high = (_number(rows[-1][key]) for key in ("expected", "ae_lives_low", "ae_lives_high"))
    everyone = (_rows(tables, "experience_by_amounts") or [{}])[-1]
    amounts = Ratio(*(_number(everyone.get(f"ae_amounts{end}")) for end in ("", "_low", "_high")))
    return verdict_on(scheme, int(rows[-1]["deaths"]), expected, low, high, amounts)


def postcodes(scheme: Scheme, tables: Tables) -> str:
    rated = [row for row in _rows(tables, "postcode_rating") if not is_missing(_number(row["multiplier"]))]
    if not rated:
        return ""
    low, high = (PERCENT.show(end(row["multiplier"] for row in rated)) for end in (min, max))
    span = low if low == high else f"between {low} and {high}, depending on the group,"
    return (
        f"{rated_by(scheme)} It points to death rates of {span} of those in the standard tables."
        " A lower percentage means longer lives."
    )


def proposal(scheme: Scheme, tables: Tables) -> str:
    if not (rows := _rows(tables, "blend")):
        return ""
    each = listed(f"{PERCENT.show(row['proposed'])} for {row['group']}" for row in rows)
    rates = f": {each}" if len(rows) <= _GROUPS_NAMED else f", for each of {len(rows)} groups"
    return paragraph(
        f"The proposal sets death rates as a percentage of those in a standard table{rates}.",
        proposal_cost(scheme, tables),
    )


def proposal_cost(scheme: Scheme, tables: Tables) -> str:
    if not (steps := _rows(tables, "proposal_cost")):
        return ""
    job = scheme.job
    if (found := proposal_of(scheme)) and same_mortality(job, job.headline, found.basis):
        return f'The basis "{job.headline.name}" already has the mortality assumptions proposed.'
    first, second, last = (_number(steps[place]["liability"]) for place in (0, 1, -1))
    # The multipliers alone could point the other way from the whole cost.
    goes_back = steps[1]["step"].startswith("Mortality as in the study")
    return paragraph(
        sentences.proposal_cost(first, last, scheme.job.scheme.assets),
        sentences.two_steps(study_basis(scheme.job).name, second - first, last - second) if goes_back else "",
        thin_evidence(scheme, found) if found else "",
        against_the_evidence(scheme),
    )


def valuation(scheme: Scheme, tables: Tables) -> str:
    job = scheme.job
    basis, assets = job.basis_for(Role.LOW_DEPENDENCY), job.scheme.assets
    if basis is None or basis is job.headline or not (liability := value(scheme, basis).liability):
        return standing(scheme)
    level = "" if assets is None else f", and the funding level {PERCENT.show(assets / liability)}"
    return f"{standing(scheme)} On the low dependency basis the liability is {pounds(liability)}{level}."


def standing(scheme: Scheme) -> str:
    details, liability = scheme.job.scheme, value(scheme, scheme.job.headline).liability
    return sentences.standing(details.valuation_date, liability, details.assets, states_provisions(scheme.job))


def solvency(scheme: Scheme, tables: Tables) -> str:
    if not (rows := _rows(tables, "solvency")):
        return ""
    cost, surplus, level = (_number(rows[0][key]) for key in ("liability", "surplus", "funding_level"))
    return (
        f"Insuring the benefits and winding up would cost an estimated {pounds(cost)}. The assets cover"
        f" {PERCENT.show(level)} of that, which leaves {'a shortfall' if surplus < 0 else 'an excess'} of"
        f" {pounds(abs(surplus))}."
    )


def contributions(scheme: Scheme, tables: Tables) -> str:
    return paragraph(contributions_needed(scheme, tables), _contributions_in_all(tables))


def contributions_needed(scheme: Scheme, tables: Tables) -> str:
    return paragraph(_for_the_deficit(scheme), _for_future_service(tables))


def _for_the_deficit(scheme: Scheme) -> str:
    job, basis = scheme.job, funding_basis(scheme.job)
    if job.scheme.assets is None or basis.starter:
        return ""
    where = "" if basis is job.headline else f' on the basis "{basis.name}"'
    if value(scheme, basis).liability <= job.scheme.assets:
        return f"There is no deficit{where} for contributions to clear."
    if not (found := plans(scheme, job.recovery) if job.recovery else []):
        return f"No recovery plan has been drawn up for the deficit{where}."
    growth = job.recovery.growth if job.recovery else 0
    changing = f", changing by {formats.plain_percent(growth)} a year," if growth else ""
    ends = [f"clear the deficit{where} by {formats.long_date(plan.end)}" if plan.end else "" for plan in found]
    return " ".join(
        f"Paying {pounds(plan.contribution)} a year{changing} from {formats.long_date(plan.start)} would"
        f" {end or f'never clear the deficit{where}'}."
        for plan, end in zip(found, ends, strict=True)
    )


def _for_future_service(tables: Tables) -> str:
    if not (rows := _rows(tables, "contributions")):
        return ""
    first = rows[0]
    rates = ""
    if "employer_rate" in first:
        employer, own = (formats.RATE.show(first[key]) for key in ("employer_rate", "member_rate"))
        rates = f"For future service, the employer would start at {employer} of pay, and members {own}."
    expenses = _number(_rows(tables, "contributions_by_year")[0]["expenses"])
    return paragraph(rates, f"Expenses add {pounds(expenses)} in the first year." if rates and expenses else "")


def _contributions_in_all(tables: Tables) -> str:
    if not (rows := _rows(tables, "contributions_by_year")):
        return ""
    total, deficit = (_number(rows[-1][key]) for key in ("total", "recovery"))
    share = f", of which {pounds(deficit)} is for the deficit and interest on it" if deficit else ""
    last = formats.long_date(_rows(tables, "contributions")[-1]["to"])
    return f"Contributions up to {last} come to {pounds(total)}{share}."


def funding_code(scheme: Scheme, tables: Tables) -> str:
    found = maturity_of(scheme)
    if found is None or found.reached is None or found.relevant_date is None:
        return ""
    if not found.is_the_codes:
        return f"The duration is {found.durations[0]:.1f} years, but not on the basis that the funding code asks for."
    when = f"is expected to be significantly mature on {formats.long_date(found.reached)}"
    when = when if found.years else "is already significantly mature"
    is_open = bool(found.years) and "active" in found.valuation.by_status()
    subject = "With no future accrual or new members, the scheme" if is_open else "The scheme"
    today = value(scheme, maturity_basis(scheme.job)).duration
    coded, own = (formats.ONE_PLACE.show(years) for years in (found.durations[0], today))
    return paragraph(
        f"{subject} {when}. The law requires a plan to be fully funded on the low dependency basis by the"
        f" relevant date, which is taken here as {formats.long_date(found.relevant_date)}.",
        f"That basis has a duration of {own} years at its own rates, and {coded} at those of 31 March 2023, which"
        " must be used for maturity." * bool(own and own != coded),
    )


def movement(scheme: Scheme, tables: Tables) -> str:
    rows = _rows(tables, "surplus")
    if not rows or scheme.job.previous is None:
        return ""
    gains = {row["label"].lower(): _number(row["amount"]) for row in rows if not row["label"].startswith(_NOT_CAUSES)}
    # As one, because the bridge between the bases takes them in the other order and so splits them differently.
    gains["changes of assumptions"] = sum(gains.pop(line, math.nan) for line in _ASSUMPTION_LINES)
    gains = {cause + " with interest" * (cause in _PAID_LINES): gain for cause, gain in gains.items()}
    opening, closing = (_number(rows[end]["amount"]) for end in (0, -1))
    return sentences.since_last_time(scheme.job.previous.date, opening, closing, gains)


def change_of_basis(scheme: Scheme, tables: Tables) -> str:
    """How the bridge's split of the change of basis leads to that in the analysis of surplus."""
    gains = {row["label"].lower(): _number(row["amount"]) for row in _rows(tables, "surplus")}
    if (old := earlier_basis(scheme.job)) is None:
        return ""
    benefits, financial, demographic = (-gains.get(line, math.nan) for line in ("benefit changes", *_ASSUMPTION_LINES))
    return two_orders(mortality_first(scheme, old), (benefits, financial, demographic))


def risk(scheme: Scheme, tables: Tables) -> str:
    known = [row for row in _rows(tables, "risks_in_brief") if not is_missing(_number(row["extra_capital"]))]
    if not known or (worst := max(known, key=lambda row: row["extra_capital"]))["extra_capital"] <= 0:
        return ""
    amount = _number(worst.get("amount"))
    cost = PERCENT.show(worst["extra_capital"]) + ("" if is_missing(amount) else f" ({pounds(amount)})")
    return (
        f'Pensioners may live longer than assumed. Of the tests below, the most costly is "{worst["label"]}",'
        f" which adds {cost} to the value of the pensions in payment."
    )


def trends(scheme: Scheme, tables: Tables) -> str:
    rows = [row for row in _rows(tables, "scenario_liabilities") if not is_missing(_number(row["all"]))]
    if not rows:
        return ""

    def span(key: str) -> str:
        low, high = (PERCENT.show(end(row[key] for row in rows), signed=True) for end in (min, max))
        return low if low == high else f"between {low} and {high}"

    return (
        f"Nobody knows how fast lives will lengthen. Across {counted(len(rows), 'illustration')} of the future,"
        f" the liability on the basis changes by {span('over_basis')}. The chart measures from our core projection"
        f" instead, which gives {span('all')}."
    )


def what_if(scheme: Scheme, tables: Tables) -> str:
    cells = [_number(cell) for row in _rows(tables, "what_if_liability") for cell in row.values()]
    if len(amounts := {cell for cell in cells if not is_missing(cell)}) < 2:
        return ""
    return (
        "Lower multipliers and higher long-term rates both mean longer lives. Across the assumptions below, the"
        f" liability runs from {pounds(min(amounts))} to {pounds(max(amounts))}."
    )


def own_trend(scheme: Scheme, tables: Tables) -> str:
    return "The charts set life expectancy at 65, measured from the scheme's own deaths, beside the population's."


# In the order of the pack: each section's question, and what answers it.
QUESTIONS: dict[str, tuple[str, Callable[[Scheme, Tables], str]]] = {
    "Members": ("Who is in the scheme?", members),
    "Assumptions": ("What has been assumed?", assumptions),
    "Life expectancy": ("How long are members expected to live?", life_expectancy),
    "Experience": ("Have deaths been as expected?", experience),
    "Proposal": ("What is proposed, and what does it cost?", proposal),
    "Valuation": ("What are the benefits worth, and do the assets cover them?", valuation),
    "Surplus": ("Where have gains and losses come from?", movement),
    "Funding code": ("When will the scheme be mature, and how well funded by then?", funding_code),
    "Solvency": ("What if the scheme were wound up?", solvency),
    "Contributions": ("Who pays what, and when?", contributions),
    "Postcodes": ("What does the postcode rating suggest?", postcodes),
    "What if": ("What would other mortality assumptions cost?", what_if),
    "Risk": ("How much more could the pensions cost?", risk),
    "Trends": ("What if lives lengthen faster, or more slowly?", trends),
    "Own trend": ("Have the scheme's own members been living longer?", own_trend),
}
