"""What a heading says, or seems to say, about the field under it."""

import re

from models.scheme.members import FIELDS

_PARTNER = r"spouse|partner|wife|husband|widow|\bsp\b|dependant|dependent"
_BIRTH = r"birth|\bborn\b|\bd ?o ?b\b"
_ABOUT_SOMETHING = r"\b(?:date|age|type|status|code|reason|cause|place|country|no|number|ref|id|band|basis|flag)\b"

# For each field, in order of precedence: words that suggest it, and words that rule it out.
_HINTS = {
    "spouse_date_of_birth": (rf"(?=.*(?:{_PARTNER})).*(?:{_BIRTH})", r"place|country"),
    "spouse_fraction": (rf"(?=.*(?:{_PARTNER})).*(?:fraction|percent|proportion|\bpct\b|%)", r"married"),
    "date_of_birth": (_BIRTH, r"place|country|\bsex\b|name"),
    "date_of_death": (r"death|\bdied\b|deceased|\bdead\b|\bdth\b|\bd ?o ?d\b", r"cause|place|benefit|grant|lump"),
    "sex": (r"\bsex\b|gender|^m f$", _PARTNER),
    "retirement_age": (r"\b(?:ret|retire|retirement|pension) age\b|\bn ?[rp] ?a\b", r"\bstate\b"),
    "exit_date": (r"\bexit|\bceas|cessation|\bend date|date ended|\bd ?o ?e\b|transfer.*date|date.*transfer", "reason"),
    "date_joined": (r"\bjoin|\bd ?o ?j\b|\bdjs\b", r"\bage\b"),
    "start_date": (
        r"\bstart|commence|\bentry\b|\bd ?o ?r\b|(?=.*\bdate\b).*(?:\bret\b|retire)",
        r"\bage\b|normal|\bsalary\b",
    ),
    "status": (
        r"status|\b(?:member|membership|record|beneficiary) (?:type|category|class)\b|type of member",
        r"marital|marriage|health|smok|\btax\b|\bdate\b",
    ),
    "postcode": (r"\bpost(?:al)? ?code|\bp ?code\b|\bzip\b", _PARTNER),
    "deprivation_decile": (r"decile|\b[sw]?imd\b|deprivation", r"rank|score|quintile"),
    "salary": (r"salary|earnings|\bpensionable pay\b|^(?:annual )?pay$", _ABOUT_SOMETHING),
    "pension": (r"\bpensions?\b|\bpen\b|annuity|\bamount\b|\bamt\b|\bbenefit\b", _ABOUT_SOMETHING),
    "id": (
        r"\b(?:member|membership|mem|record|policy|employee) ?(?:no|num|number|ref|reference|id)\b"
        r"|^(?:ref|reference|identifier)(?: no| number)?$",
        _PARTNER,
    ),
}


def plain(heading: str) -> str:
    """Without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())


_BY_PLAIN_HEADING = {plain(name): field for field, column in FIELDS.items() for name in (field, column.label)}


def field_named(heading: str) -> str | None:
    """The field whose own name, or whose label on the screen, this is."""
    return _BY_PLAIN_HEADING.get(plain(heading))


def field_suggested(heading: str) -> str | None:
    """The field that a heading looks as though it holds. Good enough to ask about, but not to act on."""
    words = _words(heading)
    return next(
        (
            field
            for field, (hint, but_not) in _HINTS.items()
            if re.search(hint, words) and not re.search(but_not, words)
        ),
        None,
    )


def says_not_pounds_a_year(heading: str) -> bool:
    periods = r"month|\bmthly\b|week|quarter|fortnight|\bp ?c? ?m\b|\bp ?w\b"
    return bool(re.search(periods + r"|\b000s?\b|thousand|\bk\b|\bpence\b", _words(heading)))


def _words(heading: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", heading[:200])
    return " ".join(re.findall(r"[^\W_]+|%", apart.casefold()))
