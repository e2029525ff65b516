"""What the words round a table say about its amounts, clause by clause."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from models.files.members.money import GMP
from models.files.members.outside import Line
from models.files.members.period_words import PERIOD_OF, periods_in
from models.files.members.vocabulary import PARTNER, words_of

_CLAUSE = re.compile(r"(?<=[a-z)]{2})\. |; |\b(?:but|whereas|while|except|other than|apart from)\b", re.I)
_PHRASE = re.compile(r", |\band\b| - | – ", re.I)
_AMOUNTS = r"(?:pensions?|amounts?|figures?|values?|rates?|instal+ments?|payments?|benefits?|annuities|sums?|salar\w+)"
_RATE = (
    r"(?:\b(?:per|a|each|one|every) (?:\w+ ){0,2}(?:month|week|quarter|fortnight|year|annum|day)s?\b|"
    r"(?:month|week|quarter|fortnight|year|annual|mth|wk)ly\b|\bannual(?:ised)?\b|\bp ?(?:c ?m|[amw])\b|\blunar\b)"
)
_OF_THE_FILE = r"extract|report|return|\bdata|\brun\b|\bfile|\blist|summary|update|movement|schedule|review|reconcil"
_FIRM = re.compile(
    rf"{_RATE} (?:\w+ )?{_AMOUNTS}\b(?! ?\w* ?(?:{_OF_THE_FILE}))|"
    rf"(?:\b{_AMOUNTS}\b|shown|given|stated|quoted|expressed|\bgross\b).{{0,60}}{_RATE}"
    rf"(?! (?:\w+ )?(?:{_OF_THE_FILE}))|"
    rf"^(?:\w+ ){{0,2}}{_RATE}(?: (?:gross|before tax))?$"
)
_WHEN_PAID = r"\b(?:paid|payable|made|run|credited|in (?:advance|arrears?))\b(?! (?:per|each|in (?:the|one|a))\b)"
_OF_SOMETHING_ELSE = (
    r"increase[ds]?\b|\brises?\b|review|updated|refreshed|contribution|interest|allowance|\bfees?\b|expenses|"
    r"\b(?:last|next|past|within|over|every) (?:the )?(?:\w+ )?(?:\w+ )?(?:months|weeks)\b(?<!four weeks)(?<!4 weeks)|"
    r"\bmonth (?:first|second|and|year)\b|\bday month\b|\bof (?:the|each) month\b|years and months|hours"
)
_FACTOR = r"(?:multipl\w+ (?:\w+ ){0,4}by|\bx|\btimes|\bone (?:\w+ )?of) (4|12|13|26|52)\b"
_SALARY = r"salar|earnings|\bwages?\b|pensionable pay|^pay (?:is|figures)"
_OF_ALL = r"\ball (?:\w+ )?(?:amounts|figures|values|money)|^(?:\d+ )?(?:amounts|figures|values)\b"
_STATUSES = {
    r"\bdefer|preserv": {"deferred"},
    r"\bactives?\b|accrued": {"active"},
    r"(?<!deferred )pensioner|in payment|\bretired": {"pensioner", "dependant"},
    PARTNER: {"dependant"},
}
_IDLE_WORDS = re.compile(r"\b(?:pensions?|amount|amt|annual|gbp|p ?a|current|total|the|of|member s?|gross)\b")


@dataclass(frozen=True)
class Statement:
    """One clause. It is `firm` if it says what the amounts are for, and doesn't only mention a period.

    It is about the `columns` that it names, or else the pension or the salary, and only of any `statuses` named.
    """

    line: Line
    words: str
    periods: tuple[str, ...]
    firm: bool
    columns: frozenset[str]
    statuses: frozenset[str]

    def is_about(self, field: str) -> bool:
        if self.columns:
            return False
        of_salary = bool(re.search(_SALARY, self.words))
        if field == "salary":
            return of_salary or bool(re.search(_OF_ALL, self.words))
        return not of_salary or bool(re.search(r"\bpensions?\b", self.words))


def statements_in(lines: Iterable[Line], headings: Sequence[str]) -> list[Statement]:
    """`headings` are those of the amounts other than the pension."""
    headings = (*headings, "GMP", "Lump sum")
    return [_statement(line, clause, headings) for line in lines for clause in _clauses(line.text)]


def _clauses(text: str) -> Iterator[str]:
    for clause in _CLAUSE.split(text):
        phrases = _PHRASE.split(clause)
        if sum(bool(periods_in(phrase)) for phrase in phrases) < 2 or len(periods_in(clause)) < 2:
            yield clause
            continue
        # "GMP and excess are weekly, salaries yearly": a phrase with no period belongs with the next.
        held = ""
        for phrase in phrases:
            held = f"{held} {phrase}"
            if periods_in(phrase):
                yield held
                held = ""


def _statement(line: Line, clause: str, headings: Sequence[str]) -> Statement:
    clause = re.sub(r"(?i)/ ?(?=month|mth|week|wk|quarter|year|annum)", " per ", clause)
    words = words_of(clause.strip()[-200:])
    named = frozenset(heading for heading in headings if _names(words, heading))
    if re.search(rf"{_OF_ALL}|\b(?:incl\w*|excl\w*|net of) |\bpensions? and\b|\band (?:the )?pensions?\b", words):
        named = frozenset()
    periods = periods_in(clause)
    if (factor := re.search(_FACTOR, words)) and not re.search(r"already|\bbeen\b|\bwere\b", words):
        return Statement(line, words, (PERIOD_OF[int(factor[1])],), False, named, frozenset())
    if "year" in periods and re.search(r"\b(?:not|un|to be|multipl\w+|need\w*) ?(?:been |to )?annual", words):
        periods = periods_in(re.sub(r"(?i)annual\w*", "", clause)) or ["month"]
        return Statement(line, words, tuple(periods), False, named, frozenset())
    bare = re.sub(r"\b(?:after|before|includ\w+|exclud\w+|net of|with) (?:\w+ ){0,4}increases?\b", "", words)
    if re.search(_OF_SOMETHING_ELSE, bare):
        periods = []
    elif not periods and re.search(r"payroll|pay ?run|pay ?slip|pay period|\bbacs\b|tax period|instal+ments?", words):
        return Statement(line, words, ("month",), False, named, frozenset())
    says_rate = bool(_FIRM.search(words) or (named and re.search(_RATE, words)))
    firm = len(periods) == 1 and says_rate and (periods == ["year"] or not re.search(_WHEN_PAID, words))
    statuses = (each for pattern, found in _STATUSES.items() if re.search(pattern, words) for each in found)
    return Statement(line, words, tuple(periods), firm, named, frozenset(() if named else statuses))


def _names(words: str, heading: str) -> bool:
    own = words_of(heading)
    if any(re.search(topic, words) and re.search(topic, own) for topic in (GMP, PARTNER, "excess", "lump")):
        return not re.search(rf"(?:pensioners|members) and (?:{PARTNER})", words)
    telling = " ".join(_IDLE_WORDS.sub("", own).split())
    is_status = any(re.search(pattern, telling) for pattern in _STATUSES)
    return len(telling) > 2 and not is_status and f" {telling} " in f" {words} "
