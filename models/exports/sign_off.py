"""The end of the main report: a place for the certificate, and the signature."""

from models.analyses.claims import has_pensions
from models.analyses.narrative import Answer, Blank, Commentary
from models.exports.signature import signature_warning
from models.formats import long_date
from models.result import Note, Result
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report

SIGNATURE = "Signature"
_CERTIFICATE = "Certificate"
_NO_WORDS = "[Place for the certificate of the technical provisions. Its prescribed words have not been supplied.]"


def sign_off(scheme: Scheme) -> Result:
    """A valuation that has changed since it was signed is treated as unsigned."""
    report, signed = scheme.job.report or Report(), scheme.job.signed
    provisions = scheme.job.basis_for(Role.TECHNICAL_PROVISIONS)
    notes: list[Note] = []
    if report.certificate:
        notes.append(Commentary(report.certificate, heading=_CERTIFICATE))
    elif has_pensions(scheme) and provisions and not provisions.starter:
        notes.append(Answer(_NO_WORDS, heading=_CERTIFICATE))
    if signed and signature_warning(scheme):
        notes.append(Note(f"The valuation has changed since it was signed {signed.by_and_when}.", True))
        signed = None
    known = {"Name": signed and signed.by, "Firm": report.firm, "Date": signed and long_date(signed.date)}
    if filled := [f"{label}: {text}" for label, text in known.items() if text]:
        notes.append(Commentary("\n".join(filled), heading="Signed by" if signed else ""))
    blanks = ("Signature", *(label for label, text in known.items() if not text), "Qualification")
    return Result(SIGNATURE, notes=(*notes, *map(Blank, blanks)))
