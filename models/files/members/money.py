"""A table's columns of money: which they are, what their headings make them, and how they stand to one another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from calc.arrays import Flags, Floats, Ints
from models.files.members import content
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.vocabulary import PARTNER, Fit, field_meant, says, words_of
from models.scheme import members

_ROWS_JUDGED, _ODD_ROWS = 1000, 100
_MOST_PARTS = 14
AT_LEAVING = (
    r"\b(?:at|on) (?:the |their )?(?:date of )?(?:leaving|exit|dol|doe|withdrawal|deferment|date left)|\bdol\b|"
    r"\b(?:un|not (?:yet )?(?:been )?|non )revalued|(?:before|pre|without|excl\w*|no) revaluation|"
    r"\bleaving (?:pen|ben|am)|\bwhen (?:\w+ ){0,2}(?:ended|ceased|left)|\bat (?:the )?end of service"
)
AT_RETIREMENT = (
    r"\b(?:at|to|from) (?:the |their |age )?(?:date of )?(?:normal |expected |assumed )?"
    r"(?:n ?[rp] ?[ad]\b|ret(?:irement)?\b|pension (?:age|date)|dor\b|commencement|6[05]\b)|"
    r"\bproj(?:ected|ection)?\b|prospective|forecast"
)
BROUGHT_UP_TO_DATE = (
    r"(?<!not )(?<!not been )(?<!not yet been )\b(?:revalued|increased) (?:\w+ ){0,5}?to (?:the )?"
    r"(?:valuation|extract|date of (?:this|the)|date$|current|today|[0-3]\d?\b)|(?<!not )\bincl\w+ revaluation"
)
CURRENT = "current"
_NOW = r"\bcurrent\b|\brevalued\b|\bat (?:the )?(?:valuation|extract)|up to date|\btoday\b"
_NO_BENEFIT = r"salar|earnings|\bpay\b|\bfps\b|\bage\b|contrib|transfer value"
DEBIT = r"(?<!before )(?<!after )(?<!pre )(?<!net of )\b(?:debit|offset|deduction)|^less\b"
GMP = r"\bgmps?\b|guaranteed min"
_ADDED = (
    r"\bavcs?\b|bridg|temporary|\btemp\b|supplement|\bsupp\b|additional|\badded\b|\bextra\b|augment|top up|"
    r"transfer\w* in\b|\btv ?in\b|discretion|gratia|bonus|\bsecond\b|\bother\b|debit|credit|step up|levelling|"
    r"(?:accumulated|accrued|cumulative|total) increases|(?:increases|\bpi) (?:since|to date)|^pi\b"
)
_PART = (
    rf"{GMP}|excess|\bxs\b|\b(?:pre|post|before|after|from|to) (?:\w+ )?(?:19|20)?(?:78|88|9\d|0\d)\b|"
    r"\b(?:pre|post)$|"
    r"\b(?:19|20)?(?:78|88|97|05) (?:to )?(?:19|20)?(?:88|97|05|06|09)\b|tranche|element|component|\bpart\b|slice|"
    r"increasing|escalating|\blevel pen|\d %|\b(?:lpi|rpi|cpi|fixed|barber|basic|core|main)\b|\bexcl"
)
_A_CAPITAL_SUM = r"\bfund\b|\bpot\b|contrib|\bconts?\b|transfer value|\b(?:ce)?tv\b(?! ?in)|\breserve|liabilit|premium"
_NOT_A_PENSION = (
    r"\btax\b|\bpaye\b|\bnet\b|\bytd\b|to date|\blta\b|lifetime|salar|earnings|\bincreases?\b|arrears|death|"
    r"\bstate\b|deduction|previous|\bprev\b|prior|last (?:year|yr|valuation)|commut"
)
_NOT_MONEY = (
    r"\b(?:id|no|num|number|ref|reference|code|key|age|service|svc|factor|percent|pct|phone|tel|fte|hours|decile|rank|"
    r"score|count|frequency|times a year|yrs)\b|%|^(?:\w+ )?years?(?: of \w+)?$"
)
_MONEY = r"\bpen(?:sions?)?\b|\bam(?:oun)?t\b|\bgbp\b|\btotal\b|\bvalue\b|\bp ?a\b|annuity|benefit|\bgross\b"


class Kind(Enum):
    """What a heading, or the label of an element, says that an amount is."""

    WHOLE = auto()
    PART = auto()
    # A part that is often paid on top of what a file calls the pension.
    ADDED = auto()
    # At leaving or at retirement.
    DATED = auto()
    SPOUSE = auto()
    LUMP_SUM = auto()
    OTHER = auto()
    UNKNOWN = auto()


def kind_of(heading: str) -> Kind:
    heading = re.sub(r"\d\d?[-/. ]\w+[-/. ]20[1-9]\d", "", heading)  # no tranche starts so lately
    if says(heading, r"\btotal\b.*\binc(?:l|ludes|luding)?\b|\binc(?:l|ludes|luding)\b"):
        return Kind.SPOUSE if says(heading, PARTNER) else Kind.WHOLE
    tests = (
        (Kind.SPOUSE, rf"{PARTNER}|reversion"),
        (Kind.OTHER, rf"{_A_CAPITAL_SUM}|death"),
        (Kind.LUMP_SUM, r"lump|\bcash\b|\bpcls\b|\bgrant\b|\btfc\b"),
        (Kind.DATED, rf"{AT_LEAVING}|{AT_RETIREMENT}|original|initial|starting"),
        (Kind.ADDED, _ADDED),
        (Kind.PART, _PART),
        (Kind.OTHER, _NOT_A_PENSION),
    )
    field, fit = field_meant(heading)
    # "Amount 2" could be anything, but "Amount" or "Annual amount" is the pension if nothing else is.
    whole = (
        field == "pension" and (fit is not Fit.LOOSE or not says(heading, r"\bam(?:oun)?t [\da-e]\b"))
    ) or is_total(heading)
    return next((kind for kind, words in tests if says(heading, words)), Kind.WHOLE if whole else Kind.UNKNOWN)


def footing_in(heading: str) -> str | None:
    """Whether a benefit's heading says that it is at leaving, or that it is current."""
    if says(heading, rf"{_NO_BENEFIT}|{AT_RETIREMENT}"):
        return None
    # "At leaving, revalued" is current, but "at leaving, not revalued" is not.
    is_revalued = says(heading, rf"{BROUGHT_UP_TO_DATE}|(?<!not )(?<!non )(?<!been )(?<!yet )(?<!be )\brevalued\b")
    if says(heading, AT_LEAVING) and not is_revalued:
        return members.AT_LEAVING
    return CURRENT if is_revalued or says(heading, _NOW) else None


def is_pension_at_leaving(heading: str) -> bool:
    """The whole of it."""
    rest = re.sub(AT_LEAVING, "", words_of(heading))
    is_whole = kind_of(rest) in (Kind.WHOLE, Kind.UNKNOWN) and says(heading, r"\bpen|benefit|amount|annuity")
    return footing_in(heading) == members.AT_LEAVING and is_whole


def is_total(heading: str) -> bool:
    return says(heading, r"\b(?:sub ?)?tot(?:al)?s?\b|\binc(?:l|ludes|luding)\b|overall|combined|aggregate|^all\b")


@dataclass(frozen=True, eq=False)
class Money:
    """`amounts` are those of the rows judged, as they are written, with nil for a blank."""

    letter: str
    heading: str
    kind: Kind
    amounts: Floats

    @property
    def typical(self) -> float:
        return content.middle(self.amounts[self.amounts > 0])


def rows_to_judge(columns: Sequence[RawColumn], count: int) -> tuple[Ints, Floats]:
    """An even spread and each column's unusual rows, with how many rows of the table each stands for."""
    spread = content.some_of(np.ones(count, dtype=bool), _ROWS_JUDGED)
    if len(spread) == count:
        return spread, np.ones(count)
    usual = [each.codes == each.counts.argmax() for each in columns]
    rows = np.unique(
        np.concatenate([spread, *(content.some_of(each, _ODD_ROWS) for one in usual for each in (one, ~one))])
    )
    return rows, np.where(np.isin(rows, spread), count / len(spread), 0.0)


def amounts_on(column: RawColumn, rows: Ints) -> Floats:
    return np.nan_to_num(parse_amounts(column.only(rows)).values)


def may_be_money(column: RawColumn) -> bool:
    """From its heading and its first values."""
    cells = content.sample(column, 20)
    if not cells or not any(re.search(r"\d", str(cell)) for cell in cells):
        return False
    values = parse_amounts(RawColumn.of("", np.array(cells, dtype=object))).values
    # "Fixed 3%" and "Service before 1997" may head pensions.
    in_pounds = "£" in column.heading or (content.middle(values[values > 0]) > 110 and (values % 1 > 0).any())
    in_pounds |= says(column.heading, r"\bpension\b.*\b(?:service|\d+ %)") and content.middle(values[values > 0]) > 110
    return bool(np.isnan(values).mean() <= 0.5 and (in_pounds or not says(column.heading, _NOT_MONEY)))


def is_money(column: RawColumn, amounts: Floats) -> bool:
    """Whole numbers under a heading that says nothing may be codes, years or dates."""
    held = np.abs(amounts[amounts != 0])
    if not len(held):
        return False
    named = kind_of(column.heading) is not Kind.UNKNOWN or says(column.heading, _MONEY)
    if named or any("£" in str(each) for each in (column.heading, *content.sample(column, 5))):
        return True
    if (held % 1 > 0).mean() > 0.3:
        return bool(np.median(held) > 45 or ((held * 4 % 1 > 0).any() and np.median(held) > 5))
    is_varied = len(np.unique(held)) > 0.5 * len(held) and held.max() > 2 * held.min()
    is_id = len(column.texts) == len(column.codes) and all(
        len(text) > 4 and text.isdigit() for text in column.texts[:200].tolist()
    )
    is_id &= len(set(map(len, column.texts[:200].tolist()))) == 1
    return bool(np.median(held) > 150 and is_varied and not is_id and not _are_packed_dates(column))


def _are_packed_dates(column: RawColumn) -> bool:
    return all(re.fullmatch(r"\d{6,8}", text) for text in column.texts[:20].tolist() if text)


def parts_adding_to(total: Floats, parts: Sequence[Floats]) -> tuple[int, ...]:
    """The places of two or more that add up to `total`, on nearly every row that has them. The most, if several do."""
    held = np.array(parts[:_MOST_PARTS]).reshape(-1, len(total))
    rows = np.flatnonzero((total > 0) & held.any(axis=0))
    if len(held) < 2 or not len(rows):
        return ()
    rows = rows[:: len(rows) // 100 + 1]
    choices = (np.arange(2 ** len(held))[:, None] >> np.arange(len(held))) & 1
    sums, sizes = choices @ held[:, rows], choices.sum(axis=1)
    # Each part may have been rounded.
    agrees = np.abs(sums - total[rows]) <= np.minimum(0.51 * sizes[:, None], 0.002 * total[rows]) + 0.011
    shares = np.where(sizes > 1, agrees.mean(axis=1), 0)
    best = np.lexsort((sizes, shares))[-1]
    return tuple(np.flatnonzero(choices[best]).tolist()) if shares[best] >= 0.9 else ()


def steady_share(amounts: Floats, of: Floats) -> float | None:
    """The middle ratio, if the ratios keep close to it or to a few figures."""
    both: Flags = (amounts > 0) & (of > 0)
    if both.sum() < 3 or len(np.unique(of[both])) < 3:
        return None
    ratios = amounts[both] / of[both]
    middle = float(np.median(ratios))
    is_close = np.quantile(np.abs(np.log(ratios / middle)), 0.8) < 0.2
    is_few = both.sum() > 5 and len(np.unique(ratios.round(2))) <= min(4, both.sum() // 2)
    return middle if is_close or (is_few and middle > 0.05) else None


def exact_multiple(amounts: Floats, of: Floats) -> float:
    """The factor between the same pensions for two periods, such as 12 or a twelfth, or else nil."""
    both = (amounts > 0) | (of > 0)
    for factor in (each**power for each in (4, 12, 13, 26, 52) for power in (1, -1)):
        if both.any() and np.isclose(amounts[both], factor * of[both], rtol=0.005, atol=0.51).mean() >= 0.9:
            return factor
    return 0.0


def are_instalments(amounts: Floats, of: Floats) -> bool:
    """Whether each is one payment of the other, whose frequency may differ from row to row."""
    both = (amounts > 0) & (of > 0)
    times = np.array([1, 2, 4, 12, 13, 26, 52])
    fits = np.isclose(amounts[both, None] * times, of[both, None], rtol=0.005)
    return bool(both.sum() > 2 and fits.any(axis=1).mean() > 0.95 and fits[:, 3:].any())
