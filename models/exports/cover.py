"""What the report's title page and margins say."""

from dataclasses import dataclass

from models.exports.draft import draft_reasons
from models.exports.pack import valuation_title
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report

DAMAGED_LOGO = "[report] logo: The picture is damaged. Choose another, or save it again as a PNG file."


@dataclass(frozen=True)
class Cover:
    scheme: str
    subtitle: str
    firm: str = ""
    prepared_by: str = ""
    logo: str = ""
    is_draft: bool = False
    addressees: str = ""

    @property
    def title(self) -> str:
        return f"{self.scheme}: {self.subtitle}"

    @property
    def kind(self) -> str:
        return "Report" if self.addressees else "Report to the trustees"

    @property
    def parties(self) -> dict[str, list[str]]:
        """Whom it is to and from, under their labels."""
        names = {"Addressed to": [self.addressees], "Prepared by": [self.prepared_by, self.firm]}
        return {label: list(filter(None, lines)) for label, lines in names.items() if any(lines)}


def cover_of(scheme: Scheme) -> Cover:
    report = scheme.job.report or Report()
    firm, author, logo, to = (text or "" for text in (report.firm, report.prepared_by, report.logo, report.addressees))
    return Cover(scheme.job.scheme.name, valuation_title(scheme), firm, author, logo, bool(draft_reasons(scheme)), to)
