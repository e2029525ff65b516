"""Output that is redirected on Windows goes through a code page, which lacks some of our characters."""

import codecs
import io
import sys
import unicodedata

_SPELT_OUT = "lifebasis-spelt-out"
_SPELLINGS = {
    **dict.fromkeys("−–\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-"),
    **dict.fromkeys("\N{LEFT SINGLE QUOTATION MARK}’", "'"),
    **dict.fromkeys("“”", '"'),
    **{
        "£": "GBP ",
        "€": "EUR ",
        "×": "x",
        "±": "+/-",
        "≤": "<=",
        "≥": ">=",
        "…": "...",
        "½": " 1/2",
        "·": "*",
        "•": "*",
    },
    **{"‰": " per 1,000", "‱": " per 10,000", "\N{NO-BREAK SPACE}": " "},
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def spell_out_what_streams_lack() -> None:
    codecs.register_error(_SPELT_OUT, _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELT_OUT)


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter, before = error.object[error.start], error.object[error.start - 1 : error.start]
    if ord(letter) in _RAISED:
        spelling = "^" * (not before or ord(before) not in _RAISED) + letter.translate(_RAISED)
    elif (name := unicodedata.name(letter, "")).startswith("GREEK"):
        spelling = name.split()[-1].title() if letter.isupper() else name.split()[-1].lower()
    else:
        spelling = _SPELLINGS.get(letter) or letter.encode("ascii", "backslashreplace").decode()
    return spelling, error.start + 1
