"""How wrong could the liability be, and why?"""

from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from calc.risk.capital import capital
from calc.risk.combined import DEVIATIONS, against_median_trend, with_trend
from models import formats
from models.analyses import Analysis
from models.analyses.risk.risk_notes import NO_PENSIONS, amounts_shown, pooling, scope, too_far_out
from models.analyses.risk.runoff import spread
from models.analyses.risk.trend_record import record, record_in_brief
from models.engine.rating.proposal import proposal, same_mortality
from models.engine.risk import longevity_risk as risk
from models.engine.risk import trend_risk
from models.errors import InputError
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.trend_fits import widening_of

_TITLE = "Longevity risk"
_STRESS = "Not stated: a stress"
_NOT_A_SCENARIO = (
    "This stress can't be compared with the scenarios, which value all members, and may be harsher than every one."
)
# Ours. A stress that takes a multiplier below this share of its best estimate measures only the lack of evidence.
_LEAST_CREDIBLE = 0.5
_SOURCES = {
    "chance": ("Chance", "These members happen to outlive the average"),
    "trend": ("Trend", "Everyone's lives lengthen faster"),
    "combined": ("Chance and trend", "Both at once"),
    "multiplier": ("Multiplier", "Today's death rates are lower than estimated"),
    "shock": ("Shock", "Death rates fall by {} for good"),
}


def risk_summary(scheme: Scheme) -> Result:
    valuation, asked = risk.in_payment(scheme), risk.settings_of(scheme)
    if not risk.has_pensions(valuation):
        return Result(_TITLE, notes=(NO_PENSIONS,))
    liability, shown = valuation.benefits, amounts_shown(valuation)
    run_offs = risk.run_offs(scheme, with_cashflows=False)
    costs, notes = {"chance": run_offs.actual}, too_far_out(asked)
    extra: dict[str, float | None] = {"shock": risk.shock_cost(valuation, asked.shock)}
    from_median: dict[str, float | None] = {}
    note = "Don't add these up. They are measured from the value of the pensions in payment on the basis."
    method = in_brief = ""
    try:
        by_trend = trend_risk.liability_in_payment_by_trend(scheme, 100 * ndtr(DEVIATIONS))
    except InputError as error:
        notes.append(Note(f"The trend is left out. {error}", warning=True))
    else:
        to_median = float(by_trend[DEVIATIONS == 0][0]) / liability
        stress = float(against_median_trend(by_trend, ndtri(np.array([asked.percentile])))[0])
        extra["trend"], from_median["trend"] = to_median * stress - 1, stress - 1
        costs["combined"] = to_median * with_trend(costs["chance"], by_trend, asked.seed)
        trend = trend_risk.settings_of(scheme)
        faster = formats.PERCENT.show(ndtri(asked.percentile) * widening_of(trend.penalty))
        median = formats.PERCENT.show(to_median - 1, signed=True)
        source = (
            f" The trend is the {formats.plain_percent(asked.percentile)} point of our own projection, whose median"
            f" alone changes that value by {median}."
        )
        widening = f"The widening alone has death rates fall about {faster} a year faster, at all ages."
        method = f"{source} {record(trend)} {widening} {_NOT_A_SCENARIO}"
        moved = f"The trend's figure includes {median} for moving to its median, which is not the scenarios' core."
        in_brief = f" {record_in_brief(trend)} {moved} {_NOT_A_SCENARIO}"
    found = {key: capital(each, asked.percentile) for key, each in costs.items()}
    for key, each in found.items():
        extra[key] = None if each.at_percentile is None else each.at_percentile / liability - 1
        from_median[key] = each.extra
    is_credible = False
    if by_multiplier := _multiplier_stress(scheme, asked.percentile, notes):
        stressed, best, is_credible = by_multiplier
        extra["multiplier"], from_median["multiplier"] = stressed / liability - 1, stressed / best - 1
        net = _net_of_the_basis(liability, best, stressed)
        method, in_brief = method + net, in_brief + net * is_credible

    odds = f"1 in {1 / (1 - asked.percentile):,.1f}".removesuffix(".0")
    likelihoods = {"chance": f"{odds}, if the basis is right"}
    rows: list[dict[str, Any]] = [
        {"source": key, "label": label, "meaning": meaning.format(formats.plain_percent(asked.shock))}
        | {"extra_capital": share, "amount": share and share * liability, "from_median": from_median.get(key)}
        | {"likelihood": "" if share is None else likelihoods.get(key, _STRESS)}
        | {"sampling_error": found[key].error if key in found else None}
        for key, (label, meaning) in _SOURCES.items()
        for share in [extra.get(key)]
    ]
    money = formats.pounds_for(liability / 10)
    columns = [
        Column("label", "Risk"),
        Column("extra_capital", "Extra capital", formats.PERCENT),
        Column("amount", "In pounds", money, shown=shown),
        Column("from_median", "From its median", formats.PERCENT, shown=Shown.TO_ACTUARY),
        Column("meaning", "What it means"),
        Column("likelihood", "Chance of costing more"),
        Column("source", "Source", shown=Shown.JSON),
        Column("sampling_error", "Sampling error", formats.RATE, shown=Shown.JSON),
    ]
    known = [row for row in rows if row["extra_capital"] is not None and (is_credible or row["source"] != "multiplier")]
    title = "What each risk could add"
    blocks: list[Block] = [
        Table.of("risk_summary", title, columns, rows, note=note + method, shown=Shown.TO_ACTUARY),
        Table.of("risks_in_brief", title, columns, known, note=note + in_brief, shown=Shown.WORKBOOK),
    ]
    bars = Table.of("risk_bars", "The risks side by side", columns[:2], known)
    blocks.append(Chart(bars, "Extra capital", (Series("extra_capital", Mark.BARS),)))
    if "combined" in costs:
        both = {_SOURCES[key][0]: costs[key] for key in ("combined", "chance")}
        blocks.append(spread("combined_spread", both, Shown.TO_READERS, liability))
    figures = [
        Figure(row["label"], row["extra_capital"], formats.PERCENT, detail="Extra capital, as a stress")
        for row in known
        if row["source"] in ("combined", "multiplier")
    ]
    if Shown.WORKBOOK in shown:
        figures.insert(0, Figure("Pensions in payment", liability, formats.pounds_for(liability), detail="Liability"))
    notes += [scope(valuation), Note(f"{asked.simulations:,} simulations, from seed {asked.seed}."), *pooling(run_offs)]
    return Result(_TITLE, tuple(blocks), tuple(figures), tuple(notes))


def _net_of_the_basis(liability: float, best: float, stressed: float) -> str:
    """Empty if the best estimate is too near the basis for the figures to differ."""
    whole, net, gap = (
        formats.PERCENT.show(share)
        for share in (stressed / best - 1, stressed / liability - 1, abs(best / liability - 1))
    )
    return (
        f" The multiplier's stress adds {whole} to the value on the best estimate, which is {gap}"
        f" {'below' if best < liability else 'above'} that on the basis: hence {net}."
    ) * (whole != net)


def _multiplier_stress(scheme: Scheme, percentile: float, notes: list[Note]) -> tuple[float, float, bool] | None:
    """The liability with every multiplier at its low percentile, that on the best estimate, and if it is credible."""
    found = proposal(scheme)
    if found is None or found.problem or not any(row.best for row in found.rows):
        why = found.problem if found and found.problem else "It needs an experience study with deaths, or postcodes."
        notes.append(Note(f"The uncertainty in the multiplier is not measured. {why}"))
        return None
    factors = {
        row.group.casefold(): row.best.percentile(1 - percentile) / row.best.mean
        for row in found.rows
        if row.best and row.best.mean > 0
    }
    if vague := [row.group for row in found.rows if factors.get(row.group.casefold()) == 0]:
        notes.append(Note(f"Too little is known to put a limit on the multiplier of {', '.join(vague)}.", warning=True))
        return None
    best = risk.in_payment(scheme, found.best_estimate)
    paid = {name.casefold() for part, _ in best.parts for name in (part.group.name, part.group.spouse or "")}
    if unknown := [row.group for row in found.rows if row.group.casefold() in paid - set(factors)]:
        text = f"The multiplier's figure is too low: it has nothing for {', '.join(unknown)}, for want of evidence."
        notes.append(Note(text, warning=True))
    thin = [
        f'"{row.group}"'
        for row in found.rows
        if row.group.casefold() in paid and factors.get(row.group.casefold(), 1) < _LEAST_CREDIBLE
    ]
    if thin:
        text = (
            "The report gives no stress of the multiplier, because the evidence is too thin: it would more than halve"
            f" the death rates estimated for {formats.listed(thin)}."
        )
        notes.append(Note(text))
    elif not same_mortality(scheme.job, scheme.job.headline, found.studied):
        notes.append(Note("The multiplier's figure includes the move to the study's tables and improvements."))
    return risk.scaled_liability(best, lambda group: factors.get(group.casefold(), 1)), best.benefits, not thin


ANALYSIS = Analysis(risk_summary, order=80, page="Risk", tab="Summary", section="risk")
