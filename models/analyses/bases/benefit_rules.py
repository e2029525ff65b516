"""What does the scheme promise? The rules in words, who has each, and where the data or the basis fall short."""

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.bases.basis_in_words import benefit_lines
from models.analyses.bases.tranche_rates import tranche_rates
from models.analyses.settings.compensation_notes import IN_PLACE_OF_RULES
from models.analyses.settings.idle_settings import setting_cautions
from models.engine.valuation.liabilities import value
from models.engine.valuation.settings_in_play import Reach
from models.result import Column, Note, Result, Shown, Table
from models.scheme.benefits import PLAIN, Benefits
from models.scheme.scheme import Scheme

NOT_MODELLED = (
    "Not modelled: anti-franking; underpins; discretionary increases; transfers out; tax allowances; and children's"
    " pensions that have yet to start."
)


def not_valued(scheme: Scheme) -> str:
    """What the headline basis leaves out, and then what every basis does."""
    reach = Reach.of(scheme, scheme.job.headline)
    has_gmp = any(each.revaluation.is_gmp or "gmp" in f"{each.name} {each.column}".lower() for each in reach.tranches)
    is_equalised = reach.basis.loadings or any(each.twin_column for each in reach.tranches)
    spouses = "No spouses' pensions are valued, beyond any already in payment. " * (not reach.with_spouses)
    gmp = "No allowance is made for GMP equalisation. " if has_gmp else "Any GMP is not valued apart or equalised. "
    return spouses + gmp * (not is_equalised) + NOT_MODELLED


def benefit_rules(scheme: Scheme) -> Result:
    job = scheme.job
    benefits = job.benefits_of(job.headline)
    warnings = [Note(caution.text, True) for caution in setting_cautions(scheme)]
    warnings += [Note(IN_PLACE_OF_RULES, shown=Shown.SCREEN)] * job.headline.compensation
    if benefits == PLAIN:
        plain = "Each member has one pension for life, and any spouse's pension in the basis. Add any other rules here."
        notes = (Note(text, shown=Shown.SCREEN) for text in (plain, not_valued(scheme)))
        return Result("Benefits", (_amounts(scheme, Shown.SCREEN),), notes=(*warnings, *notes))
    rates = [tranche_rates(scheme, job.headline, Shown.SCREEN)] if benefits.tranches else []
    blocks = (rules_table(benefits, Shown.SCREEN), *rates, _amounts(scheme, Shown.EVERYWHERE))
    return Result("Benefits", blocks, notes=(*warnings, Note(not_valued(scheme))))


def rules_table(benefits: Benefits, shown: Shown) -> Table:
    """A sentence to a row, since a row on the screen is one line."""
    rows = [
        {"benefit": "" if place else label, "rule": sentence.removesuffix(".")}
        for label, text, meaning in benefit_lines(benefits)
        for place, sentence in enumerate(f"{text}. {meaning}".split(". ") if meaning else text.split(". "))
    ]
    columns = [Column("benefit", "Benefit"), Column("rule", "Rule")]
    return Table.of("benefit_rules", "The benefits valued", columns, rows, shown=shown)


def _amounts(scheme: Scheme, shown: Shown) -> Table:
    held: dict[tuple[str, str], np.ndarray] = {}
    job = scheme.job
    for part, _ in value(scheme, job.headline).parts:
        if part.is_step_up:
            continue
        keys = [] if part.is_fund else [("Tranche", part.tranche.name)]
        keys += [("Fund of design" if part.is_fund else "Design", part.design.name)] if part.design else []
        is_bought = part.is_fund and part.design and part.design.design == "money-purchase"
        factor = part.design.annuity_factor if is_bought and part.design else 1
        for key in keys:
            held.setdefault(key, np.zeros(len(scheme.members)))[part.positions] += part.lives.pension * (factor or 1)
    order = {("Tranche", each.name): place for place, each in enumerate(job.benefits_of(job.headline).tranches)}
    rows = [
        {
            "kind": kind,
            "name": name,
            "lives": np.count_nonzero(amounts),
            "fund" if kind == "Fund of design" else "pension": amounts.sum(),
        }
        for (kind, name), amounts in sorted(
            held.items(), key=lambda item: (item[0][0] != "Tranche", order.get(item[0], 0))
        )
        if amounts.any() or kind != "Design"
    ]
    columns = [
        Column("kind", "Part"),
        Column("name", "Name"),
        Column("lives", "Members", formats.COUNT),
        Column("pension", "Pension", formats.POUNDS, "a year", lives="lives"),
    ]
    if any("fund" in row for row in rows):
        columns.append(Column("fund", "Fund", formats.POUNDS, lives="lives"))
    note = (
        "As valued on the headline basis. A member may be in several rows: a design's pensions are in the tranches too."
    )
    return Table.of("benefit_amounts", "Members and amounts", columns, rows, note=note, shown=shown)


ANALYSIS = Analysis(benefit_rules, order=12, page="Benefits", rests_on_bases=False)
