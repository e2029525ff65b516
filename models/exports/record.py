"""The record that the technical actuarial standards ask for. It goes to trustees, so it holds no member's details."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from models import __version__
from models.analyses import starter_warning
from models.analyses.bases.assumptions import assumptions
from models.analyses.bases.basis_in_words import benefit_lines
from models.analyses.bases.in_brief import with_its_reach
from models.analyses.claims import has_pensions, makes_proposal
from models.analyses.members.columns import column_uses, unused_columns
from models.analyses.members.data_checks import NOT_CHECKED, data_checks, impossible_checks
from models.analyses.warnings.warning_list import open_warnings, settled_for_trustees
from models.engine.rating.proposal import proposal
from models.exports.fingerprint import fingerprint
from models.exports.record_words import Line, limitations, methods
from models.exports.wording import for_trustees
from models.formats import PERCENT, counted, long_date, plain_number, plain_percent
from models.result import Column, Note, Result, Shown, Table
from models.scheme.members import ColumnUse
from models.scheme.mortality.improvement_models import TableImprovement
from models.scheme.mortality.rates import find_grid, find_table
from models.scheme.repeats import SENT_TWICE
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import METHODS, Blend
from models.scheme.sections.risk import Risk

__all__ = ["fingerprint", "record"]

PURPOSE = (
    "This record supports the actuary's compliance with the technical actuarial standards. It doesn't claim that"
    " compliance, which is for the actuary to judge."
)
_PLACEHOLDERS = "The program's own placeholders, apart from any that have since been replaced."


def record(scheme: Scheme) -> Result:
    stated = assumptions(scheme)
    blocks = (
        _table("data", "Data used", _data(scheme)),
        _table("checks", "Checks made on the data", _checks(scheme), "Records in doubt are used as they stand."),
        *settled_warnings(scheme).blocks,
        _table("methods", "Methods", methods(scheme)),
        _table("assumptions", "Assumptions and their sources", _assumptions(scheme, stated)),
        _table("judgements", "Judgements and overrides", _judgements(scheme)),
        _table("limitations", "Limitations and uncertainty", limitations(scheme)),
        _table("run", "Reproducing the figures", _run(scheme)),
    )
    notes = [Note(warning, True)] if (warning := starter_warning(scheme)) else []
    return Result("Record", blocks, notes=(*notes, Note(PURPOSE)))


def settled_warnings(scheme: Scheme) -> Result:
    """With no table if there are none."""
    rows = [{"item": for_trustees(text), "detail": reason} for text, reason in settled_for_trustees(scheme)]
    columns = (Column("item", "Warning"), Column("detail", "Why it needs no more attention"))
    table = Table.of("record_settled", "Warnings that the actuary has settled", columns, rows, shown=Shown.TO_READERS)
    return Result("Record", (table,) if rows else ())


def _table(name: str, title: str, lines: Iterable[Line], note: str = "") -> Table:
    rows = [{"item": item, "detail": detail} for item, detail in lines]
    table = Table.of(f"record_{name}", title, (Column("item", "Item"), Column("detail", "Detail")), rows, note=note)
    return replace(table, shown=Shown.TO_READERS)


def _data(scheme: Scheme) -> Iterator[Line]:
    job, members, trace = scheme.job, scheme.members, scheme.trace
    day = job.scheme.valuation_date
    yield "Supplied", f"{counted(int(trace.starts[-1]), 'record')} in {counted(len(trace.files), 'member file')}."
    if len(trace.joined):
        yield "Joined", f"{counted(len(trace.joined), 'row')}, each to a member who was in an earlier file."
    yield "Rejected", f"{counted(len(members.rejects), 'row')}. Rejected rows are neither valued nor studied."
    valued = int(members.in_scheme(day).sum())
    yield "Used", f"{counted(len(members), 'record')}, with {valued:,} in the scheme at {long_date(day)}."
    if members.extract_date:
        yield "Date of the extract", f"{long_date(members.extract_date)}, as the file says."
    yield (
        "Columns used",
        f"{'; '.join(dict.fromkeys(map(_with_use, (each for each in column_uses(scheme) if each.use))))}.",
    )
    yield "Columns not used", f"{'; '.join(unused_columns(scheme)) or 'None'}."
    if job.previous and scheme.previous is not None:
        yield "Last valuation", f"{counted(len(scheme.previous), 'record')} at {long_date(job.previous.date)}."
    if job.study:
        yield "Experience", f"From {long_date(job.study.start)} to {long_date(job.study.end)}, both days included."
    if job.scheme.assets is not None:
        yield "Assets", f"£{job.scheme.assets:,.0f}, as entered. The program checks only that this is plausible."


def _with_use(column: ColumnUse) -> str:
    is_plain = column.heading.replace("_", " ").casefold() == column.use.casefold()
    return column.heading if is_plain else f"{column.heading} ({column.use[0].lower()}{column.use[1:]})"


def _checks(scheme: Scheme) -> Iterator[Line]:
    yield "Every row", "Checked for values that are missing, can't be read or can't be true, and rejected if unusable."
    counts = data_checks(scheme).table("data_checks").frame
    for check, records in counts[counts["records"] > 0].itertuples(index=False):
        yield check, f"{counted(records, 'record')} in doubt."
    blind = impossible_checks(scheme)
    clear = counts["check"][counts["records"] == 0].tolist()
    for item, is_blind in (("Sought and not found", False), (NOT_CHECKED, True)):
        if checks := [check for check in clear if (check in blind) == is_blind]:
            yield item, f"{'; '.join(checks)}."
    yield "Totals", "Any pensions and ages are compared with our own limits for an ordinary scheme."
    still_open = len(open_warnings(scheme)) + bool(starter_warning(scheme))
    yield (
        "Warnings still open",
        f"{still_open}, about the data or the settings: see the Summary." if still_open else "None.",
    )


def _assumptions(scheme: Scheme, stated: Result) -> Iterator[Line]:
    basis = scheme.job.headline
    yield "Basis", basis.name
    yield "Source of its rates", basis.source or (_PLACEHOLDERS if basis.starter else "None is recorded.")
    if has_pensions(scheme):
        benefits = scheme.job.benefits_of(basis)
        for label, text in stated.table("financial_assumptions").frame[["assumption", "value"]].to_numpy():
            yield with_its_reach(label, benefits), text
        yield from ((label, text) for label, text, _ in benefit_lines(benefits))
    for group, notation in stated.table("mortality_assumptions").frame[["group", "notation"]].to_numpy():
        yield f"Mortality: {group}", notation
    used = [basis, *([scheme.job.basis(scheme.job.study.basis)] if scheme.job.study else [])]
    if used[-1] is not basis:
        yield "Expected deaths", f'On the basis "{used[-1].name}".'
    held = [each for one in used for each in one.mortality.values()]
    tables = {find_table(each.table, scheme.library).name for each in held}
    tables |= {
        find_grid(each.improvement.name, each.table, scheme.library).name
        for each in held
        if isinstance(each.improvement, TableImprovement)
    }
    for name in sorted(tables):
        yield from (("Table", note.text) for note in stated.notes if note.text.startswith(f"{name}: "))


def _judgements(scheme: Scheme) -> list[Line]:
    lines = [*_on_data(scheme), *_on_multipliers(scheme)]
    return lines or [("None recorded", "No data were corrected, and no calculated figure was overridden.")]


def _on_data(scheme: Scheme) -> Iterator[Line]:
    """Counts only: a correction's reason may well name the member."""
    job = scheme.job
    applied = [each for each, misfit in zip(job.corrections, scheme.trace.misfits, strict=False) if not misfit]
    if applied:
        excluded, explained = sum(each.exclude for each in applied), sum(bool(each.reason) for each in applied)
        changes = f"{counted(len(applied) - excluded, 'value')} corrected and {counted(excluded, 'row')} excluded"
        yield "Corrections", f"{changes}. The actuary's log of changes gives a reason for {explained:,} of them."
    if repeats := int((scheme.members.rejects["reason"] == SENT_TWICE).sum()):
        yield "Rows sent twice", f"{counted(repeats, 'row')} excluded, for being the same as an earlier one."
    if misfits := len(job.corrections) - len(applied):
        yield "Corrections not applied", f"{misfits:,}, for not fitting the data."
    if job.study and job.study.merge_duplicates:
        yield "Duplicates", "A person with several records is studied as one life."
    if job.study and job.study.restate_to:
        yield "Pensions of the dead", f"Restated to {long_date(job.study.restate_to)} in the study."


def _on_multipliers(scheme: Scheme) -> Iterator[Line]:
    settings, found = scheme.job.blend or Blend(), proposal(scheme) if makes_proposal(scheme.job) else None
    if found:
        yield "Proposed multipliers", f"{METHODS[settings.method]}. {_prudence(settings)}"
    for row in found.rows if found else ():
        if row.evidence.typed and row.evidence.postcode:
            yield f"Postcode rating: {row.group}", f"{plain_percent(row.evidence.postcode)}, entered from elsewhere."
        if override := row.evidence.override:
            replaced = f" in place of the calculated {PERCENT.show(row.calculated)}" if row.calculated else ""
            chosen = plain_percent(override.multiplier)
            yield f"Override: {row.group}", f"{chosen} is proposed{replaced}. Reason: {override.reason}"
    for each in settings.adopted:
        chosen = f"{plain_percent(each.override.multiplier)} of {each.table}"
        words = f'{chosen} in place of {PERCENT.show(each.calculated)}, in the basis "{each.basis}".'
        yield f"Adopted override: {each.group}", f"{words} Reason: {each.override.reason}"


def _prudence(settings: Blend) -> str:
    margin = f"Margin taken off: {plain_number(100 * settings.margin)} percentage points." * bool(settings.margin)
    steps = (
        ("Percentile", settings.percentile),
        ("Added to the long-term rate", settings.extra_long_term_rate),
        ("Rounded to the nearest", settings.round_to),
    )
    said = (margin, *(f"{step}: {plain_percent(size)}." for step, size in steps if size))
    return " ".join(filter(None, said)) or "No margin for prudence."


def _run(scheme: Scheme) -> Iterator[Line]:
    risk = scheme.job.risk or Risk()
    yield "Program", f"Lifebasis {__version__}"
    yield "Seed", f"{risk.seed}, with {risk.simulations:,} simulations, for any figure that is simulated."
    code = fingerprint(scheme)
    yield "Fingerprint of the inputs", " ".join(code[start : start + 8] for start in range(0, len(code), 8))
    yield "What it covers", "The settings, members and imported tables (SHA-256). Changing any of them changes it."
