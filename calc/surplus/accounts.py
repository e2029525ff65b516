"""The gains that come from setting the scheme's accounts against the liability. What isn't known is NaN."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Interest:
    """What 1 grows to by the second valuation: if held `throughout`, and if paid `evenly` over the period."""

    throughout: float
    evenly: float

    def on_surplus(self, surplus: float) -> float:
        return surplus * (self.throughout - 1)

    def investment_gain(self, opening_assets: float, closing_assets: float, net_income: float) -> float:
        return closing_assets - opening_assets * self.throughout - net_income * self.evenly

    def expenses_gain(self, opening_reserve: float, closing_reserve: float, paid: float) -> float:
        return opening_reserve * self.throughout - closing_reserve - paid * self.evenly

    def with_extra(self, extra_interest: float, liability: float) -> "Interest":
        """Where a rate before retirement has added so much to the `liability`, the assets must earn that too."""
        return Interest(self.throughout + (extra_interest / liability if liability else 0), self.evenly)

    def commutation(self, cash: float, assumed_share: float, commutable: float, cost: float) -> tuple[float, float]:
        """The gain on cash beyond that assumed for those who retired, and the cash: as assumed if it isn't known.

        Their pensions, which `cost` so much, would give `commutable` in cash.
        """
        if np.isnan(cash):
            return np.nan, commutable * assumed_share / max(1 - assumed_share, 1e-9)
        if not commutable:
            return 0.0, cash
        extra = cash - assumed_share * (commutable + cash)
        return extra * (cost / commutable - self.evenly), cash


def unexplained(opening: float, closing: float, gains: Sequence[float], untraced: float) -> float:
    """The change in surplus beyond the gains that are known."""
    return float(closing - opening - (np.nansum(gains) + untraced))
