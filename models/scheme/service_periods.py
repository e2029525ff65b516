"""Which of a contracted-out scheme's periods of service a column's heading names."""

import re

PRE_88_GMP, POST_88_GMP, PRE_97, TO_2005, TO_2009, FROM_2009 = range(6)
GMP, EXCESS = range(PRE_97), range(PRE_97, FROM_2009 + 1)

# The period that each year's change in the law began.
_BEGAN = {"78": PRE_88_GMP, "88": POST_88_GMP, "97": TO_2005, "05": TO_2009, "09": FROM_2009}
_DAY_AND_MONTH = r"(?<!\d)0?[156][/.-]0?4[/.-](?=\d\d)|(?<!\d)0[156]04(?=\d\d)"
_YEAR = r"(?:19|20)?(78|88|97|05|09)"
_SOMETHING_ELSE = (
    r"spous|widow|\bw ?gmp|\bsps?\b|depend[ae]nt|partner|survivor|contingent|lump|cash|\b(?:pc)?ls\b|salary|\bavc"
    r"|contrib|\bconts\b|opposite|\bopp\b|comparator|other sex|equalis|bridg|transfer value|cetv"
)
_AT_GMP_AGE = r"\b(?:gmp|payment|pension|payable) age\b|\bat (?:age )?(?:gpa|gpd|spa|6[05])\b|step ?up"
_NOT_GMP = r"\b(?:non|ex|excl\w*|less|over|above|net of|xs|excess(?: of)?) gmp"
_WITH_GMP = r"\b(?:inc|incl\w*|with) gmp"
_EXCESS = r"excess|\bxs\b|\bexc\b"
_BEFORE = r"\b(?:pre|before|to|until|upto|prior)\b|<"
_AFTER = r"\b(?:post|pst|after|from|since|onwards?)\b|[>+]"


def periods_named(heading: str) -> range | None:
    """None unless it is a part of the member's own pension. "Pre 97" may or may not include the GMP."""
    words = _words(heading)
    if re.search(f"{_SOMETHING_ELSE}|{_AT_GMP_AGE}", words):
        return None
    is_excess = bool(re.search(f"{_NOT_GMP}|{_EXCESS}", words))
    is_gmp = not (is_excess or re.search(_WITH_GMP, words)) and bool(re.search("gmp|guaranteed min", words))
    runs = (run for run in re.findall(r"\d+", words) if re.fullmatch(f"(?:{_YEAR})+", run))
    starts = sorted({_BEGAN[year] for run in runs for year in re.findall(_YEAR, run)})
    if len(starts) > 1:
        first, end = starts[0], starts[-1]
    elif not starts:  # "Post 2006" is none of these
        is_dated = re.search(r"\b(?:pre|post|before|after|from) \d", words)
        return None if is_dated else GMP if is_gmp else EXCESS if is_excess else None
    elif re.search(_AFTER, words) and not re.search(r"\b(?:pre|to|before) \d", words):
        first, end = starts[0], EXCESS.stop
    elif re.search(_BEFORE, words) and len(re.findall(r"\d{2,}", words)) == 1:
        first, end = PRE_88_GMP, starts[0]
    else:
        return None
    if is_gmp or (not is_excess and POST_88_GMP in starts):
        return range(first, min(end, GMP.stop)) or None
    return range(max(first, PRE_97) if is_excess else first, end) or None


def names_gmp_at_gmp_age(heading: str) -> bool:
    words = _words(heading)
    return "gmp" in words and bool(re.search(_AT_GMP_AGE, words))


def _words(heading: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(_DAY_AND_MONTH, " ", heading)).casefold()
    apart = re.sub(r"(?<!\d)\d(?:st|th)? ?apr(?:il)?|apr(?:il)?|[\d.]+ ?%", " ", apart)
    apart = re.sub(r"(gmp|xs|excess|post|pre(?![a-fh-wyz]))", r" \1 ", apart)
    apart = re.sub(r"(?:\bat|\bon|@)[ _]\d+\W\w+\W\d+", " ", apart)  # the date of the amounts
    return " ".join(re.findall(r"[a-z]+|\d+|[<>+]", apart))
