"""How a member file is to be read, where the user has chosen rather than leaving it to be worked out."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from models.errors import suggest
from models.scheme.members import DEFERRED_AMOUNTS, FIELDS
from models.scheme.setting import Kind, Setting
from models.scheme.settings import FrozenDict, SettingError, Settings

# What a column may be read as: the members' fields, and those that only the reader uses.
READER_FIELDS = {
    **{field: column.label for field, column in FIELDS.items()},
    "ceased_date": "Date ceased (death or exit)",
    "ceased_reason": "Reason for ceasing",
    "name": "Name",
    "amount_frequency": "Period of each amount",
    "amount_date": "Date of each amount",
    "pension_element": "Element of the pension",
    "spouse_pension_in_payment": "Spouse's pension in payment",
}
DATE_ORDERS = {"day-first": "Day first", "month-first": "Month first"}
NUMBER_DATES = {"year-last": "Year last (310150)", "year-first": "Year first (500131)", "serial": "Excel's (18294)"}
PERIODS = {
    "year": "A year",
    "half-year": "A half-year",
    "quarter": "A quarter",
    "month": "A month",
    "four-weeks": "Four weeks",
    "fortnight": "A fortnight",
    "week": "A week",
}
UNITS = {"pounds": "Pounds", "thousands": "Thousands of pounds", "pence": "Pence"}
_REJECT = {"reject": "Reject these rows"}
# What one of the file's own words may mean, by the key of Reading that holds the choice.
MEANINGS = {
    "statuses": {
        "active": "Active",
        "deferred": "Deferred",
        "pensioner": "Pensioner",
        "dependant": "Dependant",
        "deceased": "Has died",
        "exited": "Has left the scheme",
        **_REJECT,
    },
    "sexes": {"M": "Male", "F": "Female", **_REJECT},
    "reasons": {"death": "Death", "exit": "Left the scheme", "stays": "Still in the scheme", **_REJECT},
}


def _meanings(choices: Mapping[str, str], words: Mapping[str, str]) -> FrozenDict[str, str]:
    known = {meaning.casefold(): meaning for meaning in choices}
    for word, meaning in words.items():
        if meaning.casefold() not in known:
            raise SettingError(f'"{meaning}" is not one of the choices. {suggest(meaning, choices)}', word)
    return FrozenDict({word: known[meaning.casefold()] for word, meaning in words.items()})


def _one_or_more(names: Any) -> Any:
    return (names,) if isinstance(names, str) else names


def _period(label: str) -> Setting:
    help = "What each amount is for. By default as the file says, or else a year."
    return Setting(label, Kind.CHOICE, help, choices=PERIODS, blank="As the file says")


class Reading(Settings):
    """The job file's [scheme.reading]. Whatever is left out is worked out from the file."""

    sheets: Annotated[tuple[str, ...], BeforeValidator(_one_or_more)] = ()
    header_row: Annotated[
        int | None,
        Setting("Header row", Kind.WHOLE, "The last row of the headings.", low=1, high=1_000_000, blank="Find it"),
    ] = None
    date_order: Annotated[
        str | None,
        Setting("Date order", Kind.CHOICE, "For dates like 01/02/1950.", choices=DATE_ORDERS, blank="Work it out"),
    ] = None
    number_dates: Annotated[
        str | None,
        Setting(
            "Dates as numbers", Kind.CHOICE, "For dates of up to six digits.", choices=NUMBER_DATES, blank="Work it out"
        ),
    ] = None
    pension_period: Annotated[str | None, _period("Pension period")] = None
    salary_period: Annotated[str | None, _period("Salary period")] = None
    units: Annotated[
        str | None,
        Setting("Amounts are in", Kind.CHOICE, "Unless a heading says.", choices=UNITS, blank="As the file says"),
    ] = None
    deferred_amounts: Annotated[
        str | None,
        Setting(
            "Deferred amounts are",
            Kind.CHOICE,
            "Deferred members' pensions, tranches, spouses' pensions and lump sums. A plain heading means current.",
            choices=DEFERRED_AMOUNTS,
            blank="As the heading says",
        ),
    ] = None
    statuses: Annotated[Mapping[str, str], AfterValidator(partial(_meanings, MEANINGS["statuses"]))] = FrozenDict()
    sexes: Annotated[Mapping[str, str], AfterValidator(partial(_meanings, MEANINGS["sexes"]))] = FrozenDict()
    reasons: Annotated[Mapping[str, str], AfterValidator(partial(_meanings, MEANINGS["reasons"]))] = FrozenDict()
    periods: Annotated[Mapping[str, str], AfterValidator(partial(_meanings, PERIODS))] = FrozenDict()


NO_CHOICES = Reading()
