"""The report's short statements of the assumptions, old against new, and of the benefits."""

import re

from models.analyses.bases.basis_in_words import DATED, basis_lines, benefit_lines, rule_in_words
from models.analyses.bases.role_notes import named_by_role
from models.analyses.claims import earlier_basis, has_pensions
from models.analyses.settings.idleness import idle_sentences, idle_settings
from models.analyses.settings.placeholders import Placeholder
from models.engine.valuation.settings_in_play import Reach
from models.result import Column, Shown, Table
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits, Rule
from models.scheme.job import assumption_of
from models.scheme.mortality.notation import labelled_notation
from models.scheme.scheme import Scheme

_NOTATION = (
    "Mortality is written as any percentage of a standard table, then any improvements, with their long-term rate in"
    " brackets."
)
_BY_TRANCHE = ("Pension increases", "Revaluation")


def old_and_new(scheme: Scheme) -> Table:
    new, old = scheme.job.headline, earlier_basis(scheme.job)
    now, before = _stated(scheme, new), _stated(scheme, old) if old else {}
    left = [Placeholder(new, key) for key in new.placeholders_left]
    unchosen = {_of_group(each.group) if each.group else each.label for each in left}
    is_valued = has_pensions(scheme)
    rows = [
        {
            "assumption": with_its_reach(label, scheme.job.benefits_of(new)),
            "old": "The same" if before.get(label) == now.get(label) else before.get(label, "Not used"),
            "new": now.get(label, "Not used"),
            "source": "Placeholder" * (label in unchosen),
        }
        for label in now | before
        if is_valued or label.startswith(_of_group(""))
    ]
    columns = [Column("assumption", "Assumption"), Column("new", f'Now ("{new.name}")' if old else "Value")]
    columns += [Column("old", f'Before ("{old.name}")')] if old else []
    columns += [Column("source", "Source")] * bool(unchosen)
    title = "The assumptions, new against old" if old else f'The assumptions of the basis "{new.name}"'
    by_age = any(re.match(r"\d+: ", text) for text in now.values())
    note = _NOTATION + " Where a rate varies, the number before each colon is the age or term." * by_age
    return Table.of("assumptions_in_brief", title, columns, rows, note=note, shown=Shown.WORKBOOK)


def with_its_reach(label: str, benefits: Benefits) -> str:
    """Beside tranches with rules of their own, the basis's rate would be taken for the scheme's."""
    return f"{label}, where a tranche has no rule" if benefits.tranches and label in _BY_TRANCHE else label


def other_bases(scheme: Scheme) -> Table:
    job = scheme.job

    def stated(basis: Basis) -> dict[str, str]:
        lines = _stated(scheme, basis) | {label: text for label, text, _ in benefit_lines(job.benefits_of(basis))}
        return {label: text.removesuffix(".") for label, text in lines.items() if label != "Type"}

    usual = stated(job.headline)

    def differences(basis: Basis) -> str:
        own = stated(basis)
        labels = (label for label in own | usual if own.get(label) != usual.get(label))
        return " ".join(f"{label}: {own.get(label, 'not used')}." for label in labels) or "In no way."

    others = (basis for basis in job.current_bases if basis not in (job.headline, earlier_basis(job)))
    return Table.of(
        "other_bases_in_brief",
        f'How the other bases differ from "{job.headline.name}"',
        [Column("basis", "Basis"), Column("differences", "Differences")],
        [{"basis": named_by_role(job, basis), "differences": differences(basis)} for basis in others],
        shown=Shown.WORKBOOK,
    )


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
    return Table.of(
        "idle_assumptions", title, columns, {"setting": list(said) * has_pensions(scheme)}, shown=Shown.WORKBOOK
    )


def benefits_in_brief(basis: Basis, benefits: Benefits, limits: str) -> Table:
    rises = {
        f"Tranche: {each.name}": (
            f"Increases in payment: {_rises(each.increase)}. In deferment: {_rises(each.revaluation)}."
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


def _rises(rule: Rule) -> str:
    return "none" if rule.index == "none" else rule_in_words(rule)
