"""Gives a record of her own to a widow, or widower, whose pension is on the dead member's row."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from calc.arrays import Flags, Floats
from models.files.members import codes
from models.files.members.column import Parsed, RawColumn, rows_named
from models.files.members.dates import parse_dates
from models.files.members.findings import Answer
from models.files.members.log import Log
from models.files.members.stack import Stack
from models.files.members.values import Values
from models.files.members.vocabulary import PARTNER, says
from models.formats import counted
from models.scheme.members import DEPENDANT, FIELDS, PENSIONER, SEXES
from models.scheme.sections.reading import Reading

PAID, CONTINGENT = "spouse_pension_in_payment", "spouse_pension"
_THEIRS = rf"{PARTNER}|beneficiar"
_SHARED = ("postcode", "deprivation_decile", "deferred_amounts")
_THEIR_OWN = {
    "sex": r"\bsex\b|gender",
    "date_of_death": r"death|\bdied\b|\bd ?o ?d\b|deceas",
    "exit_date": r"ceas|\bend|stop|remarri",
    "start_date": r"start|commenc|\bfrom\b",
}


def with_survivors(
    stack: Stack, values: Values, chosen: Mapping[str, str], reading: Reading, log: Log
) -> tuple[Stack, Values]:
    if not values.fields.keys() & {PAID, CONTINGENT, "spouse_date_of_birth"}:
        return stack, values
    found = _Spouses(stack, values)
    found.tell_paid_from_contingent(chosen, log)
    amounts = found.amounts_paid()
    stack, fields, heading = found.stack, found.fields, found.heading
    rows = _not_listed_already(fields, amounts, found.dependants, heading, log)
    values = replace(values, fields={key: fields[key] for key in FIELDS if key in fields})
    if not rows.any():
        return stack, values
    if "spouse_date_of_birth" not in fields:
        problem = f'"{heading}" seems to be paid to spouses whose dates of birth are not given. Add those to the file.'
        log.offer(heading, PAID, problem, Answer("Leave these spouses out", {PAID: ""}))
        return stack, values
    text = (
        f'"{heading}" was read as paid to the spouses of {counted(int(rows.sum()), "member")}, on '
        f"{rows_named(stack.rows[rows])}. Each spouse is valued as a dependant."
    )
    if (alive := rows & ~found.dead).any():
        text += f" The member has no date of death on {rows_named(stack.rows[alive])}, and is valued too."
    log.doubt(heading, PAID, text, float(amounts[rows].sum()))
    return _added(stack, values, rows, amounts, reading, log)


class _Spouses:
    """`in_their_name` marks rows whose status is the widow's, while their dates are the late member's."""

    def __init__(self, stack: Stack, values: Values) -> None:
        self.stack, self.fields = stack, dict(values.fields)
        self.heading = next(
            (stack.fields[key].heading for key in (PAID, CONTINGENT, "pension") if key in stack.fields), ""
        )
        undated = (each.rows for each in values.faults if each.field == "date_of_death")
        self.dead = np.any([self._filled("date_of_death"), *undated], axis=0)
        status = self.fields.get("status")
        dependants = status.values == DEPENDANT if status else self._filled("status")
        theirs = dependants & self.dead & self._filled("spouse_date_of_birth")
        self.in_their_name = theirs & (
            theirs.sum() > 0.8 * dependants.sum() and stack.fields["status"].heading != "status"
        )
        self.dependants = dependants & ~self.in_their_name

    def _filled(self, key: str) -> Flags:
        return ~self.fields[key].blank if key in self.fields else np.zeros(len(self.stack.rows), dtype=bool)

    def tell_paid_from_contingent(self, chosen: Mapping[str, str], log: Log) -> None:
        """Whatever the heading says, an amount on a living member's row is not yet being paid."""
        fields, heading, dead = self.fields, self.heading, self.dead
        if PAID in fields:
            held = _held(fields[PAID]) & ~self.dependants
            if (held & ~dead).sum() > (held & dead).sum() * (PAID not in chosen):
                fields.setdefault(CONTINGENT, fields[PAID])
                self.stack = replace(self.stack, fields={CONTINGENT: self.stack.fields[PAID], **self.stack.fields})
                fields[PAID] = replace(fields[PAID], values=fields[PAID].values * (dead & (PAID in chosen)))
        elif CONTINGENT in fields and heading != CONTINGENT and not chosen.keys() & {PAID, CONTINGENT}:
            held = _held(fields[CONTINGENT]) & ~self.dependants
            widowed = held & dead & self._filled("spouse_date_of_birth") & ~self.in_their_name
            if held.any() and dead[held].all() and not dead.all():
                fields[PAID] = fields.pop(CONTINGENT)
            elif widowed.any() and not self.dependants.any():
                problem = f'members who have died have a spouse, and an amount under "{heading}". Is it being paid?'
                answers = Answer("It is being paid", {PAID: heading}), Answer("It is not being paid", {PAID: ""})
                log.offer(heading, PAID, problem, *answers)

    def amounts_paid(self) -> Floats:
        """To the spouse of the member on each row, or NaN."""
        fields, amounts = self.fields, np.full(len(self.dead), np.nan)
        for key, rows in ((PAID, ~self.dependants), (CONTINGENT, self.in_their_name), ("pension", self.in_their_name)):
            if key in fields:
                amounts = np.where(rows & np.isnan(amounts) & _held(fields[key]), fields[key].values, amounts)
        if self.in_their_name.any():
            statuses = np.where(self.in_their_name, PENSIONER, fields["status"].values).astype(np.int8)
            fields["status"] = replace(fields["status"], values=statuses)
        return amounts


def _held(amounts: Parsed) -> Flags:
    return amounts.values > 0


def _not_listed_already(
    fields: Mapping[str, Parsed], amounts: Floats, dependants: Flags, heading: str, log: Log
) -> Flags:
    rows = amounts > 0
    if not rows.any() or not dependants.any():
        return rows
    same_amount = (
        np.isin(amounts.round(), fields["pension"].values[dependants].round()) if "pension" in fields else rows
    )
    born = fields.get("spouse_date_of_birth")
    same_birth = np.isin(born.values, fields["date_of_birth"].values[dependants]) if born else same_amount
    # In a large scheme, a few will match by chance.
    listed = rows & (same_birth if same_birth[rows].mean() > 0.5 else same_birth & same_amount)
    if listed.any():
        log.say(f'{counted(int(listed.sum()), "spouse")} under "{heading}" had a row already, and got no other.')
    return rows & ~listed


def _added(
    stack: Stack, values: Values, rows: Flags, amounts: Floats, reading: Reading, log: Log
) -> tuple[Stack, Values]:
    """Each spouse's record follows the member's, and has its row number."""
    count = len(rows)
    places = np.repeat(np.arange(count), 1 + rows)
    new = np.append(False, places[1:] == places[:-1])
    members = values.fields

    def whole(held: np.ndarray) -> Parsed:
        return Parsed(held, np.isnan(held) if held.dtype.kind in "fM" else np.zeros(count, dtype=bool))

    no_date = whole(np.full(count, np.datetime64("NaT", "D")))
    died = members.get("date_of_death", no_date).values
    theirs = {
        "sex": whole((1 - members["sex"].values.clip(0, 1)).astype(np.int8)),
        "date_of_birth": members["spouse_date_of_birth"],
        "status": whole(np.full(count, DEPENDANT, dtype=np.int8)),
        "pension": whole(amounts),
        "start_date": whole(died),
    }
    raw = {"date_of_birth": stack.fields["spouse_date_of_birth"]}
    for field, words in _THEIR_OWN.items():
        found = (each for each in stack.others.values() if says(each.heading, _THEIRS) and says(each.heading, words))
        if column := next(found, None):
            raw[field], log.used[column.heading] = column, "For the spouses in payment"
            own = (
                _sexes(column, reading)
                if field == "sex"
                else parse_dates({field: column}, stack.date_origin, reading.date_order)[field]
            )
            usual = theirs.get(field, no_date).values
            theirs[field] = replace(whole(np.where(own.blank, usual, own.values)), faults=own.faults)
    if "sex" not in raw:
        log.say("Each spouse in payment was taken to be of the other sex from the member.")
    defaults = {"status": whole(np.full(count, PENSIONER, dtype=np.int8)), "pension": whole(np.ones(count))}
    fields = {}
    for key in (key for key in FIELDS if key in members or key in theirs):
        first = (members.get(key) or defaults.get(key, no_date)).only(places)
        none = whole(np.full(count, np.nan) if first.values.dtype.kind == "f" else no_date.values)
        second = first if key in _SHARED else theirs.get(key, none).only(places)
        faults = [(wrong & side, why) for each, side in ((first, ~new), (second, new)) for wrong, why in each.faults]
        fields[key] = Parsed(
            np.where(new, second.values, first.values), np.where(new, second.blank, first.blank), tuple(faults)
        )
    longer = stack.only(places)
    columns = dict(longer.fields)
    for key, column in raw.items():
        cells = np.where(new, column.cells[places], columns[key].cells if key in columns else "")
        columns[key] = RawColumn.of(column.heading, cells)
    ids = columns["id"].text if "id" in columns else longer.rows.astype(str).astype(object)
    columns["id"] = RawColumn.of("id", np.where(new & (ids != ""), ids + " (spouse)", ids))
    ends = tuple(replace(each, rows=each.rows[places] & ~new) for each in values.faults)
    return replace(longer, fields=columns), Values(fields, ends)


def _sexes(column: RawColumn, reading: Reading) -> Parsed:
    words = codes.read_words("sexes", column, reading.sexes, Log())
    return replace(words, values=(words.values == SEXES[1]).astype(np.int8))
