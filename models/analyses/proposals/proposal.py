"""What multiplier should the trustees adopt, and what does it cost?"""

from collections.abc import Iterator

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.proposals.proposal_effect import against_the_evidence, effect
from models.analyses.proposals.proposal_notes import NEEDS_A_STUDY, method_in_words, notes, rests_on, thin_evidence
from models.analyses.settings.idle_sections import noting_idle
from models.analyses.study.study_notes import restating_caveat
from models.engine.rating.evidence import chosen_group, settings_of
from models.engine.rating.proposal import Proposal, Row, proposal
from models.result import Block, Chart, Column, Finding, Mark, Result, Series, Shown, Table
from models.scheme.job import assumption_of
from models.scheme.mortality.assumption import Assumption, table_of
from models.scheme.mortality.notation import write_notation
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED, Blend

_BANDS_LISTED = 2
_REASON_IN_A_CELL = 45
_GROUP, _TABLE = Column("group", "Group"), Column("table", "Table")


def _percent(key: str, label: str, shown: Shown = Shown.EVERYWHERE) -> Column:
    return Column(key, label, formats.PERCENT, shown=shown)


_COLUMNS = (
    _GROUP,
    Column("table", "Table", shown=Shown.JSON),
    _percent("current", "Current"),
    _percent("postcode", "Postcode rating"),
    Column("experience", "Own experience", formats.PERCENT, lives="deaths", shown=Shown.TO_ACTUARY),
    Column("experience_used", "Own experience", formats.PERCENT, lives="deaths", shown=Shown.WORKBOOK),
    Column("deaths", "Deaths", formats.COUNT),
    Column("experience_weight", "Weight", formats.PERCENT, lives="deaths", shows_nil=True),
    _percent("postcode_weight", "Weight on postcode", Shown.JSON),
    _percent("combined", "Best estimate"),
    _percent("deviation", "Standard deviation", Shown.JSON),
    _percent("low", "95% interval from", Shown.JSON),
    _percent("high", "95% interval to", Shown.JSON),
    _percent("prudence", "Prudence"),
    _percent("proposed", "Proposal"),
)


@noting_idle("blend")
def proposed_multipliers(scheme: Scheme) -> Result:
    found, settings = proposal(scheme), settings_of(scheme.job)
    if found is None:
        return Result("Proposal", tuple(_overrides(settings, ())), notes=(NEEDS_A_STUDY,))
    figures, costs = ((), ()) if found.problem else effect(scheme, found)
    blank = ", which the report leaves blank where its weight is nil" * (not all(row.weight for row in found.rows))
    note = f"The weight is on own experience{blank}. {method_in_words(scheme.job)}"
    if (study := scheme.job.study) and not study.restate_to and any(row.weight for row in found.rows):
        note = f"{note} {restating_caveat(scheme, study, 'own experience')}".strip()
    blocks = (
        Table.of("blend", "From the evidence to a multiplier", _COLUMNS, map(_figures, found.rows), note=note),
        _intervals(found),
        *_distributions(found.row(chosen_group(scheme)), settings),
        _assumptions(found),
        *_overrides(settings, found.rows),
        *costs,
        *_both_counts(found, settings),
    )
    text = f"{thin_evidence(scheme, found)} {against_the_evidence(scheme)}".strip()
    findings = [Finding(text, shown=Shown.SCREEN)] if text else []
    return Result("Proposal", blocks, figures, (*findings, *notes(scheme, found)))


def _figures(row: Row) -> dict[str, object]:
    seen, best = row.evidence, row.best
    uses_postcodes = seen.postcode is not None and seen.settings.method != LIMITED
    return {
        "group": row.group,
        "table": table_of(seen.assumption),
        "current": seen.assumption.multiplier,
        "postcode": seen.postcode,
        "experience": seen.studied.multiplier,
        "experience_used": seen.studied.multiplier if row.weight else None,
        "deaths": seen.deaths,
        "experience_weight": row.weight,
        "postcode_weight": 1 - row.weight if uses_postcodes else 0.0,
        "combined": best and best.mean,
        "deviation": best and best.deviation,
        "low": best and best.percentile(0.025),
        "high": best and best.percentile(0.975),
        "prudence": row.prudence,
        "proposed": row.proposed,
    }


def _intervals(found: Proposal) -> Table:
    """Apart from the main table, which has no room for them."""
    labels = {"combined": "Best estimate", "low": "95% interval from", "high": "95% interval to"}
    columns = (_GROUP, *(_percent(key, label) for key, label in labels.items()))
    rows = map(_figures, found.rows)
    return Table.of("blend_intervals", "How sure each best estimate is", columns, rows, shown=Shown.TO_READERS)


def _assumptions(found: Proposal) -> Table:
    columns = (
        _GROUP,
        Column("rests_on", "Rests on"),
        Column("in_short", "Mortality", shown=Shown.TO_READERS),
        Column("mortality", "In full", shown=Shown.JSON),
    )
    rows = (
        {
            "group": row.group,
            "rests_on": rests_on(row),
            "in_short": _in_short(assumption_of(found.basis, row.group)),
            "mortality": write_notation(assumption_of(found.basis, row.group)),
        }
        for row in found.rows
    )
    return Table.of("proposed_mortality", "The proposed assumptions", columns, rows)


def _in_short(assumption: Assumption) -> str:
    """A run-off has a band for every age, which is too many to read."""
    if len(assumption.bands) <= _BANDS_LISTED:
        return write_notation(assumption)
    age, last = assumption.bands.points[-1]
    varying = f"varying by age to {formats.plain_percent(last)} at {age:.0f}"
    return f"{write_notation(assumption.changed(bands={}))}, {varying}"


def _overrides(settings: Blend, rows: tuple[Row, ...]) -> Iterator[Table]:
    records = [
        {"basis": "Proposed", "group": row.group, "table": table_of(row.evidence.assumption)}
        | {"calculated": row.calculated or row.evidence.assumption.multiplier, **dict(row.evidence.override)}
        for row in rows
        if row.evidence.override
    ] + [dict(record) | dict(record.override) for record in settings.adopted]
    figures = _percent("calculated", "Calculated"), _percent("multiplier", "Override")
    columns = (Column("basis", "Basis"), _GROUP, _TABLE, *figures, Column("reason", "Reason"))
    long = (f"{each['group']}: {each['reason']}" for each in records if len(str(each["reason"])) > _REASON_IN_A_CELL)
    if records:
        note = "\n".join(dict.fromkeys(long))
        yield Table.of("overrides", "Overrides, and the reasons for them", columns, records, note=note)


def _both_counts(found: Proposal, settings: Blend) -> Iterator[Table]:
    if settings.method == LIMITED:
        return
    columns = [_GROUP, Column("equivalent_deaths", "Equivalent deaths", formats.ONE_PLACE)]
    rows = [{"group": r.group, "equivalent_deaths": r.evidence.deaths / r.evidence.dispersion} for r in found.rows]
    for counted, name in (("amounts", "Amounts"), ("published", "Published")):
        labels = {"weight": "weight", "combined": "estimate", "deviation": "deviation"}
        columns += [_percent(f"{counted}_{key}", f"{name}: {label}") for key, label in labels.items()]
        for figures, row in zip(rows, found.rows, strict=True):
            best, weight = row.evidence.blended(counted)
            values = weight, best and best.mean, best and best.deviation
            figures |= {f"{counted}_{key}": each for key, each in zip(labels, values, strict=True)}
    note = (
        "Where pensions are unequal, a few deaths sway the result by amounts. Equivalent deaths allow for that;"
        " the published method counts every death in full. The weights are on experience."
    )
    title = "The blend with amounts-equivalent deaths, and as published"
    yield Table.of("blend_methods", title, columns, rows, note=note, shown=Shown.TO_ACTUARY)


def _distributions(row: Row, settings: Blend) -> Iterator[Block]:
    if settings.method == LIMITED or row.best is None:
        return
    own = row.evidence.experience(settings.deaths) if row.weight else None
    candidates = (
        (
            "prior",
            f"{'Postcode rating' if row.evidence.postcode else 'Current multiplier, our width'} (prior)",
            row.evidence.prior,
            1,
        ),
        ("experience", "Own experience", own, 2),
        ("combined", "Combined", row.best if own and row.evidence.prior else None, 0),
    )
    curves = [(key, label, curve, colour) for key, label, curve, colour in candidates if curve]
    ends = [curve.percentile(share) for _, _, curve, _ in curves for share in (0.0005, 0.9995)]
    along = np.linspace(min(ends), max(ends), 401)
    data = Table.of(
        "blend_distributions",
        f"{row.group}: where the true multiplier may lie",
        [
            _percent("multiplier", f"Multiplier on {table_of(row.evidence.assumption)}"),
            *(Column(key, label, formats.ONE_PLACE) for key, label, _, _ in curves),
        ],
        {"multiplier": along} | {key: curve.density(along) for key, _, curve, _ in curves},
        note="The narrower a curve, the surer that evidence, and the more weight it has.",
    )
    series = [Series(key, Mark.LINE if curve is row.best else Mark.DASHED, colour) for key, _, curve, colour in curves]
    yield Chart(data, "Probability density", tuple(series))


ANALYSIS = Analysis(
    proposed_multipliers,
    order=48,
    page="Proposal",
    tab="Multipliers",
    section="blend",
    applies=lambda scheme: bool(scheme.job.study or scheme.job.blend),
)
