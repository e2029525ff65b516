"""The report's short statements of the assumptions, old against new, and of the benefits."""

from models.analyses.bases.basis_in_words import DATED, basis_lines, benefit_lines, rule_in_words
from models.analyses.narrative.claims import earlier_basis
from models.analyses.settings.idleness import idle_sentences, idle_settings
from models.analyses.settings.placeholders import Placeholder
from models.engine.valuation.settings_in_play import Reach
from models.result import Column, Shown, Table
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits
from models.scheme.job import assumption_of
from models.scheme.mortality.notation import labelled_notation
from models.scheme.scheme import Scheme

_NOTATION = (
    "Mortality is written as any percentage of a standard table, then any improvements, with their long-term rate in"
    " brackets."
)


def old_and_new(scheme: Scheme) -> Table:
    new, old = scheme.job.headline, earlier_basis(scheme.job)
    now, before = _stated(scheme, new), _stated(scheme, old) if old else {}
    left = [Placeholder(new, key) for key in new.placeholders_left]
    unchosen = {_of_group(each.group) if each.group else each.label for each in left}
    rows = [
        {
            "assumption": label,
            "old": "The same" if before.get(label) == now.get(label) else before.get(label, "Not used"),
            "new": now.get(label, "Not used"),
            "source": "Placeholder" * (label in unchosen),
        }
        for label in now | before
    ]
    columns = [Column("assumption", "Assumption"), Column("new", f'Now ("{new.name}")' if old else "Value")]
    columns += [Column("old", f'Compared with "{old.name}"')] if old else []
    columns += [Column("source", "Source")] * bool(unchosen)
    title = "The assumptions, new against old" if old else f'The assumptions of the basis "{new.name}"'
    return Table.of("assumptions_in_brief", title, columns, rows, note=_NOTATION, shown=Shown.WORKBOOK)


def _stated(scheme: Scheme, basis: Basis) -> dict[str, str]:
    job = scheme.job
    lines = {label: text for label, text, _ in basis_lines(basis, job.benefits_of(basis)) if label != DATED}
    held = {group.name: assumption_of(basis, group.name) for group in job.groups_of(basis)}
    return lines | {_of_group(group): labelled_notation(each, scheme.library) for group, each in held.items()}


def _of_group(group: str) -> str:
    return f"Mortality: {group}"


def without_effect(scheme: Scheme) -> Table:
    said = idle_sentences(idle_settings(Reach.of(scheme, scheme.job.headline)), "on the liability")
    columns, title = [Column("setting", "Setting, and why")], "Settings that have no effect"
    return Table.of("idle_assumptions", title, columns, {"setting": list(said)}, shown=Shown.WORKBOOK)


def benefits_in_brief(basis: Basis, benefits: Benefits, limits: str) -> Table:
    rises = {
        f"Tranche: {each.name}": (
            f"Rises {rule_in_words(each.increase)} in payment, and {rule_in_words(each.revaluation)} in deferment."
        )
        for each in benefits.tranches
    }
    lines = {} if rises else {"Pension": "Paid for life, with the increases in the assumptions."}
    lines |= {label: rises.get(label, text) for label, text, _ in benefit_lines(benefits)}
    if basis.spouse_fraction:
        share = basis.setting("spouse_fraction").show(basis.spouse_fraction)
        lines["Spouse's pension"] = f"{share} of the member's, unless the data give it."
    return Table.of(
        "benefits_in_brief",
        "The benefits valued, in brief",
        [Column("benefit", "Benefit"), Column("rule", "Rule")],
        {"benefit": list(lines), "rule": list(lines.values())},
        note=f"This is what has been valued, which may simplify the scheme's rules. {limits}",
        shown=Shown.WORKBOOK,
    )
