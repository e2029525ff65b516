"""How do the scheme's figures stand against the Fast Track limits that the user has entered?"""

import math
from typing import Any

from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import lacking_role, rivals_for
from models.analyses.valuation.journey import lacking
from models.analyses.valuation.maturity import why_not_the_codes
from models.engine.valuation.journey import margin_over_gilts, plan_followed, plan_length
from models.engine.valuation.liabilities import value
from models.engine.valuation.maturity import maturity_of
from models.engine.valuation.recovery import funding_basis
from models.result import Column, Note, Result, Shown, Table
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.funding_code import FastTrack

_TITLE = "Fast Track"
_ROLES = (Role.LOW_DEPENDENCY, Role.TECHNICAL_PROVISIONS)
_YEARS = formats.Format('0.00" years"', 2, suffix=" years")
# Each test's name, its format, and 1 where its limit is a most or -1 where it is a least.
_TESTS = {
    "discount_margin": ("Low dependency discount rate over gilts", formats.RATE, 1),
    "provisions_share": ("Technical provisions as a share of low dependency", formats.RATE, -1),
    "recovery_years": ("Length of the recovery plan", _YEARS, 1),
    "contribution_growth": ("Yearly rise in its contributions", formats.RATE, 1),
}
_CAVEAT = (
    "The limits are those entered: none comes with the program, so check them against the Regulator's. Fast Track has"
    " other conditions too, such as a stress test of the investments, so this does not show that the scheme meets it."
)


def fast_track(scheme: Scheme) -> Result:
    job, asked = scheme.job, scheme.job.fast_track or FastTrack()
    if missing := [role for role in _ROLES if job.basis_for(role) is None]:
        return lacking(_TITLE, lacking_role(missing[0], "Fast Track"), job.fast_track is not None)
    low, provisions = (value(scheme, job.basis_for(role) or job.headline) for role in _ROLES)
    if not low.benefits or (mature := maturity_of(scheme)) is None:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so there is nothing to test."),))
    plan, assets = plan_followed(scheme), job.scheme.assets
    found: dict[str, float | None] = dict.fromkeys(_TESTS)
    found["discount_margin"] = margin_over_gilts(low, asked.gilt_yield)
    found["provisions_share"] = provisions.liability / low.liability
    notes = []
    if found["discount_margin"] is None:
        words = "The margin over gilts needs the gilt yield, since the low dependency basis has no curve. Enter it."
        notes.append(Note(words, warning=asked.discount_margin is not None))
    elif asked.gilt_yield is None:
        notes.append(Note(f'The yield curve of the basis "{low.basis.name}" is taken to be that of gilts.'))
    else:
        notes.append(Note(f"Gilts are taken to yield {formats.plain_percent(asked.gilt_yield)} a year."))
    if plan and funding_basis(job).name != provisions.basis.name:
        notes.append(Note("The recovery plan is not on the technical provisions. Change its basis.", warning=True))
    if plan:
        found |= {"recovery_years": plan_length(plan) or math.inf, "contribution_growth": plan.paying.growth}
        if job.recovery and job.recovery.years and job.recovery.contribution is not None:
            notes.append(Note("Of the two recovery plans, that with the given contribution is tested."))
    elif assets is not None and assets >= provisions.liability:
        found |= {"recovery_years": 0.0, "contribution_growth": 0.0}
        notes.append(Note("The assets cover the technical provisions, so no recovery plan is needed."))
    else:
        words = "The tests of the recovery plan need the assets, and its term or contribution. Enter them."
        notes.append(Note(words, warning=asked.recovery_years is not None or asked.contribution_growth is not None))
    aside = "" if mature.is_the_codes else f" It is not the funding code's: {why_not_the_codes(mature)}."
    words = f"For choosing the limits, the duration is {mature.durations[0]:.1f} years.{aside}"
    notes.append(Note(words, shown=Shown.TO_ACTUARY))

    rows = [_row(key, figure, getattr(asked, key)) for key, figure in found.items()]
    keys = [Column(key, key) for key in ("test", "figure", "limit", "within")]
    labels = {"name": "Test", "has": "The scheme", "allowed": "Limit entered", "outcome": "Outcome"}
    columns = [Column(*each) for each in labels.items()]
    title = "Fast Track's tests, against the limits entered"
    blocks = (
        Table.of("fast_track", _TITLE, keys, rows, shown=Shown.JSON),
        Table.of("fast_track_tests", title, columns, rows, note=_CAVEAT, shown=Shown.TO_READERS),
    )
    return Result(_TITLE, blocks, notes=(*notes, *rivals_for(job, *_ROLES), Note(_CAVEAT, shown=Shown.JSON)))


def _row(key: str, figure: float | None, limit: float | None) -> dict[str, Any]:
    name, style, way = _TESTS[key]
    within = None if figure is None or limit is None else bool(way * (figure - limit) <= 1e-9)
    return {
        "test": key,
        "figure": None if figure == math.inf else figure,
        "limit": limit,
        "within": within,
        "name": name,
        "has": "Never ends" if figure == math.inf else style.show(figure) or "Not known",
        "allowed": "None" if limit is None else f"At {'most' if way > 0 else 'least'} {style.show(limit)}",
        "outcome": {None: "Not tested", True: "Within the limit", False: "Outside the limit"}[within],
    }


ANALYSIS = Analysis(fast_track, order=66, page="Valuation", tab="Fast Track", section="fast_track")
