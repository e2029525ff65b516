"""Signing a valuation, and checking later that it is still what was signed."""

from datetime import date
from math import isclose

from models.analyses.headline import headlines
from models.exports.fingerprint import fingerprint
from models.formats import POUNDS, counted, is_missing
from models.scheme.scheme import Scheme
from models.scheme.sections.signing import FINGERPRINT_VERSION, Signed

_KEYS = {"liability": "liability", "funding_level": "funding_level", "M": "men_65", "F": "women_65"}


def signed(scheme: Scheme, by: str, on: date) -> Scheme:
    inputs = {"fingerprint": fingerprint(unsigned(scheme)), "fingerprint_version": FINGERPRINT_VERSION}
    return scheme.changed(signed=Signed.read({"by": by, "date": on, **inputs, **_figures(scheme)}))


def unsigned(scheme: Scheme) -> Scheme:
    return scheme.changed(signed=None)


def signature_warning(scheme: Scheme) -> str:
    """Blank unless the scheme is signed, and its inputs or its headline figures have since changed."""
    record = scheme.job.signed
    if record is None:
        return ""
    now = _figures(scheme)
    moved = f"The liability was signed at {POUNDS.show(record.liability)} and is now {POUNDS.show(now['liability'])}."
    if fingerprint(scheme) != record.fingerprint:
        return (
            f"The inputs no longer match those signed {record.by_and_when}. {moved} Go back to the signed files,"
            " or sign again."
        )
    if all(isclose(now.get(key, 0), getattr(record, key) or 0, rel_tol=1e-8) for key in _KEYS.values()):
        return ""
    return (
        f"The inputs are as signed {record.by_and_when}, but this release works out the headline figures differently."
        f"{_why_different(scheme, record)} {moved} To adopt the new figures, unlock and sign again."
    )


def _why_different(scheme: Scheme, record: Signed) -> str:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    count = int((members.retired_since(on) & members.in_scheme(on)).sum())
    if not count or record.fingerprint_version > 1:
        return ""
    return f" It values {counted(count, 'member')} who retired after the valuation date, whom earlier ones left out."


def _figures(scheme: Scheme) -> dict[str, float]:
    found = {key: each.figure.value for key, each in headlines(scheme).items()}
    return {name: float(found[key]) for key, name in _KEYS.items() if not is_missing(found.get(key))}
