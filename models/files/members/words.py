"""What the words in a column of sexes, statuses or reasons mean. The meanings are those of `reading.MEANINGS`."""

import re
from functools import lru_cache

from models.files.members.vocabulary import words_of

# A status that says only that the member is alive, and a word that says that nobody knows.
ALIVE, REJECT = "alive", "reject"
ENDED = ("deceased", "exited")

_UNKNOWN = re.compile(r"|u|unk|unknown|not known|n k|tb[acd]|missing|not (?:given|stated|specified|recorded)")
_SEXES = {
    **dict.fromkeys(("m", "male", "males", "man", "men", "masculine", "boy", "mr", "sir", "master", "lord"), "M"),
    **dict.fromkeys(("f", "female", "females", "fem", "woman", "women", "w", "feminine", "girl"), "F"),
    **dict.fromkeys(("mrs", "ms", "miss", "lady", "dame"), "F"),
}
_DEATH = r"death|\bdied\b|deceas|\bdead\b|\bdth\b|\bdec ?d?\b|\bdcd\b|\bdi[sdr]\b|passed away"
_GONE = (
    r"\btrans\w* out|^(?:bulk |individual |full )?transfer(?:s|red)?$|\b(?:ce)?tv(?: ?out| paid)?$|\bt v\b|\btfr\b|"
    r"\bxfer|\btvo\b|\btrf\b|commut|trivial|\btriv\b|small (?:pot|lump)|refund|no (?:further )?(?:liab|benefit)|"
    r"\bnfl\b|\bbuy ?out|bought out|discharg|extinguish|cashed|forfeit|left (?:the )?scheme|winding up|"
    r"\bwuls\b|\bufpls\b|serious ill"
)
_DEPENDANT = (
    r"depend[ae]n|\bdep(?:s|t|nt|d)?\b|spous|widow|\bwid\b|\bsps?\b|partner|child|orphan|survivor|\bwife\b|husband|"
    r"beneficiar"
)
_DEFERRED = (
    r"\bdefer|\bdef(?:s|d|rd)?\b|preserv|\bpres\b|frozen|paid up|\bpup\b|\bdp\b|\bvested\b|"
    r"(?:leaver|left) with (?:\w+ )?benefit|early leaver|left service|undecided leaver|postponed"
)
_PENSIONER = r"pensioner|\bretire|\bpen(?:s|sr)?\b|\bretd?\b|annuitant|in payment|\bpip\b|in receipt|^pensions?$"
_ACTIVE = r"\bactives?\b|\bactv?\b|contribut[oi][rn]|in service|\bemploy(?:ee|ees|ed)\b|accruing|\bserving\b"
_NEGATED = r"\b(?:non|not|ex|former|pre|un|no|pending|awaiting|potential|prospective|contingent|in)\b"
_STAYS = (
    rf"{_DEFERRED}|retire|\bretd?\b|pensioner|resign|redundan|dismiss|ill health|opt\w* out|left employ|"
    r"leaving service|end of contract|\btupe\b|scheme clos|^(?:active|alive|live|current|in payment|still \w+)$"
)


@lru_cache(maxsize=4096)
def sex_meant(text: str) -> str | None:
    words = words_of(text.lower())
    if _UNKNOWN.fullmatch(words) or words in ("x", "other"):
        return REJECT
    # "M - Male" and "1 Male" say it twice.
    found = {_SEXES.get(word) for word in words.split() if not word.isdigit()}
    return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=4096)
def status_meant(text: str) -> str | None:
    words = words_of(text)
    if _UNKNOWN.fullmatch(words):
        return REJECT
    if re.search(_DEPENDANT, words) and re.search(rf"(?:\bof\b|following|after|\bfrom\b).*(?:{_DEATH})", words):
        return "dependant"
    if re.search(r"\b(?:not|presumed|pending|awaiting|partial\w*|quote\w*)\b", words):
        return "deferred" if re.fullmatch(r"(?:deferred|preserved).* not (?:yet )?in payment", words) else None
    if re.search(_DEATH, words):
        # "Death in service spouse" may well be a living widow.
        return None if re.search(r"(?:death|\bdi[sdr]\b).*(?:spous|widow|depend|child)", words) else "deceased"
    if re.search(_GONE, words) and not re.search(_DEFERRED, words.replace("left service", "")):
        return "exited"
    if re.search(r"\bexit(?:s|ed)?\b|\bceased\b", words) or re.search(_GONE, words):
        return None if "frozen" in words else "exited"
    if re.fullmatch(r"(?:alive|live|living|current|in force|existing)(?: members?)?", words):
        return ALIVE
    return standing_meant(text)


@lru_cache(maxsize=4096)
def standing_meant(text: str) -> str | None:
    """Which of our four statuses the words name, whether or not they also say that it has ended."""
    words = words_of(text)
    if re.search(_NEGATED, re.sub(r"\bin (?:payment|service|receipt|deferment|retirement)|\bno \w+", "", words)):
        return None
    patterns = {"dependant": _DEPENDANT, "deferred": _DEFERRED, "pensioner": _PENSIONER, "active": _ACTIVE}
    found = [status for status, pattern in patterns.items() if re.search(pattern, words)]
    if len(found) > 1 and re.search(r"\band\b|\bor\b|&|\+", text.lower()):
        return None
    if found == ["deferred", "pensioner"] and re.search(r"retired? from|in payment", words):
        return "pensioner"
    # A deferred pensioner is deferred, a widow in payment is a dependant, and an active pensioner is being paid.
    return found[0] if len(found) == 1 or found[1:] == ["pensioner"] or found == ["pensioner", "active"] else None


@lru_cache(maxsize=4096)
def reason_meant(text: str) -> str | None:
    words = words_of(text)
    if _UNKNOWN.fullmatch(words):
        return REJECT
    if re.search(r"\b(?:not|pending|awaiting|partial\w*|quote\w*)\b|transfer\w* in\b", words):
        return None
    if re.search(_DEATH, words):
        return None if re.search(rf"\b(?:non|other than)\b|death of (?:{_DEPENDANT})", words) else "death"
    ended = (
        r"re ?marri|child|education|\bage\w* (?:limit|out|\d+)|expir|lump sum|cohabit|^exit(?:ed)?$|emigrat|^other exit"
    )
    if re.search(rf"{_GONE}|{ended}", words) or re.match(
        r"transfer\w* to (?!defer|pension|preserv|\w+ section)", words
    ):
        return "exit"
    return "stays" if re.search(_STAYS, words) else None


def is_label(text: str) -> bool:
    """Such as "Deferred members", and not "The Employees' Pension Fund"."""
    is_name = re.search(r"\b(?:scheme|fund|plan|ltd|limited|plc|totals?)\b", text, re.I)
    return len(text) < 120 and not is_name and (standing_meant(text) is not None or status_meant(text) in ENDED)


MEANT = {"sexes": sex_meant, "statuses": status_meant, "reasons": reason_meant}


def legend(heading: str, key: str) -> dict[str, str]:
    """The codes that a heading explains: "Sex (1=Male, 2=Female)"."""
    pairs = re.findall(r"(\w+) ?= ?([^\W\d][\w ]*?)(?=\s*(?:[,;/)]|$|\w+ ?=))", heading[:200])
    return {code.casefold(): meaning for code, word in pairs if (meaning := MEANT[key](word))}
