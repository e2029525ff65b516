"""The record that a valuation has been signed, and so is locked."""

import datetime
from typing import Annotated

from models.formats import long_date
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings

FINGERPRINT_VERSION = 2


def _as_signed(label: str, kind: Kind, unit: str = "") -> Setting:
    return Setting(label, kind, "On the headline basis, as signed.", unit)


class Signed(Settings):
    """The job file's [signed]."""

    by: Annotated[str, Setting("Signed by", Kind.TEXT, "Who takes responsibility for the figures.")]
    date: Annotated[datetime.date, Setting("Signed on", Kind.DATE)]
    fingerprint: Annotated[str, Setting("Fingerprint", Kind.TEXT, "Of the members and settings, as signed.")]
    fingerprint_version: Annotated[
        int,
        Setting("Fingerprint version", Kind.WHOLE, "How the fingerprint was made.", low=1, high=FINGERPRINT_VERSION),
    ] = 1
    liability: Annotated[float, _as_signed("Liability", Kind.POUNDS)]
    funding_level: Annotated[float | None, _as_signed("Funding level", Kind.PERCENT)] = None
    men_65: Annotated[float | None, _as_signed("Life expectancy, man of 65", Kind.NUMBER, "years")] = None
    women_65: Annotated[float | None, _as_signed("Life expectancy, woman of 65", Kind.NUMBER, "years")] = None

    @property
    def by_and_when(self) -> str:
        return f"by {self.by} on {long_date(self.date)}"
