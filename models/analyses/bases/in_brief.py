"""The report's short statements of the assumptions, old against new, and of the benefits."""

import re

from models.analyses.bases.basis_in_words import AFTER_GMP_AGE, DATED, benefit_lines, own_ages, rule_in_words
from models.analyses.bases.in_effect import NOT_USED, InEffect
from models.analyses.bases.role_notes import named_by_role
from models.analyses.claims import earlier_basis, has_pensions
from models.analyses.settings.compensation_notes import IN_PLACE_OF_RULES
from models.analyses.settings.idleness import idle_sentences, idle_settings
from models.analyses.settings.placeholders import Placeholder
from models.engine.valuation.settings_in_play import Reach
from models.formats import listed
from models.result import Column, Shown, Table
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits, Rule, Tranche
from models.scheme.job import assumption_of
from models.scheme.mortality.notation import labelled_notation
from models.scheme.scheme import Scheme

_NOTATION = (
    "Mortality is written as any percentage of a standard table, then any improvements, with their long-term rate in"
    " brackets."
)
_SIMPLIFIED = "This is what has been valued, which may simplify the scheme's rules."
_BY_TRANCHE = ("Pension increases", "Revaluation")


def old_and_new(scheme: Scheme) -> Table:
    new, old = scheme.job.headline, earlier_basis(scheme.job)
    now, before = _side_by_side(scheme, new, old or new)
    left = [Placeholder(new, key) for key in new.placeholders_left]
    unchosen = {_of_group(each.group) if each.group else each.label for each in left}
    is_valued = has_pensions(scheme)
    rows = [
        {
            "assumption": with_its_reach(label, scheme.job.benefits_of(new)),
            "old": "The same" if before[label] == now[label] else before[label],
            "new": now[label],
            "source": "Placeholder" * (label in unchosen),
        }
        for label in now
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
    usual, mortality = InEffect(scheme, job.headline), _mortality(scheme, job.headline)

    def differences(basis: Basis) -> str:
        found, own = InEffect(scheme, basis).differences(usual), _mortality(scheme, basis)
        found |= {key: own.get(key, NOT_USED) for key in own | mortality if own.get(key) != mortality.get(key)}
        unused = [label for label, text in found.items() if text == NOT_USED]
        said = [f"{label}: {text.removesuffix('.')}." for label, text in found.items() if text != NOT_USED]
        return " ".join([*said, *[f"{NOT_USED}: {'; '.join(unused)}."] * bool(unused)]) or "In nothing that counts."

    others = [basis for basis in job.current_bases if basis not in (job.headline, earlier_basis(job))]
    return Table.of(
        "other_bases_in_brief",
        f'How the other bases differ from "{job.headline.name}"',
        [Column("basis", "Basis"), Column("differences", "Differences")],
        [{"basis": named_by_role(job, basis), "differences": differences(basis)} for basis in others],
        note=sources_of(others),
        shown=Shown.WORKBOOK,
    )


def sources_of(bases: list[Basis]) -> str:
    """Each is said once."""
    said = []
    for source in dict.fromkeys(basis.source for basis in bases if basis.source):
        names = [f'"{basis.name}"' for basis in bases if basis.source == source]
        whose = "each" if len(names) == len(bases) > 1 else listed(names)
        said.append(f"Source of {whose}: {source.removesuffix('.')}.")
    return " ".join(said)


def _side_by_side(scheme: Scheme, *bases: Basis) -> list[dict[str, str]]:
    """For each basis, every assumption that any of them states."""
    used = [InEffect(scheme, basis) for basis in bases]
    stated = [
        {label: text for label, text, _ in each.lines if label != DATED} | _mortality(scheme, basis)
        for basis, each in zip(bases, used, strict=True)
    ]
    labels = dict.fromkeys(label for own in stated for label in own)
    return [
        {label: own.get(label) or each.says(label) or "None" for label in labels}
        for own, each in zip(stated, used, strict=True)
    ]


def _mortality(scheme: Scheme, basis: Basis) -> dict[str, str]:
    held = {group.name: assumption_of(basis, group.name) for group in scheme.job.groups_of(basis)}
    return {_of_group(group): labelled_notation(each, scheme.library) for group, each in held.items()}


def _of_group(group: str) -> str:
    return f"Mortality: {group}"


def without_effect(scheme: Scheme) -> Table:
    said = idle_sentences(idle_settings(Reach.of(scheme, scheme.job.headline)), "on the liability")
    columns, title = [Column("setting", "Setting, and why")], "Settings that have no effect"
    return Table.of(
        "idle_assumptions", title, columns, {"setting": list(said) * has_pensions(scheme)}, shown=Shown.WORKBOOK
    )


def benefits_in_brief(basis: Basis, benefits: Benefits, limits: str) -> Table:
    rises = {f"Tranche: {each.name}": _tranche_in_brief(each) for each in benefits.tranches}
    if any(each.revaluation.is_gmp for each in benefits.tranches):
        limits = f"{AFTER_GMP_AGE} {limits}"
    lines = {} if rises else {"Pension": "Paid for life, with the increases in the assumptions."}
    lines |= {label: rises.get(label, text) for label, text, _ in benefit_lines(benefits)}
    if basis.spouse_fraction:
        share = basis.setting("spouse_fraction").show(basis.spouse_fraction)
        before = " before commutation" * bool(benefits.commuted)
        lines["Spouse's pension"] = f"{share} of the member's{before}, unless the data give it."
    if benefits.death_in_service:
        lines[Benefits.setting("death_in_service").label] += ", counted only in the cost of future service."
    return Table.of(
        "benefits_in_brief",
        "The benefits valued, in brief",
        [Column("benefit", "Benefit"), Column("rule", "Rule")],
        {"benefit": list(lines), "rule": list(lines.values())},
        note=f"{IN_PLACE_OF_RULES if basis.compensation else _SIMPLIFIED} {limits}",
        shown=Shown.WORKBOOK,
    )


def _tranche_in_brief(tranche: Tranche) -> str:
    deferred = _rises(tranche.revaluation) + ", up to GMP age" * tranche.revaluation.is_gmp
    return " ".join(
        [f"Increases in payment: {_rises(tranche.increase)}. In deferment: {deferred}.", *own_ages(tranche)]
    )


def _rises(rule: Rule) -> str:
    return "none" if rule.index == "none" else rule_in_words(rule)
