"""The inputs to the analysis of surplus."""

from typing import Annotated

from models.scheme.basis import yearly_rate
from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import Settings


def _pounds(label: str, help: str) -> Setting:
    return Setting(label, Kind.POUNDS, help, low=0, high=1e13)


def _actual(label: str, help: str) -> Setting:
    return yearly_rate(label, f"The yearly average since the last valuation. {help}", "As assumed")


class Surplus(Settings):
    """The job file's [surplus]. Amounts paid are totals since the last valuation."""

    basis: Annotated[str | None, basis_setting("Last basis", "That of the last valuation.", "Last time's")] = None
    opening_assets: Annotated[float | None, _pounds("Assets last time", "Their value at the last valuation.")] = None
    normal_contributions: Annotated[
        float | None, _pounds("Normal contributions", "From members and the employer, in total over the period.")
    ] = None
    deficit_contributions: Annotated[float | None, _pounds("Deficit contributions", "In total over the period.")] = None
    benefits_paid: Annotated[float | None, _pounds("Benefits paid", "Pensions, and lump sums on death.")] = None
    cash_paid: Annotated[float | None, _pounds("Retirement cash paid", "Lump sums taken at retirement.")] = None
    transfers_paid: Annotated[float, _pounds("Transfers paid", "To members who have an exit date.")] = 0.0
    expenses_paid: Annotated[float | None, _pounds("Expenses paid", "Those met from the assets.")] = None
    increase: Annotated[float | None, _actual("Actual increases", "For pensions that rise as the basis says.")] = None
    revaluation: Annotated[float | None, _actual("Actual revaluation", "For pensions revalued as the basis says.")] = (
        None
    )
    salary_growth: Annotated[float | None, _actual("Actual salary growth", "Before the salary scale.")] = None
    rpi: Annotated[float | None, _actual("Actual RPI", "For tranches that follow it.")] = None
    cpi: Annotated[float | None, _actual("Actual CPI", "For tranches that follow it.")] = None

    @property
    def has_increases(self) -> bool:
        return any(rate is not None for rate in (self.increase, self.revaluation, self.rpi, self.cpi))
