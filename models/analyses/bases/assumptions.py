"""What do we assume? The bases in words."""

from collections.abc import Iterator
from dataclasses import replace

from models import formats
from models.analyses import Analysis
from models.analyses.bases.benefit_rules import not_valued, rules_table
from models.analyses.bases.in_brief import benefits_in_brief, old_and_new, other_bases, sources_of, without_effect
from models.analyses.bases.in_effect import InEffect
from models.analyses.bases.role_notes import named_by_role
from models.analyses.bases.tranche_rates import tranche_rates
from models.analyses.settings.compensation_notes import IN_PLACE_OF_RULES
from models.analyses.settings.idleness import idle_sentences, idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.result import Block, Column, Note, Result, Shown, Table
from models.scheme.basis import Basis
from models.scheme.job import assumption_of
from models.scheme.mortality.improvement_models import TableImprovement
from models.scheme.mortality.notation import in_words, labelled_notation
from models.scheme.mortality.rates import find_grid, find_table
from models.scheme.scheme import Scheme


def assumptions(scheme: Scheme) -> Result:
    job = scheme.job
    others = [basis for basis in job.current_bases if basis is not job.headline]
    blocks: list[Block] = [_financial(scheme), _mortality(scheme, [job.headline], "mortality_assumptions")]
    blocks.append(_groups(scheme, job.headline))
    if (rules := rules_table(job.benefits_of(job.headline), Shown.TO_READERS)).frame.size:
        blocks.insert(1, replace(rules, note=IN_PLACE_OF_RULES) if job.headline.compensation else rules)
    if job.benefits_of(job.headline).tranches:
        blocks.insert(2, tranche_rates(scheme, job.headline, Shown.TO_READERS))
    if others:
        blocks += [_other_financial(scheme, others), _mortality(scheme, others, "other_mortality_assumptions")]
    brief = benefits_in_brief(job.headline, job.benefits_of(job.headline), not_valued(scheme))
    blocks += [old_and_new(scheme), brief, other_bases(scheme), without_effect(scheme)]
    return Result("Assumptions", tuple(blocks), notes=tuple(_sources(scheme)))


def _financial(scheme: Scheme) -> Table:
    basis = scheme.job.headline
    return Table.of(
        "financial_assumptions",
        f'Financial and benefit assumptions of the basis "{basis.name}"',
        [Column("assumption", "Assumption"), Column("value", "Value"), Column("meaning", "What it means")],
        [
            {"assumption": label, "value": text, "meaning": meaning}
            for label, text, meaning in InEffect(scheme, basis).lines
        ],
        note=" ".join(idle_sentences(idle_settings(Reach.of(scheme, basis)), "on the liability")),
        shown=Shown.TO_READERS,
    )


def _other_financial(scheme: Scheme, bases: list[Basis]) -> Table:
    """Only the assumptions on which each differs from the headline basis."""
    job, usual = scheme.job, InEffect(scheme, scheme.job.headline)
    rows = [
        {"basis": named_by_role(job, basis), "assumption": label, "value": text}
        for basis in bases
        for label, text in InEffect(scheme, basis).differences(usual).items()
    ]
    columns = [Column(key, key.capitalize()) for key in ("basis", "assumption", "value")]
    note = f'In all else that has an effect they are as on the basis "{job.headline.name}". {sources_of(bases)}'.strip()
    title = "Financial assumptions of the other bases"
    return Table.of("other_financial", title, columns, rows, note=note, shown=Shown.TO_READERS)


def _mortality(scheme: Scheme, bases: list[Basis], name: str) -> Table:
    library = scheme.library
    rows = [
        {
            "basis": named_by_role(scheme.job, basis),
            "group": group.name,
            "notation": labelled_notation(held, library),
            "words": in_words(held, library),
        }
        for basis in bases
        for group in scheme.job.groups_of(basis)
        for held in [assumption_of(basis, group.name)]
    ]
    columns = [Column(key, key.capitalize()) for key in ("basis", "group", "notation")] + [Column("words", "In words")]
    if bases[0] is scheme.job.headline:
        return Table.of(name, f'Mortality on the basis "{bases[0].name}"', columns[1:], rows, shown=Shown.TO_READERS)
    return Table.of(name, "Mortality on the other bases", columns[:-1], rows, shown=Shown.TO_READERS)


def _groups(scheme: Scheme, basis: Basis) -> Table:
    rows = [
        {"group": group.name, "spouse": group.spouse, "rule": group.rule_in_words(withhold_personal=True)}
        for group in scheme.job.groups_of(basis)
    ]
    columns = [Column("group", "Group"), Column("spouse", "Spouses' mortality"), Column("rule", "Who is in it")]
    note = "A member belongs to the first group that fits."
    return Table.of("groups", "Groups of members", columns, rows, note=note, shown=Shown.TO_READERS)


def _sources(scheme: Scheme) -> Iterator[Note]:
    assumed = [held for basis in scheme.job.bases for held in basis.mortality.values()]
    used = (find_table(held.table, scheme.library) for held in assumed)
    for table in sorted(set(used), key=lambda table: table.name):
        based = formats.long_date(table.base_date)
        text = f"{table.name}: {table.description}, with rates as at {based}. Source: {table.source}."
        yield Note(text, shown=Shown.TO_READERS)
    grids = {
        find_grid(held.improvement.name, held.table, scheme.library)
        for held in assumed
        if isinstance(held.improvement, TableImprovement)
    }
    for grid in sorted(grids, key=lambda grid: grid.name):
        yield Note(f"{grid.name}: yearly improvements. Source: {grid.source}.", shown=Shown.TO_READERS)


ANALYSIS = Analysis(assumptions, order=10)
