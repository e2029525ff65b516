"""Makes one record of a member who has a row for each element of pension."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats, Ints
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn, quoted, rows_named
from models.files.members.headings import MONEY_FIELDS
from models.files.members.log import Log
from models.files.members.money import DEBIT, Kind, footing_in, is_total, kind_of
from models.files.members.stack import Stack
from models.files.members.status_columns import rough_statuses
from models.files.members.vocabulary import field_named, says
from models.formats import counted
from models.scheme.members import AT_LEAVING, DEFERRED, TIMES_A_YEAR_ENDING

_WHO = ("id", "sex", "date_of_birth", "status")
_OF_AN_ELEMENT = ("pension_element", "amount_frequency", *MONEY_FIELDS)


def one_row_each(stack: Stack, log: Log, place: str) -> Stack:
    """Elements with their own dates or retirement ages stay apart, as does a row that is sent twice."""
    labels, written = stack.fields["pension_element"], stack.fields["pension"]
    amounts = parse_amounts(written)
    yearly = np.nan_to_num(amounts.values) * stack.scales["pension"]
    yearly = np.where(_debits(labels), -abs(yearly), yearly)
    member = _numbered(column.codes for field, column in stack.fields.items() if field in _WHO)
    copy = pd.Series(member).groupby([member, labels.codes, written.codes]).cumcount().to_numpy()
    member = _numbered([member, copy * (yearly != 0)])
    counts, spouses = _counted(stack, labels, member, yearly, log, place)
    # The terms of a total, or of an amount that is set aside, make no record of their own.
    has_counted = np.bincount(member, counts)[member] > 0
    kept = counts | ~has_counted
    record = _numbered([member, *(each.codes for field, each in stack.fields.items() if field not in _OF_AN_ELEMENT)])
    firsts = np.flatnonzero(kept)[np.sort(np.unique(record[kept], return_index=True)[1])]
    merged = stack.only(firsts)

    def by_record(values: Floats) -> Floats:
        return np.bincount(record, values).astype(float)[record[firsts]].round(8)

    pension = by_record(np.where(counts, yearly, 0))
    cells = np.where(by_record(counts.astype(float)) > 0, pension.astype(object), "")
    wrong = np.any([amounts.values < 0, np.isnan(yearly), *(rows for rows, _ in amounts.faults)], axis=0)
    wrong &= ~_debits(labels)
    faulty = (
        pd.Series(np.where(np.isnan(yearly), "(its period is not known)", written.text)[wrong])
        .groupby(member[wrong])
        .first()
    )
    has_fault = np.isin(member[firsts], faulty.index)
    cells[has_fault] = faulty.reindex(member[firsts][has_fault]).to_numpy()
    fields = {**merged.fields, "pension": RawColumn.of(written.heading, cells)}
    scales = {**merged.scales, "pension": np.ones(len(firsts))}
    if spouses.any() and "spouse_pension" not in fields:
        whole, theirs = (
            np.bincount(member, np.nan_to_num(yearly) * rows)[member[firsts]] for rows in (counts, spouses)
        )
        share = np.divide(pension, whole, out=np.ones(len(firsts)), where=whole > 0)
        fields["spouse_pension"] = _column(labels.text[spouses][0], np.round(theirs * share, 8))
        scales["spouse_pension"] = np.ones(len(firsts))
    if (then := by_record((counts & _at_leaving(labels)).astype(float)) > 0).any() and "deferred_amounts" not in fields:
        fields["deferred_amounts"] = RawColumn.of("deferred_amounts", np.where(then, AT_LEAVING, "").astype(object))
        log.say(f'{place}Deferred members\' amounts were taken as at leaving where "{labels.heading}" says so.')
    others = {name: column for name, column in merged.others.items() if name != labels.heading}
    for code, label in enumerate(labels.texts.tolist()):
        rows = labels.codes == code
        if label and not field_named(label) and label not in others and (rows & ~spouses).any():
            others[label] = _column(label, by_record(np.where(rows, yearly, 0)))
            if says(label, r"week|month|quarter|\bp ?c? ?[mw]\b"):
                others[label + TIMES_A_YEAR_ENDING] = RawColumn.constant(label + TIMES_A_YEAR_ENDING, "1", len(firsts))
    log.say(
        f'{place}The {counted(len(stack.rows), "row")} are elements of pension, named in "{labels.heading}". They were'
        f" added up to make {counted(len(firsts), 'record')}, and each element was kept as a column, in pounds a year."
    )
    return replace(merged, fields=fields, others=others, scales=scales)


def _at_leaving(labels: RawColumn) -> Flags:
    return _rows_where(labels, (footing_in(text) == AT_LEAVING for text in labels.texts.tolist()))


def _debits(labels: RawColumn) -> Flags:
    return _rows_where(labels, (says(text, DEBIT) for text in labels.texts.tolist()))


def _counted(
    stack: Stack, labels: RawColumn, member: Ints, yearly: Floats, log: Log, place: str
) -> tuple[Flags, Flags]:
    """The rows that add up to each member's pension, and those of the pension that a spouse would have."""
    texts = labels.texts.tolist()
    kinds = np.array([kind_of(text) for text in texts], dtype=object)[labels.codes]
    held = stack.fields["pension"].filled

    def sums(rows: Flags) -> Floats:
        return np.bincount(member, np.nan_to_num(yearly) * rows).astype(float)[member]

    def lacking(rows: Flags) -> Flags:
        return np.bincount(member, rows)[member] == 0

    aside = (kinds == Kind.OTHER) | (kinds == Kind.LUMP_SUM)
    aside = (aside & ~_debits(labels)) | _rows_where(labels, (says(text, "of which") for text in texts))
    parts = held & ~aside & (kinds != Kind.SPOUSE) & (kinds != Kind.DATED)
    said_total = parts & _rows_where(labels, map(is_total, texts))
    agrees = np.isclose(yearly, sums(parts & ~said_total & labels.filled), atol=2)
    totals = (said_total & (kinds == Kind.WHOLE)) | ((said_total | (parts & ~labels.filled)) & agrees)
    subtotals = said_total & ~totals
    by_parts = ~lacking(parts & ~totals) & (lacking(totals) | np.isclose(sums(totals), sums(parts & ~totals), atol=2))
    counts = np.where(by_parts, parts & ~totals, totals)
    if (differ := totals & ~by_parts & ~lacking(parts & ~totals)).any():
        text = f"The elements don't add up to the total on {rows_named(stack.rows[differ])}. The total was used."
        log.say(place + text, warning=True, pension=float(np.abs(yearly - sums(parts & ~totals))[differ].sum()))
    dated = held & (kinds == Kind.DATED) & lacking(counts)
    own = held & (kinds == Kind.SPOUSE) & lacking(counts | dated)
    counts |= dated | own
    spouses = held & (kinds == Kind.SPOUSE) & ~own
    unused = held & ~counts & ~spouses & ~parts & (yearly != 0)
    statuses = stack.fields.get("status")
    revalued = _at_leaving(labels) & (rough_statuses(statuses, {}, len(held))[0] == DEFERRED)
    for rows, text in (
        (subtotals & counts, "was added to the other elements. Check that it is not a total of some of them"),
        (dated & ~revalued, "seems to be at leaving or at retirement (NRD), but is valued as current"),
        (own & ~_are_dependants(stack), "was valued as a pension in its own right, as its rows have no other"),
        (unused, "is not used, as it seems to be no part of the current pension"),
    ):
        if rows.any():
            names = quoted(list(dict.fromkeys(labels.text[rows].tolist())))
            log.doubt(labels.heading, "pension_element", f'{place}In "{labels.heading}", {names} {text}.')
    return counts, spouses


def _are_dependants(stack: Stack) -> Flags:
    status = stack.fields.get("status")
    if status is None:
        return np.zeros(len(stack.rows), dtype=bool)
    return _rows_where(status, (kind_of(text) is Kind.SPOUSE for text in status.texts.tolist()))


def _rows_where(column: RawColumn, by_value: Iterable[bool]) -> Flags:
    return np.fromiter(by_value, dtype=bool)[column.codes]


def _numbered(keys: Iterable[Ints]) -> Ints:
    first, *rest = keys
    for key in rest:
        first = pd.factorize(first.astype(np.int64) * (int(key.max()) + 1) + key)[0]
    return first


def _column(heading: str, amounts: Floats) -> RawColumn:
    return RawColumn.of(heading, np.where(np.nan_to_num(amounts) != 0, amounts.astype(object), ""))
