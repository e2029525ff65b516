"""Works out what turns a column of pensions or salaries into pounds a year, from all that the file says."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Flags, Floats, Ints
from models.files.members import content, frequencies
from models.files.members.column import RawColumn, quoted
from models.files.members.findings import Answer
from models.files.members.log import Log
from models.files.members.money import amounts_on
from models.files.members.outside import Line
from models.files.members.period_words import (
    FOREIGN,
    PERIOD_OF,
    POUNDS_IN,
    TIMES_A_YEAR,
    periods_in,
    says_units,
    units_in,
)
from models.files.members.statements import Statement, statements_in
from models.files.members.vocabulary import says
from models.scheme.members import PENSIONER, STATUSES
from models.scheme.sections.reading import NO_CHOICES, PERIODS, UNITS, Reading

__all__ = ["TIMES_A_YEAR", "chosen_periods", "for_a", "periods_in", "says_units", "to_pounds_a_year"]

# Round figures of our own for a scheme's middle member. They only choose between reading on and asking.
_USUAL = {"pension": 5_500.0, "salary": 35_000.0}
# In natural logs: how far a scheme may be from that, and the benefit of the doubt that the file's own word gets.
_SPREAD_OF_SCHEMES, _FURTHEST, _ALLOWANCE = 0.75, 2.3, 0.7
_CLEAR_ODDS = 3.0
_INSTALMENT = (
    r"instal+ment|\b(?:per|each|this) (?:pay\w* )?(?:period|payment|pay|run)\b|periodic|^(?:gross |regular )?payment|"
    r"(?:amount|amt|pension|gross) paid$|^gross(?: pay| amount)?$"
)
_OF_A_PAYROLL = r"\bpaye\b|^tax(?: paid| deducted| code)?$|^net(?: pay\w*| amount| pension| paid)?$"


def to_pounds_a_year(
    field: str,
    column: RawColumn,
    chosen: str | None,
    spare: Iterable[RawColumn],
    titles: Iterable[str],
    log: Log,
    *,
    reading: Reading = NO_CHOICES,
    standing: Ints | None = None,
    sheet: str = "",
    frequency: RawColumn | None = None,
    said: Sequence[Statement] | None = None,
) -> Floats:
    """A multiplier for each row, or NaN where its frequency can't be read.

    `standing` has each row's status, as its code. `said` is all that the file says, in place of its `titles` alone.
    """
    spare = list(spare)
    said = statements_in(map(Line, titles), [each.heading for each in spare]) if said is None else said
    standing = np.full(len(column.codes), PENSIONER) if standing is None else standing
    amounts = _Amounts(field, column, [each for each in said if each.is_about(field)], standing, reading, log)
    pounds = amounts.pounds()
    periods = chosen_periods(reading)
    given = periods.get(column.heading.casefold()) or periods.get(sheet.casefold()) or TIMES_A_YEAR.get(chosen or "")
    set_apart = np.zeros(len(standing))
    for status in periods.keys() & STATUSES if field == "pension" else ():
        set_apart[standing == STATUSES.index(status)] = periods[status]
        log.say(f"The pensions of members who are {status} were read as amounts {for_a(periods[status])}.")
    rest = set_apart == 0
    times = amounts.of_one_period(given) if given else amounts.times(rest, spare, frequency, pounds)
    return pounds * np.where(rest, times, set_apart)


def chosen_periods(reading: Reading) -> dict[str, int]:
    return {name.strip().casefold(): TIMES_A_YEAR[period] for name, period in reading.periods.items()}


def for_a(times: int) -> str:
    return f"for {PERIODS[PERIOD_OF[times]].lower()}"


@dataclass(frozen=True, eq=False)
class _Amounts:
    field: str
    column: RawColumn
    said: Sequence[Statement]
    standing: Ints
    reading: Reading
    log: Log

    @property
    def heading(self) -> str:
        return self.column.heading

    def pounds(self) -> float:
        heading, field, log = self.heading, self.field, self.log
        if re.search(FOREIGN, heading.lower()):
            log.doubt(heading, field, f'"{heading}" doesn\'t seem to be in pounds. Its amounts were not converted.')
        elif abroad := next((each for each in self.said if re.search(FOREIGN, each.line.text.lower())), None):
            text = f'"{heading}" may not be in pounds, as {abroad.line.quoted}. Its amounts were not converted.'
            log.doubt(heading, field, text)
        if units := units_in(heading):
            log.doubt(heading, field, f'"{heading}" was read as {UNITS[units].lower()}, as its heading says.')
            return POUNDS_IN[units]
        stated = [(units, each) for each in self.said if (units := units_in(each.words))]
        if self.reading.units or not stated or "£" in heading:
            return POUNDS_IN[self.reading.units or "pounds"]
        (units, statement), middle = stated[0], self._middle(np.ones(len(self.standing), dtype=bool))
        periods = [*periods_in(heading), *(period for each in self.said for period in each.periods), "year"]
        if self._fits(middle * TIMES_A_YEAR[periods[0]], POUNDS_IN[units]):
            log.doubt(heading, field, f'"{heading}" was read as {UNITS[units].lower()}, as {statement.line.quoted}.')
            return POUNDS_IN[units]
        answers = (Answer(f"They are in {UNITS[each].lower()}", reading={"units": each}) for each in (units, "pounds"))
        log.offer(heading, field, f'"{heading}" may not be in pounds, as {statement.line.quoted}.', *answers)
        return 1.0

    def of_one_period(self, times: int) -> int:
        self.log.readings[self.field] = "Pounds a year"
        if times != 1:
            self.log.readings[self.field] = f"Pounds {for_a(times)}, times {times}"
            self.log.say(f'"{self.heading}" was read as amounts {for_a(times)}, and multiplied by {times}.')
        return times

    def times(self, rows: Flags, spare: Sequence[RawColumn], frequency: RawColumn | None, pounds: float) -> Floats:
        """For those `rows`, where the user hasn't said."""
        self.log.readings[self.field] = "Pounds a year"
        times, stated = np.ones(len(rows)), periods_in(self.heading)
        is_ours = self.heading == self.field
        if frequency is not None:
            return self._by_frequency(frequency, pounds)
        if len(stated) > 1:
            self._ask(f'"{self.heading}" names more than one period.', *(TIMES_A_YEAR[each] for each in stated))
            return times
        found = next((each for each in spare if frequencies.is_frequency(each, self.field)), None)
        if found and self.field == "salary":
            if not stated and (by_row := self._salaries_by(found, pounds)) is not None:
                return by_row
        elif found and (by_row := self._weigh_frequency(found, bool(stated) or is_ours, pounds)) is not None:
            return by_row
        if stated:
            self._check_heading(TIMES_A_YEAR[stated[0]], rows, pounds)
            return times * self.of_one_period(TIMES_A_YEAR[stated[0]])
        sign = "" if is_ours or self.field == "salary" else self._sign_of_instalments(spare)
        for status, among in self._kinds_of_member(rows):
            times[among] = self._as_stated(status, among, sign, pounds, is_ours)
        return times

    def _kinds_of_member(self, rows: Flags) -> list[tuple[str, Flags]]:
        """All together, unless the file speaks of some statuses and has others too."""
        if not any(each.statuses and each.periods for each in self.said) and rows.all():
            return [("", rows)]
        kinds = [(name, among) for code, name in enumerate(STATUSES) if (among := rows & (self.standing == code)).any()]
        spoken = {tuple(status in each.statuses for each in self.said if each.periods) for status, _ in kinds}
        return [("", rows)] if len(spoken) == 1 and rows.all() and any(spoken.pop()) else kinds

    def _as_stated(self, status: str, rows: Flags, sign: str, pounds: float, is_ours: bool) -> int:
        said = [each for each in self.said if each.periods]
        firm = [each for each in said if each.firm and (not status or not each.statuses or status in each.statuses)]
        firm = [each for each in firm if each.statuses] or firm
        firm = [each for each in firm if each.line.near] or firm
        middle = pounds * self._middle(rows)
        what = f'"{self.heading}"' + (
            f" of {status} members" if status in STATUSES[:PENSIONER] else f" of {status}s" * bool(status)
        )
        stated = {TIMES_A_YEAR[each.periods[0]]: each for each in firm}
        if np.isnan(middle) or set(stated) == {1}:
            return 1
        if stated:
            times = max(stated)
            reason = f"as {stated[times].line.quoted}"
            if len(stated) == 1 and self._fits(middle, times) and not is_ours:
                self.log.readings[self.field] = f"Pounds {for_a(times)}, times {times}"
                text = f"{what} was read as amounts {for_a(times)}, and multiplied by {times}, {reason}."
                self.log.doubt(self.heading, self.field, text, self._total(rows) * pounds * (times - 1))
                return times
            self._ask(f"{what} may not be for a year, {reason}.", *stated, status=status)
            return 1
        hints = [
            (TIMES_A_YEAR[one], f"as {each.line.quoted}") for each in said for one in each.periods if one != "year"
        ]
        hints = [] if is_ours else hints + [(12, sign)] * bool(sign)
        if likely := [each for each in hints if self._fits(middle, each[0], _ALLOWANCE * (each[0] > 4), np.inf)]:
            self._ask(f"{what} may not be for a year, {likely[0][1]}.", likely[0][0], status=status)
        elif says(self.heading, _INSTALMENT) and self.field == "pension":
            self._ask(f"{what} may be for a year or for each payment.", 12, status=status)
        elif hints and not any(each.firm for each in said):
            text = f"{what} was taken as yearly, going by its size. Check that, {hints[0][1]}."
            self.log.doubt(self.heading, self.field, text)
        return 1

    def _sign_of_instalments(self, spare: Sequence[RawColumn]) -> str:
        payroll = [each.heading for each in spare if says(each.heading, _OF_A_PAYROLL)]
        return f"as {quoted(payroll)} suggests one run of a payroll" if payroll else ""

    def _check_heading(self, times: int, rows: Flags, pounds: float) -> None:
        """The heading stands, unless the file says otherwise and the amounts agree with that."""
        firm = {TIMES_A_YEAR[each.periods[0]]: each for each in self.said if each.firm}
        for other, statement in firm.items() if times not in firm else ():
            among = (
                rows & np.isin(self.standing, list(map(STATUSES.index, statement.statuses)))
                if statement.statuses
                else rows
            )
            if self._fits(pounds * self._middle(among) * times, other / times, 0):
                status = min(statement.statuses - {"dependant"}, default="") if (among != rows).any() else ""
                problem = f'"{self.heading}" is headed as {for_a(times)}, but {statement.line.quoted}.'
                self._ask(problem, other, times, status=status)

    def _salaries_by(self, frequency: RawColumn, pounds: float) -> Floats | None:
        """None if they are large enough to be yearly, however often they are paid."""
        times, _ = frequencies.times_by_row(frequency, chosen_periods(self.reading), self._legends())
        rows = (times > 1) & self.column.filled
        if not rows.any() or not self._fits(pounds * self._middle(rows), np.median(times[rows]), 0, np.inf):
            return None
        self.log.used[frequency.heading] = "The period of each amount"
        text = f'"{self.heading}" was read as each payment, and made yearly by "{frequency.heading}".'
        self.log.doubt(self.heading, self.field, text)
        return np.where(self.column.filled, np.where(times == 0, np.nan, times), 1.0)

    def _weigh_frequency(self, frequency: RawColumn, is_headed: bool, pounds: float) -> Floats | None:
        """None if the amounts are what their heading says, however often they are paid."""
        if not is_headed and (says(self.heading, _INSTALMENT) or frequencies.describes_amounts(frequency)):
            return self._by_frequency(frequency, pounds)
        times, _ = frequencies.times_by_row(frequency, chosen_periods(self.reading), self._legends())
        rows = content.some_of(times > 0, 200)
        amounts = pounds * amounts_on(self.column, rows)
        amounts, times = amounts[amounts > 0], times[rows][amounts > 0]
        headed = TIMES_A_YEAR[(periods_in(self.heading) or ["year"])[0]]
        odds = self._likeness(amounts * times) - self._likeness(amounts * headed) if len(amounts) else 0.0
        is_mixed = len(np.unique(times)) > 1
        if is_headed and not (is_mixed and odds > 2 * _CLEAR_ODDS):
            return None
        if odds < -_CLEAR_ODDS:
            text = f'"{self.heading}" was taken as yearly, going by its size, whatever "{frequency.heading}" says.'
            self.log.doubt(self.heading, self.field, text)
            return np.ones(len(self.standing))
        if odds > _CLEAR_ODDS and is_mixed and not is_headed:
            return self._by_frequency(frequency, pounds)
        problem = f'"{self.heading}" may be for a year or for each payment,'
        problem += f' as "{frequency.heading}" gives how often it is paid.'
        each = Answer("They are for each payment", columns={"amount_frequency": frequency.heading})
        self.log.offer(self.heading, self.field, problem, each, self._answer(headed))
        return np.ones(len(self.standing))

    def _by_frequency(self, frequency: RawColumn, pounds: float) -> Floats:
        log, heading = self.log, self.heading
        times, unknown = frequencies.times_by_row(frequency, chosen_periods(self.reading), self._legends())
        if np.isnan(times).sum() > max(2, 0.02 * len(times)):
            problem = f'"{frequency.heading}" has {quoted(unknown)}, which we can\'t safely interpret.'
            problem += f' What is "{unknown[0]}"?'
            answers = (
                Answer(label, reading={"periods": {**self.reading.periods, unknown[0]: period}})
                for period, label in PERIODS.items()
                if period != "fortnight"
            )
            log.offer(frequency.heading, "amount_frequency", problem, *answers)
        log.readings["pension"] = f'Pounds for each payment, by "{frequency.heading}"'
        log.used[frequency.heading] = "The period of each amount"
        text = f'"{heading}" was read as each payment, and made yearly by "{frequency.heading}".'
        unpaid = (times == 0) & (self.standing < PENSIONER)
        if unpaid.any():
            text += " Pensions that are not yet paid, and have no frequency, were taken as yearly."
        log.doubt(heading, "pension", text)
        return np.where(unpaid, 1, np.where(times == 0, np.nan, times))

    def _legends(self) -> list[str]:
        return list(dict.fromkeys(each.line.text for each in self.said))

    def _ask(self, problem: str, *likely: int, status: str = "") -> None:
        answers = (self._answer(times, status) for times in dict.fromkeys((*sorted(likely, reverse=True), 1)))
        self.log.offer(self.heading, self.field, f"{problem} What is each amount for?", *answers)

    def _answer(self, times: int, status: str = "") -> Answer:
        period = PERIOD_OF[times]
        if status and self.field == "pension":
            return Answer(PERIODS[period], reading={"periods": {**self.reading.periods, status: period}})
        return Answer(PERIODS[period], reading={f"{self.field}_period": period})

    def _middle(self, rows: Flags) -> float:
        amounts = amounts_on(self.column, content.some_of(rows))
        return content.middle(amounts[amounts > 0])

    def _total(self, rows: Flags) -> float:
        return float(amounts_on(self.column, content.some_of(rows)).mean() * rows.sum())

    def _fits(self, middle: float, times: float, allowance: float = _ALLOWANCE, furthest: float = _FURTHEST) -> bool:
        """Whether the amounts are believable when multiplied, and hardly more so as they stand."""
        with_it, without = (abs(np.log(middle * each / _USUAL[self.field])) for each in (times, 1))
        return bool(with_it < min(furthest, without + allowance))

    def _likeness(self, yearly: Floats) -> float:
        """The log-likelihood that these are one scheme's yearly pensions: close to each other, and of a usual size."""
        logs, count = np.log(yearly), len(yearly)
        spread = logs.var() + 0.1
        distance = (logs.mean() - np.log(_USUAL[self.field])) ** 2 / (_SPREAD_OF_SCHEMES**2 + spread / count)
        return float(-(count - 1) * np.log(spread) - distance) / 2
