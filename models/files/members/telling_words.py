"""Words that the reader can't act on, but that suggest that the figures need more than the columns used."""

import re

import numpy as np

from models.files.members.column import RawColumn, is_none, rows_named
from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.money import AT_LEAVING
from models.files.members.outside import FILE_NAME
from models.files.members.table import MemberTable
from models.files.members.vocabulary import PARTNER, says

_MOST_TEXTS = 2000
_ENDED = (
    r"\bdied\b|deceased|\bdead\b|transferred|transfer out|commuted|bought out|buy ?out|no (?:longer|liability|further)|"
    r"refunded|\bvoid\b|deleted|cancelled|superseded|duplicate|test record|do not (?:use|value)|\bignore"
)
# What an unused column seems to give: by its heading, or else by any of its values.
_TOPICS = (
    ("who is still to be valued", r"\blive\b|in force|liabil|closed|ceased|^(?:in|ex)clude|\bvalid|"
     r"deleted|current (?:record|flag|ind)|\bactive\b|bought|buy ?(?:in|out)|insured|suspend|\bscope\b|dormant",
     _ENDED),
    ("a currency other than pounds", "^$", r"^(?:eur|euros?|usd|aud|cad|nzd|zar|chf|hkd|sgd)$"),
    ("the terms of spouses' pensions", rf"(?:{PARTNER}|reversion).*(?:basis|share|terms?|rate|option|type|ratio)",
     r"single life|joint life|two thirds"),
    ("when pensions start or end", r"unreduced|payable (?:from|to|until)|\bends\b|until|temporary", "^$"),
    ("what share of each amount is the scheme's", r"\bshare\b|proportion|apportion|\bsplit\b|multiplier", "^$"),
    ("the amounts' period or date", "^$", r"(?:month|week|quarter)ly (?:amount|figure|rate|pension)|"
     rf"\bis \w*(?:month|week)ly|per (?:month|week|quarter)|\bp ?c ?m\b|{AT_LEAVING}|estimate|provisional"),
    ("a spouse who is being paid", "^$", r"(?:widow|spouse|wife|husband)\w* .*(?:paid|payment|receiv|pension)"),
)  # fmt: skip
_FLAGS = {"", "y", "n", "yes", "no", "true", "false", "x", "*", "0", "1"}
_HARMLESS_FLAGS = (
    rf"{PARTNER}|marri|marital|smok|health|overseas|abroad|verif|letter|online|portal|web|post|mail|consent|gdpr|"
    r"contact|nominat|wish|contracted|\bavc|\btax|traced|gone away|union|part time"
)
_FORMATTING = (
    r"(?:struck|strike|crossed|scored) ?(?:through|thru|out|off)|highlight|\bshad(?:ed|ing)|greyed|colour|italic|"
    r"\bin (?:bold|red|yellow|green|blue|grey|amber|orange)\b|"
    r"\b(?:red|yellow|green|grey|hidden) (?:rows?|lines?|cells?)"
)
_QUALIFYING = (
    r"no longer|\bexclud(?:es?|ed|ing)\b(?! (?:any )?(?:tax|vat))|not (?:been )?(?:includ|shown|listed|reflect|applied|"
    r"updated|removed)|\bomit|in addition|on top of|bought out|have since|\bignore|disregard|to follow|incomplete|"
    r"\bpart \d of \d|net of|after (?:tax|paye|deduct)|estimate|provisional|"
    r"should be (?:add|remov|deduct|reduc|increas)|only the first|"
    r"(?:includ|reflect|after)\w* (?:\w+ ){0,4}(?:increase|arrears)"
)


def caution_of_words(matching: Matching, letter: str) -> None:
    column, key = matching.table.columns[letter], matching.key(letter)
    texts = column.texts[:_MOST_TEXTS].tolist()
    is_varied = len(texts) > 1
    if says(column.heading, r"name|address|street|town|county|employer|e ?mail"):
        return
    for topic, heading, values in _TOPICS:
        if is_varied and says(column.heading, heading):
            matching.log.cautions[column.heading] = f'"{key}" is not used, but may give {topic}.', None
            return
        if values != "^$" and (rows := _rows_saying(column, texts, values)).any():
            example = f'{rows_named(matching.table.rows[rows])}: "{column.text[rows][0][:60]}"'
            matching.log.cautions[column.heading] = f'"{key}" is not used, but may give {topic}. See {example}.', None
            return
    # Nobody flags some of the members for no reason, so a flag is doubted unless we know that it is harmless.
    if is_varied and set(map(str.casefold, texts)) <= _FLAGS and not says(column.heading, _HARMLESS_FLAGS):
        text = f'"{key}" marks some of the members, but is not used. Check that all of them are to be valued.'
        matching.log.cautions[column.heading] = text, None


def _rows_saying(column: RawColumn, texts: list[str], pattern: str) -> np.ndarray:
    if not re.search(pattern.replace("^", "").replace("$", ""), " ".join(texts).casefold()):
        return np.zeros(1, dtype=bool)
    return np.isin(column.codes, [code for code, text in enumerate(texts) if not is_none(text) and says(text, pattern)])


def warn_of_words_outside(table: MemberTable, log: Log) -> None:
    """Colours and lines through cells mean nothing to the reader, and nor does a note that qualifies the rows."""
    remedy = "If it marks deaths, exits or another period, put that in a column."
    if len(struck := table.rows[np.isin(table.rows - 1, table.sheet.struck_rows)]):
        text = f"There is struck-through text on {rows_named(struck)}. It is read like any other."
        log.say(f"{table.place}{text} {remedy}", warning=True)
    for line in (line for line in table.outside if line.place != FILE_NAME):
        if says(line.text, _FORMATTING) and not len(struck):
            log.say(f"Formatting is not read, but {line.quoted}. {remedy}", warning=True)
        elif says(line.text, _QUALIFYING):
            log.say(f"Check whether the figures must allow for this: {line.quoted}.", warning=True)
