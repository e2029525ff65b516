"""Signing a valuation, and checking later that it is still what was signed."""

from datetime import date
from math import isclose

from models.analyses.headline import headlines
from models.exports.fingerprint import fingerprint
from models.formats import POUNDS, is_missing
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
    if fingerprint(scheme) != record.fingerprint:
        what = "inputs"
    elif not all(isclose(now.get(key, 0), getattr(record, key) or 0, rel_tol=1e-8) for key in _KEYS.values()):
        what = "headline figures"
    else:
        return ""
    return (
        f"The {what} no longer match those signed {record.by_and_when}. The liability was signed at"
        f" {POUNDS.show(record.liability)} and is now {POUNDS.show(now['liability'])}. Go back to the signed files,"
        " or sign again."
    )


def _figures(scheme: Scheme) -> dict[str, float]:
    found = {key: each.figure.value for key, each in headlines(scheme).items()}
    return {name: float(found[key]) for key, name in _KEYS.items() if not is_missing(found.get(key))}
