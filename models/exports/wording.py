"""Takes out of a note whatever speaks to the person at the keyboard."""

import re

_SENTENCE_END = re.compile(r'(?<=[.?!])\s+(?=[A-Z"])')
_ORDERS = (
    "Add|Check|Choose|Correct|Enter|Give|Import|Look|Move|Open|Put|Read|Remove|Restate|Set|Start|Try|Turn|Type|Use"
)
_FOR_THE_ACTUARY = re.compile(
    rf"^(?:{_ORDERS}) (?!of\b)"
    rf"|^(?:To|If|For) [^,]*, (?:{_ORDERS.lower()}) "
    r'|\[\[?[a-z_.]+\]|"[a-z]+_[a-z_]+"|\bjob file\b|\b[Oo]n (?:the|this) [\w ]*\b(?:page|tab)\b'
    r"|\blog of changes\b|\bfrom seed\b"
)


def for_trustees(text: str) -> str:
    return " ".join(sentence for sentence in _SENTENCE_END.split(text) if not _FOR_THE_ACTUARY.search(sentence))


def for_a_review(text: str) -> str:
    """A report on members with no pensions values nothing, and so never uses the £1 that stands in for them."""
    text = text.replace(", so every pension is taken as £1 a year", "")
    return re.sub(r"\b([Tt]he) valuation\b", r"\1 review", text)
