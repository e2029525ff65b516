"""What the titles and headings round a block of rates say about it."""

import re
import unicodedata
from collections.abc import Iterable

from models.scheme.table_names import name_key, projection_in

# The titles of the files that we write.
TABLE_TITLE, GRID_TITLE, SOURCE_TITLE = "Base table: ", "Improvement grid: ", "Source: "
GRID_CORNER = "Age by year (yearly rates as fractions)"

_AGE_HEADING = re.compile(r"\(?x\)?|.{0,20}(?<![a-z])ages?(?![a-z]).{0,40}", re.IGNORECASE | re.DOTALL)
_S_SERIES = re.compile(r"(?<![A-Z0-9])S[1-4][PNID][MF][LA](?:[_ -]?(?:V?L|V?H|M)(?![A-Z0-9]))?(?![A-Z0-9])")
_PROJECTION = re.compile(r"CMI[\s_-]*\d{4}(?:[\s_-]*[MF](?![A-Z]))?(?:[\s_-]*[\[(][^\])]*%[^\])]*[\])])?")
_ONS = re.compile(r"(?:National|Interim) Life Tables,\s*([A-Za-z ]+).*?(\d{4})\s*(?:[-–]|to)\s*(\d{4})", re.IGNORECASE)
_MEASURES = {
    "mu": r"μ|(?<![a-z])mu[ _]?x?(?![a-z])|force of|hazard",
    "q": r"(?<![a-z])q[ _]?x?(?![a-z])|probabilit(?:y|ies) of d|initial rate",
    "m": r"central (?:death |mortality )?rate",
    # μ set in the Symbol font is an m, and a code page without Greek makes it a ? or worse.
    "doubtful": r"(?<![a-z0-9])(?:m|u|\?|î1.4|\ufffd)[ _(]?x(?![a-z])|^\?$",
    "other": r"^[ldepta][ _(]?x\)?$|^e.x$|deaths$|exposure|expecta|surviv|annuity$|improvement",
}


def _multiple(power: int, words: str) -> str:
    """A pattern for "per 1,000", "× 10^3", "1000 qx" and the like."""
    figures = f"{10**power:,}".replace(",", r"[,.' ]?")
    number = rf"(?:{figures}|10 ?(?:\^|\*\*) ?-?{power}|1e{power})(?![,.' ]?\d|k)"
    per = r"(?:per|/|[x×*]|out of|multiplied by|times)[ _-]?"
    return rf"{per}(?:{number}|(?:one |a )?(?:{words})(?![a-z]))|(?<![\d,.]){number} ?[x×*·]? ?(?:[qμ]|m(?![ae]))"


# The larger come first, since "per hundred thousand" begins like "per hundred".
_SCALES = {
    "per million": _multiple(6, "million"),
    "per 100,000": _multiple(5, "(?:hundred|100)[ -]thousand|100 ?k|cent mille"),
    "per 10,000": _multiple(4, "(?:ten|10)[ -]thousand|10 ?k") + "|‱|basis points",
    "per thousand": _multiple(3, "thousand|mille?|mil|1 ?k") + "|‰",
    "percent": r"(?<![\d.])(?<!\d )%|per ?cent|(?:per|[x×*]) ?(?:100(?![,.' ]?\d)|hundred)",
    "fraction": r"as fractions",
}
_SUPERSCRIPTS = str.maketrans({raised: f"^{power}" for power, raised in enumerate("³⁴⁵⁶", 3)} | {"⁻": ""})


def is_age_heading(text: str) -> bool:
    return _AGE_HEADING.fullmatch(text) is not None


def measures_in(text: str) -> set[str]:
    plain = unicodedata.normalize("NFKC", text).lower()
    return {measure for measure, pattern in _MEASURES.items() if re.search(pattern, plain)}


def scale_in(texts: Iterable[str]) -> str | None:
    """From the first text that gives one."""
    plain = (" ".join(unicodedata.normalize("NFKC", text.translate(_SUPERSCRIPTS)).lower().split()) for text in texts)
    found = (scale for text in plain for scale, pattern in _SCALES.items() if re.search(pattern, text))
    return next(found, None)


def published_names(text: str) -> list[str]:
    """The names of S-series tables and CMI projections in the text."""
    tables = (re.sub(r"^(.{5})[_ -]?(?=.)", r"\1_", name) for name in _S_SERIES.findall(text.upper()))
    return list(dict.fromkeys([*tables, *_PROJECTION.findall(text.upper())]))


def disagree(one: str, other: str) -> bool:
    """Whether two published names can't be those of the same thing."""
    first, second = projection_in(one), projection_in(other)
    if first is None or second is None:
        return first is second and name_key(one) != name_key(other)
    rates = [each.rate and float(each.rate[:-1]) for each in (first, second)]
    pairs = ((first.year, second.year), (first.sex, second.sex), rates)
    return any(None not in pair and pair[0] != pair[1] for pair in pairs)


def sex_in(texts: Iterable[str]) -> str | None:
    """From the first text that mentions one sex alone."""
    for text in texts:
        men, women = (re.search(rf"\b(?:{words})\b", text.lower()) for words in ("males?|men", "females?|women"))
        if bool(men) != bool(women):
            return "M" if men else "F"
    return None


def national_life_table(texts: Iterable[str]) -> tuple[str, int, int] | None:
    """The country (or its initials), and the first and last years of data, from the title of an ONS table."""
    found = _ONS.search(" ".join(texts))
    if found is None:
        return None
    country = found[1].strip()
    return re.sub("[^A-Z]", "", country) if " " in country else country, int(found[2]), int(found[3])
