"""What a heading says, or seems to say, about the field under it."""

import re
from difflib import get_close_matches
from enum import IntEnum
from functools import lru_cache

from models.scheme.sections.reading import READER_FIELDS


class Fit(IntEnum):
    """How well a heading fits a field. The best fit gets it."""

    UNSAFE = 0
    LOOSE = 1
    GOOD = 2
    BEST = 3
    NAMED = 4


PARTNER = r"spous|partner|wife|wives|husband|widow|\bsps?\b|dependant|dependent|\bdep\b|survivor|contingent|second life"
SERVICE = r"servic|\bsvc\b|\bserv\b|employ|company|\bwork|\bactive\b|accrual|contrib|\bconts\b|\bjob\b|\bd ?o? ?l ?s\b"
_BIRTH = r"birth|\bborn\b|\bd ?[ot] ?b\b|\bb ?(?:date|day|dt)\b|\bbi?r?th\b|\bdt ?ob\b|\bd of b\b"
_DEATH = r"death|\bdied\b|decease|\bdead\b|\bdth\b|\bd ?o ?d\b|\bd of d\b|\bdec ?d\b|\bdemise\b|passed away"
_LEAVING = r"\bleav|\bleft\b|\bd ?o ?l\b|\bd ?o? ?l ?s\b|terminat|withdraw|\bdeferred\b|deferment|preserv|\blvg\b"
_CEASING = r"\bceas|cessation|\bend(?:ed)?\b|\bstop|\bclosed?\b|\boff\b"
_EXIT = r"\bexit|\bd ?o ?[ex]\b|transfer|\btv out\b|commut|discharg|\bbuy ?out|bought out|extinguish|refund"
_PAYMENT = r"\bpen(?:sions?|sioner|s|sn)?\b|\bret(?:ire\w*|d)?\b|payment|\bpaid\b|annuity|benefit|payroll"
_PENSION = r"\bpensions?\b|\bpen[sn]?\b|\bpensn\b|\bpsn\b|annuity|\bpip\b"
_ADMIN = r"notif|report|advised|inform|regist|record|process|entered|updated|verif|certif|review|guarantee|extract"
_NOT_A_DATE = r"\b(?:age|reason|cause|type|code|mode|place|country|town|name|value|amount|salary|flag|sum|grant)\b"
_NOT_MONEY = (
    r"\b(?:age|type|status|code|reason|cause|no|num|number|ref|reference|id|band|basis|flag|frequency|freq|method|"
    r"section|category|name|service|factor|percent|pct|tax|lump|increases?|started|commenced|ceased|indicator)\b|%"
    r"|(?<!at )(?<!valuation )(?<!leaving )(?<!exit )(?<!retirement )(?<!effective )(?<!extract )\bdate\b"
)
_PART_OR_PAST = (
    r"\bgmp\b|excess|\bxs\b|\bpre\b|\bpost\b|\bavcs?\b|tranche|bridg|temporary|supplement|\bnet\b|\bstate\b|initial|"
    r"original|starting|previous|prior|last year|projected|prospective|commuted|\bytd\b|"
    r"\b(?:at|on) (?:date of )?(?:leaving|exit|dol|doe|dor|retirement|commencement|nr[ad]|death)|\bdol\b"
)
_EXIT_MONEY = r"commut|trivial|refund|transfer|wind"
_NOW = r"total|current|revalued|valuation|\bgross\b|in payment"
_NUMBER = r"(?:no|nr|num|number|ref|reference|id|identifier|key)\b"


def _both(one: str, other: str) -> str:
    return rf"^(?=.*(?:{one})).*(?:{other})"


# In order of precedence: a field, how well it fits, words that suggest it, and words that rule it out.
_HINTS = (
    ("spouse_date_of_birth", Fit.GOOD, _both(PARTNER, _BIRTH) + r"|^s ?dob$", _NOT_A_DATE),
    ("spouse_fraction", Fit.GOOD, _both(rf"{PARTNER}|reversion", r"frac|percent|proportion|\bpct\b|\bprop\b|%"),
     r"married|increase"),
    ("spouse_pension", Fit.GOOD, _both(rf"{PARTNER}|reversion", rf"{_PENSION}|\bam(?:oun)?t\b|benefit|entitlement|"
     r"\bp ?a\b|annual|monthly|payment") + "|^reversion$",
     rf"{_NOT_MONEY}|{_BIRTH}|\bgmp\b|excess|\b(?:pre|post) \d|\bor\b|"
     r"start|\bfrom\b|\bdt\b"),
    ("lump_sum", Fit.GOOD, r"\blump ?sum\b|\bretirement grant\b|\b(?:separate|automatic|additional|80 ?ths?) cash\b",
     rf"{_DEATH}|{PARTNER}|{_EXIT_MONEY}|\b(?:taken|paid|received|drawn|max\w*|pcls|free|commencement|option\w*|"
     r"factor|multiple|flag|type|code|ind\w*|avcs?|projected|estimated?|n ?[rp] ?[ad]|ill|life|dis|guarantee\w*|"
     r"pre|post|lta|allowance|protected|after|before)\b|%|^date|\bdate$|^pension (?!lump)"),
    ("retirement_date", Fit.GOOD, r"\b[nts] ?r ?d\b(?<!\bat [nts]rd)(?<!\bto [nts]rd)|\bn ?p ?d\b|" + _both(
     r"normal|target|expected|selected|planned|\bdue\b|payable from|scheme ret|unreduced|\bn ?[rp] ?a\b",
     _both(r"\bdate\b|\bdt\b|\bfrom\b|\bon$", r"\bret(?:ire\w*|d)?\b|\bpen(?:sion)?\b|benefit|\bn ?[rp] ?a\b")[1:]),
     r"\bstate\b|\bgmp\b|\b(?:at|to)\b(?! retire)|amount|increase|\bage$|\bnext\b|" + PARTNER),
    ("date_of_birth", Fit.GOOD, _BIRTH, rf"{_NOT_A_DATE}|\bsex\b|gender|child|verif|certif|\d+ ?th\b"),
    ("sex", Fit.GOOD, r"\bsex\b|gender|^m (?:or )?f$|^male (?:or )?female$|^gndr$|^gen$", PARTNER),
    ("retirement_age", Fit.GOOD, r"\b(?:ret|retire|retirement|pension|pensionable) age\b|\bn ?[rp] ?a\b",
     r"\bstate\b|\bat\b|\bdate\b|actual|gmp|minimum|earliest"),
    ("ceased_date", Fit.LOOSE, _both("status", r"\bdate\b|\bdt\b"), r"marital|\bat\b|previous"),
    ("ceased_reason", Fit.GOOD, _both(r"reason|\btype\b|\bmode\b|\bcause\b|\bcode\b|\bwhy\b|\brsn\b|\bmethod\b",
     rf"\bexit|\bleav|\bleft\b|terminat|{_CEASING}|movement|decrement"), r"\bdate\b"),
    ("ceased_reason", Fit.LOOSE, r"^(?:reason|rsn|why|cause|event|movement|decrement|outcome)(?: code| type)?$", "^$"),
    ("pension", Fit.UNSAFE, rf"{_both(_PENSION, _PART_OR_PAST)}|\bgmp\b|^excess$",
     rf"{PARTNER}|^date|\b(?:age|type|code|reason|increases?|date$)\b|%|\b(?:inc|incl|including)\b"),
    ("ceased_date", Fit.GOOD, _both(_DEATH, rf"{_EXIT}|\bleav|\bleft\b|\bceas|cessation"), _NOT_A_DATE),
    ("date_of_death", Fit.GOOD, _DEATH, rf"{_NOT_A_DATE}|{PARTNER}|{_ADMIN}|benefit|lump|\bpension at|nominat"),
    ("date_left_service", Fit.BEST, _both(SERVICE, rf"{_LEAVING}|{_CEASING}|\bexit|\bto$"),
     rf"{_NOT_A_DATE}|\bat\b|years"),
    ("exit_date", Fit.GOOD, rf"{_EXIT}|{_both('scheme|fund|plan|membership|liability', _LEAVING)}",
     rf"{_NOT_A_DATE}|{_ADMIN}|\bin\b|\bat\b|quot"),
    ("ceased_date", Fit.GOOD, rf"{_CEASING}|{_both(_PENSION, 'terminat')}|^(?:movement|event|decrement) date$",
     rf"{_NOT_A_DATE}|{_ADMIN}|\bat\b|year|period|bridg|temporary"),
    ("date_left_service", Fit.GOOD, _LEAVING, rf"{_NOT_A_DATE}|\bat\b|{_PENSION}|benefit"),
    ("date_joined", Fit.BEST, _both(r"\bjoin|\bentry\b|entered|admi[st]", r"scheme|fund|plan") + r"|\bdj[sf]\b",
     _NOT_A_DATE),
    ("date_joined", Fit.LOOSE, _both(r"employ|company|\bhire", r"\bjoin|start|commence|\bhire") + r"|\bdjc\b",
     _NOT_A_DATE),
    ("date_joined", Fit.GOOD, r"\bjoin|\bd ?o ?j\b|" + _both(rf"{SERVICE}|scheme|membership", r"start|commence|from"),
     _NOT_A_DATE),
    ("start_date", Fit.BEST, _both(_PAYMENT, r"\bstart|\bcomm(?:enc\w*)?\b|\bfrom\b|\bsince\b|\bfirst\b|\bbeg[aiu]n|"
     r"\binto\b|\bin payment date|date in payment") + r"|^(?:pcd|psd|dpc)$|date first paid",
     rf"{_NOT_A_DATE}|{PARTNER}|normal|\bstate\b|\bat\b|increase"),
    ("start_date", Fit.GOOD, r"\bd ?o ?r\b|^retire(?:d|ment)(?: on)?$|"
     + _both(r"\bdate\b|\bdt\b", r"\bretd?\b|retire"),
     rf"{_NOT_A_DATE}|normal|\bnr[ad]\b|target|expected|selected|planned|\bstate\b|\bat\b"),
    ("start_date", Fit.LOOSE, r"\bstart|commence|\bentry\b|\bd ?o ?c\b|^pension date$|inception|vesting",
     rf"{_NOT_A_DATE}|\bat\b|year|period|\bstate\b"),
    ("status", Fit.GOOD, r"status|^stat$|\bsts\b", r"marital|marriage|health|smok|\btax\b|\bdate\b|address|\bmar\b"),
    ("status", Fit.LOOSE, r"\b(?:member|membership|mem|record|beneficiary|benefit|liability|pensioner|payee) "
     r"(?:type|category|class|cat)\b|(?:type|class|category) of member", "^$"),
    ("status", Fit.UNSAFE, r"^(?:type|category|class|cat|state)$", "^$"),
    ("postcode", Fit.GOOD, r"\bpost(?:al)? ?co?de?|\bp ?code\b|\bzip\b|^pc$", rf"{PARTNER}|employer|previous|\bold\b"),
    ("deprivation_decile", Fit.GOOD, r"decile|\b[sw]?imd\b|deprivation", r"rank|score|quintile|pension|income"),
    ("salary", Fit.BEST, r"\bpensionable (?:pay|sal\w*|earnings)\b", rf"{_NOT_MONEY}|final|\bat\b"),
    ("salary", Fit.GOOD, r"salary|earnings|\bpensionable pay\b|\bsal\b|\bwages?\b|\bfps\b|"
     r"^(?:annual |basic |monthly |weekly |current )?pay$", rf"{_NOT_MONEY}|{_PENSION}"),
    ("id", Fit.BEST, rf"\b(?:member|membership|mem|memb|mbr)(?: s)? ?{_NUMBER}|^member$|^unique {_NUMBER}", PARTNER),
    ("id", Fit.GOOD, rf"\b(?:record|policy|pensioner|pension|person|life|beneficiary|our|client) ?{_NUMBER}|"
     r"^(?:ref|reference|identifier|urn|uid|id)(?: no| number| code)?$", PARTNER),
    ("id", Fit.LOOSE, rf"\b(?:employee|payroll|staff|scheme|ni|national insurance) ?{_NUMBER}|^nino$|^(?:no|number)$",
     PARTNER),
    ("pension", Fit.BEST, _both(_PENSION, _NOW), rf"{_NOT_MONEY}|{PARTNER}"),
    ("pension", Fit.GOOD, _PENSION, rf"{_NOT_MONEY}|{PARTNER}|scheme|\bfund\b|\bpot\b"),
    ("pension", Fit.LOOSE, r"\bamount\b|\bamt\b|\bbenefits?\b|entitlement|instal+ment|\bpayment\b|\bgross\b|"
     r"\bincome\b|\ballowance\b|^(?:gbp )?(?:p ?a|per annum|annual(?: rate)?|p ?c? ?m|monthly|weekly)$",
     rf"{_NOT_MONEY}|{PARTNER}|{_PART_OR_PAST}|{_DEATH}|{_EXIT}|cash|contrib|\bfund\b|cetv|lifetime"),
    ("name", Fit.GOOD, r"^(?:full|member|member s|members) name$", "^$"),
)  # fmt: skip
_OFTEN_MISTYPED = ("birth", "death", "gender", "status", "pension", "retirement", "postcode", "commenced", "salary")
_RUN_TOGETHER = re.compile(
    r"(date|birth|death|pension(?:able|er)?|annual|monthly|weekly|member(?:ship)?|status|spouses?|gender|service|"
    r"reason|exit|scheme|amount|salary|retirement|total|current)"
)


def plain(heading: str) -> str:
    """Without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())


_BY_PLAIN_HEADING = {plain(name): field for field, label in READER_FIELDS.items() for name in (field, label)}
# Written as words, it is when a pensioner retired as often as when a deferred member will.
del _BY_PLAIN_HEADING[plain("retirement_date")]


def field_named(heading: str) -> str | None:
    """The field whose own name, or whose label on the screen, this is."""
    field = heading if heading in READER_FIELDS else _BY_PLAIN_HEADING.get(plain(heading))
    return "spouse_fraction" if field == "spouse_pension" and "%" in heading else field


@lru_cache(maxsize=4096)
def field_meant(heading: str) -> tuple[str | None, Fit]:
    """The field that a heading looks as though it holds, before anything under it is looked at."""
    if field := field_named(heading):
        return field, Fit.NAMED
    words = words_of(heading)
    return _hinted(words) or _hinted(" ".join(map(_respelt, words.split()))) or (None, Fit.UNSAFE)


def says(heading: str, pattern: str) -> bool:
    return bool(re.search(pattern, words_of(heading)))


def words_of(heading: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[A-Z])(?=[A-Z][a-z]{2}|[0-9])", " ", heading[:200]).casefold()
    # Database names run their words together: DATEOFEXIT.
    words = re.findall(r"[^\W_]+|%", apart)
    return " ".join(" ".join(_RUN_TOGETHER.sub(r" \1 ", word).split()) if _is_run(word) else word for word in words)


def _is_run(word: str) -> bool:
    return len(_RUN_TOGETHER.sub("", word)) > 1 and not word.startswith(("update", "birthday", "exit", "candidate"))


def _hinted(words: str) -> tuple[str, Fit] | None:
    # Each is compiled when it is first needed, since all together they take a quarter of a second.
    hits = ((field, fit) for field, fit, hint, no in _HINTS if re.search(hint, words) and not re.search(no, words))
    return next(hits, None)


def _respelt(word: str) -> str:
    """Allows for a slip of the fingers, but not for another word that begins with the same letters."""
    near = [known for known in _OFTEN_MISTYPED if known[0] == word[0] and not word.startswith(known)]
    return next(iter(get_close_matches(word, near, n=1, cutoff=0.8)), word) if len(word) > 4 else word
