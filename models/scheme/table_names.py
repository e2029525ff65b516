"""What the name of a table or projection says about it."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from models.formats import plain_number

# The series that are licensed to subscribers: we know their names and base dates, but never their rates.
_LICENSED_YEARS = {"2": 2007, "3": 2013, "4": 2017}
_S_SERIES = re.compile(r"S([1-4])[PNID]([MF])[LA](?:V?L|M|V?H)?")
_SEX = re.compile(r"S[1-4][PNID]([MF])[LA].*|(?:P[NEC]?|R)([MF])[LAVDC]\d\d|.*(?:\d|RETIREE)([MF])(?:ALES?|EMALES?)?")
_PROJECTION = re.compile(
    r"(?P<family>CMI|EW|APCI)[\s_-]*(?P<year>\d{4})[\s_-]*(?:(?P<sex>[MF])[\s_-]*)?"
    r"(?:[\[(]\s*(?P<rate>[-+]?\d{1,3}(?:[._]\d*)?)\s*%\s*(?:[;,](?P<options>.*))?[\])])?",
    re.IGNORECASE | re.DOTALL,
)
_RATE = re.compile(r"[\s_]*[\[(]\s*(?P<rate>[-+]?\d{1,3}(?:[._]\d*)?)\s*%\s*(?P<options>[;,].*)?[\])]", re.DOTALL)
_VERSION = re.compile(r"(?<![A-Z])(?P<family>CMI|EW|APCI)[\s_-]*(?P<year>\d{4})(?!\d)", re.IGNORECASE)
# The CMI's earlier versions started to converge before the year in their names.
_FIRST_NAMED_FOR_ITS_DATA = 2016


@dataclass(frozen=True)
class ImprovementName:
    """The parts of a name such as `CMI_2019_M_(1_25%)` or `EW_2022_M [1.25%; S=7.5]`."""

    family: str
    year: int
    sex: str | None
    rate: str | None
    options: str


def projection_in(name: str) -> ImprovementName | None:
    found = _PROJECTION.fullmatch(name.strip())
    if found is None:
        return None
    sex, rate = found["sex"] and found["sex"].upper(), found["rate"] and f"{found['rate'].replace('_', '.')}%"
    return ImprovementName(found["family"].upper(), int(found["year"]), sex, rate, found["options"] or "")


def name_key(name: str) -> str:
    """The same for every way of spelling one name: letter case, spaces, hyphens and underscores don't count."""
    if (projection := projection_in(name)) and projection.rate:
        rate, options = plain_number(float(projection.rate[:-1])), "".join(projection.options.upper().split())
        return f"{projection.family}{projection.year}{projection.sex or ''}[{rate};{options}]"
    return re.sub(r"[\s_()-]", "", name).upper()


def rate_in(name: str) -> float | None:
    """The long-term rate in a name such as `CMI_2022_M [1.5%]` or `Our projection [1.5%]`."""
    found = _RATE.search(name)
    return float(Decimal(found["rate"].replace("_", ".")).scaleb(-2)) if found else None


def with_rate(name: str, rate: float) -> str:
    """The name of the same projection at this long-term rate."""
    percent = f"{Decimal(repr(round(rate, 12) + 0)).scaleb(2).normalize():f}%"
    if found := _RATE.search(name):
        return f"{name[: found.start()]} [{percent}{found['options'] or ''}]{name[found.end() :]}"
    return f"{name} [{percent}]"


def key_but_for_rate(name: str) -> tuple[str, str]:
    """The same for one projection at every long-term rate. Other settings in the brackets still count."""
    found = _RATE.search(name)
    options = found["options"][1:] if found and found["options"] else ""
    return name_key(_RATE.sub("", name, count=1)), "".join(options.upper().split())


def data_year_in(name: str) -> int | None:
    """The last data year of a projection, where its name says."""
    found = _VERSION.search(name)
    if found is None or (found["family"].upper() == "CMI" and int(found["year"]) < _FIRST_NAMED_FOR_ITS_DATA):
        return None
    return int(found["year"]) if 1900 <= int(found["year"]) <= 2200 else None


def with_sex(name: str, sex: str) -> str:
    """A projection's name for one sex, where it was written for both."""
    projection = projection_in(name)
    if projection is None or projection.sex:
        return f"{name} {sex}"
    return re.sub(r"\d{4}[\s_-]*", f"{projection.year}_{sex} ", name, count=1).strip()


def licensed_base_date(name: str) -> date | None:
    """For the name of an S2, S3 or S4 table."""
    found = _S_SERIES.fullmatch(name_key(name))
    return date(_LICENSED_YEARS[found[1]], 1, 1) if found and found[1] in _LICENSED_YEARS else None


def sex_of_table(name: str) -> str | None:
    key = name_key(name)
    if re.fullmatch(r"W[LA]\d\d", key):
        return "F"
    found = _SEX.fullmatch(key)
    return found and next(filter(None, found.groups()))
