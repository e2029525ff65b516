"""Parses the stacked columns into the members' fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from calc.arrays import Flags
from calc.progress import checkpoint
from models.files.members import centuries, codes, content
from models.files.members.amounts import in_years, parse_amounts
from models.files.members.ceasing import endings
from models.files.members.checks import Fault
from models.files.members.column import Parsed, RawColumn, rows_named
from models.files.members.dates import parse_dates
from models.files.members.footing import footing_meant
from models.files.members.headings import DATE_FIELDS, NUMBER_FIELDS
from models.files.members.log import Log
from models.files.members.own_terms import lump_sums, settle_own_terms, with_retirement_century
from models.files.members.stack import Stack
from models.files.members.vocabulary import says
from models.files.members.words import ALIVE, ENDED, standing_meant
from models.scheme.members import FIELDS, SEXES, STATUSES
from models.scheme.sections.reading import READER_FIELDS, Reading

# A value that nobody knows is no loss in these, whereas a death on an unknown date is still a death.
_MAY_BE_UNKNOWN = (
    *("spouse_date_of_birth", "date_joined", "date_left_service", "salary", "deprivation_decile"),
    *("retirement_date", "spouse_pension"),
)
_OLD_FOR_ACTIVES = 70


@dataclass(frozen=True, eq=False)
class Values:
    """Sex and status are codes, with -1 for none. `faults` are those that no one field's parsing accounts for."""

    fields: Mapping[str, Parsed]
    faults: tuple[Fault, ...]


def parse_stack(
    stack: Stack, reading: Reading, valuation_date: date | None, log: Log, *, guessing: bool = True
) -> Values:
    on, count = valuation_date or date.today(), len(stack.rows)
    columns = {key: each.without_unknowns() if key in _MAY_BE_UNKNOWN else each for key, each in stack.fields.items()}
    dates = parse_dates(
        {key: columns[key] for key in DATE_FIELDS if key in columns},
        stack.date_origin,
        reading.date_order,
        reading.number_dates,
    )
    dates = centuries.without_stand_ins(dates, columns, on, log) if guessing else dates
    nobody = np.zeros(count, dtype=bool)
    status = None
    if "status" in columns and guessing:
        status = _status_words(
            columns["status"], centuries.with_centuries(dates, on, nobody, nobody)[0], reading, on, log
        )
    elif "status" in columns:
        status = codes.read_words("statuses", columns["status"], reading.statuses, log)
    words = status.values if status else codes.as_words([ALIVE], "statuses").repeat(count)
    unpaid = (words == "active") | (words == "deferred")
    dates, either = centuries.with_centuries(dates, on, unpaid, words == "dependant")
    dates = with_retirement_century(dates)
    centuries.report_centuries(dates, columns, stack.rows[either], log)
    sexes = codes.read_words("sexes", columns["sex"], reading.sexes, log, codes.sex_from_titles(stack.others))
    fields = {**dates, **_numbers(stack, columns, log), "sex": _coded(sexes, SEXES)}
    if "ceased_reason" in columns:
        evidence = codes.reason_from_rows(dates, unpaid | (words == "pensioner"))
        fields["ceased_reason"] = codes.read_words("reasons", columns["ceased_reason"], reading.reasons, log, evidence)
    if "deferred_amounts" in columns:
        fields["deferred_amounts"] = _footings(columns["deferred_amounts"], words == "deferred")
    if "lump_sum" in fields:
        fields["lump_sum"] = lump_sums(columns["lump_sum"], fields["lump_sum"], unpaid, log)
    for key, column in fields.items():
        _pass_on(key, column, columns[key], log)

    deceased, exited = ((words == each) | stack.said.get(each, nobody) for each in ENDED)
    _take_later_starts(stack, fields, (words == "pensioner") | (words == "dependant"), on)
    faults = _end(stack, fields, deceased, exited, log)
    if "start_date" in columns and columns["start_date"].heading != "start_date":
        _drop_retirements_never_reached(fields, unpaid)
    if guessing:
        settle_own_terms(stack, fields, unpaid, on, log)
    if status or "dependant" in stack.said:
        words = _standings(stack, fields, words, log)
        fields["status"] = _coded(replace(status or Parsed(words, nobody), values=words), STATUSES)
    return Values({key: fields[key] for key in (*FIELDS, "spouse_pension_in_payment") if key in fields}, faults)


def _pass_on(field: str, column: Parsed, raw: RawColumn, log: Log) -> None:
    if column.reading:
        log.readings[field] = column.reading
    for note in column.notes:
        if note.warning:
            log.doubt(raw.heading, field, note.text)
        else:
            log.say(note.text)


def _footings(column: RawColumn, deferred: Flags) -> Parsed:
    meant = [footing_meant(text) for text in column.texts.tolist()]
    values = np.array([each or "" for each in meant], dtype=object)[column.codes]
    unknown = np.array([each is None for each in meant], dtype=bool)[column.codes] & deferred
    return Parsed(values, values == "", ((unknown, 'are neither "at leaving" nor "current"'),))


def _coded(column: Parsed, names: tuple[str, ...]) -> Parsed:
    places = np.full(len(column.values), -1, dtype=np.int8)
    for place, name in enumerate(names):
        places += (column.values == name) * np.int8(place + 1)
    return replace(column, values=places)


def _numbers(stack: Stack, columns: Mapping[str, RawColumn], log: Log) -> dict[str, Parsed]:
    fields = {}
    for key in (key for key in NUMBER_FIELDS if key in columns):
        checkpoint()
        written = in_years(columns[key]) if key == "retirement_age" else columns[key]
        heading, column = written.heading, parse_amounts(written, percentages=key == "spouse_fraction")
        if key in stack.scales and (stack.scales[key] != 1).any():
            unknown = (np.isnan(stack.scales[key]), "has no frequency of payment that we know")
            values = np.round(column.values * stack.scales[key], 8)
            column = replace(column, values=values, faults=(*column.faults, unknown))
        if key == "spouse_fraction" and heading != key and content.middle(column.values[column.values > 0]) > 1:
            column = replace(column, values=np.where(column.values > 1, column.values / 100, column.values))
            log.say(f'"{heading}" was read as percentages.')
        if key == "retirement_age" and says(heading, r"\bn ?[rp] ?a\b|normal") and (nil := column.values == 0).any():
            column = replace(column, values=np.where(nil, np.nan, column.values), blank=column.blank | nil)
            log.say(f'In "{heading}", 0 was read as a blank.')
        fields[key] = column
    return fields


def _status_words(column: RawColumn, dates: Mapping[str, Parsed], reading: Reading, on: date, log: Log) -> Parsed:
    today = np.datetime64(on)
    ages = centuries.years_between(dates["date_of_birth"].values, today)
    started = dates["start_date"].values <= today if "start_date" in dates else None
    died = ~np.isnat(dates["date_of_death"].values) if "date_of_death" in dates else np.zeros(len(ages), dtype=bool)
    status = codes.read_words("statuses", column, reading.statuses, log, codes.status_from_rows(ages, started, died))
    _pass_on("status", status, column, log)
    remedy = "under [scheme.reading.statuses] in the job file"

    def ask(word: str, problem: str) -> None:
        log.ask(
            column.heading, "status", f'"{word}" {problem}. Say which {remedy}: "{word}" = "pensioner" or "active".'
        )
        log.words = [replace(each, meaning=None, unsafe=True) if each.word == word else each for each in log.words]

    active, alive = status.values == "active", status.values == ALIVE
    all_unpaid = column.heading != "status" and not reading.statuses and not (status.values == "pensioner").any()
    if all_unpaid and active.sum() > 2 and content.middle(ages[active]) > _OLD_FOR_ACTIVES:
        ask(column.text[active][0], f"may mean in payment, as most such members are over {_OLD_FOR_ACTIVES}")
    if alive.any():
        word = column.text[alive][0]
        paid = started[alive].mean() > 0.8 if started is not None else content.middle(ages[alive]) > 60
        if paid and not (status.values == "pensioner").any():
            log.doubt(column.heading, "status", f'"{word}" members were taken as pensioners. If not, say so {remedy}.')
        else:
            ask(word, "doesn't say whether a pension is being paid")
    return status


def _take_later_starts(stack: Stack, fields: dict[str, Parsed], paid: Flags, on: date) -> None:
    """The date of a status is when a pension began, which matters if that is after the valuation date."""
    if "ceased_date" in fields and "start_date" not in fields and says(stack.fields["ceased_date"].heading, "status"):
        days = fields["ceased_date"].values
        if (later := paid & (days > np.datetime64(on))).any():
            fields["start_date"] = Parsed(np.where(later, days, np.datetime64("NaT", "D")), ~later)


def _end(stack: Stack, fields: dict[str, Parsed], deceased: Flags, exited: Flags, log: Log) -> tuple[Fault, ...]:
    """Put in the dates of death and exit that the other columns imply."""
    helpers = [key for key in ("ceased_date", "ceased_reason", "date_left_service") if key in fields]
    if not helpers and not deceased.any() and not exited.any():
        return ()
    if (
        "ceased_date" in fields
        and "ceased_reason" not in fields
        and says(stack.fields["ceased_date"].heading, "status")
    ):
        # The date of a status ends membership only if the status does.
        days = np.where(deceased | exited, fields["ceased_date"].values, np.datetime64("NaT", "D"))
        fields["ceased_date"] = Parsed(days, np.isnat(days))
    ends = endings(fields, fields.get("ceased_reason"), deceased, exited)
    if "date_left_service" in fields and stack.fields["date_left_service"].heading != "date_left_service":
        log.say(
            f'"{stack.fields["date_left_service"].heading}" is a date of leaving service, not of leaving the scheme.'
        )
    if ends.stayed.any():
        log.say(f"The reason for ceasing leaves the member in the scheme on {rows_named(stack.rows[ends.stayed])}.")
    unread = [
        Fault(rows, key, f"The {READER_FIELDS[key].split(' (')[0].lower()} {problem}.")
        for key in helpers
        if key != "date_left_service"
        for rows, problem in fields[key].faults
    ]
    for key, values in (("date_of_death", ends.died), ("exit_date", ends.left)):
        fields[key] = Parsed(values, np.isnat(values), fields[key].faults if key in fields else ())
    return (*unread, *ends.faults)


def _drop_retirements_never_reached(fields: dict[str, Parsed], unpaid: Flags) -> None:
    """Before retirement, a "Retirement date" is only a plan, which a death or a transfer may forestall."""
    start = fields["start_date"]
    for key in ("date_of_death", "exit_date"):
        if key in fields:
            never = unpaid & (fields[key].values < start.values)
            start = replace(start, values=np.where(never, np.datetime64("NaT", "D"), start.values))
    fields["start_date"] = start


def _standings(stack: Stack, fields: Mapping[str, Parsed], words: np.ndarray, log: Log) -> np.ndarray:
    """Our four statuses. Those who have died or left get the one that they last had, as far as can be told."""
    words, ended = words.copy(), (words == ENDED[0]) | (words == ENDED[1])
    if ended.any():
        column = stack.fields["status"]
        stated = np.array([standing_meant(text) or "" for text in column.texts.tolist()], dtype=object)[column.codes]
        start = fields.get("start_date")
        # A blank start date means "never paid" only where pensioners' are filled in.
        is_kept = start is not None and (~start.blank[(words == "pensioner") | (words == ALIVE) | ended]).mean() > 0.5
        paid = ~start.blank if start and is_kept else words == "deceased"
        words[ended] = np.where(stated != "", stated, np.where(paid, "pensioner", "deferred"))[ended]
        if (guessed := ended & (stated == "")).any():
            rule = "pensioners if a pension had started" if is_kept else "pensioners if they died"
            log.doubt(
                column.heading,
                "status",
                f"The status doesn't say what {guessed.sum():,} who died or left had been. They were taken as {rule}, "
                "and otherwise as deferred. Any dependants among them will count as members in the study.",
            )
    words[words == ALIVE] = "pensioner"
    if "dependant" in stack.said:
        words[stack.said["dependant"] & (words == "pensioner")] = "dependant"
    return words
