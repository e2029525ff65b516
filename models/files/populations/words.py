"""What the headings and titles of population files mean."""

import re

DEATHS, EXPOSURES = "deaths", "exposures"
ENGLAND_AND_WALES = "England and Wales"

_SEXES = {
    **dict.fromkeys(("m", "male", "males", "man", "men"), 0),
    **dict.fromkeys(("f", "female", "females", "woman", "women"), 1),
}
_MEASURES = {
    **dict.fromkeys(("deaths", "death", "dx", "dxt"), DEATHS),
    **dict.fromkeys(("exposure", "exposures", "exposed", "etr", "ext"), EXPOSURES),
    **dict.fromkeys(("population", "populations", "pop", "pops"), EXPOSURES),
}
_PLACES = {
    **dict.fromkeys(("year", "calendar year", "yr"), "year"),
    **dict.fromkeys(("age", "ages", "x", "age last birthday", "age years"), "age"),
    **dict.fromkeys(("sex", "gender"), "sex"),
    **dict.fromkeys(("area", "country", "region", "popname"), "area"),
}
_PADDING = {"number", "no", "of", "count", "central", "to", "risk", "mid", "year", "estimate", "estimates"}
_TOTALS = {"total", "totals", "all", "all ages", "both", "both sexes", "persons", "t"}
_AREAS = {
    **dict.fromkeys(("ew", "e w", "england wales", "england and wales", "gbrtenw"), ENGLAND_AND_WALES),
    **dict.fromkeys(("uk", "united kingdom"), "United Kingdom"),
}


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def sex_named(text: str) -> int | None:
    """0 for men and 1 for women."""
    return _SEXES.get(" ".join(words_in(text)))


def is_total(text: str) -> bool:
    return " ".join(words_in(text)) in _TOTALS


def place_named(heading: str) -> str:
    """Year, age, sex or area, if it is one of them."""
    return _PLACES.get(" ".join(words_in(heading)), "")


def area_named(text: str) -> str:
    return _AREAS.get(" ".join(words_in(text)), text.strip())


def figures_named(text: str) -> tuple[int | None, str, str]:
    """The sex and the measure that a heading or a sheet's name gives, and its other words."""
    words = re.findall(r"[^\W_]+", text)
    sexes, measures = ({known[w.lower()] for w in words if w.lower() in known} for known in (_SEXES, _MEASURES))
    rest = " ".join(word for word in words if word.lower() not in {*_SEXES, *_MEASURES, *_PADDING})
    sex, measure = (found.pop() if len(found) == 1 else None for found in (sexes, measures))
    return (sex if isinstance(sex, int) else None), str(measure or ""), rest
