"""What every tab of the Risk page says about its scope, and who may see its amounts."""

from calc.risk.capital import simulations_needed
from calc.risk.simulation import RunOffs
from models import formats
from models.engine.valuation.liabilities import Valuation
from models.result import FEWEST_SHOWN, Note, Shown
from models.scheme.sections.risk import Risk

NO_PENSIONS = Note("No pensions are in payment, so there is nothing to measure. This needs pensioners or dependants.")


def amounts_shown(valuation: Valuation, shown: Shown = Shown.EVERYWHERE) -> Shown:
    """The cost of one or two pensions stays out of the trustees' files."""
    return shown if valuation.lives >= FEWEST_SHOWN else shown & ~Shown.WORKBOOK


def scope(valuation: Valuation) -> Note:
    spouses = " and the spouses' pensions to follow" * bool(valuation.by_benefit.get("spouse"))
    return Note(
        f"This covers {formats.counted(valuation.lives, 'pension')} in payment{spouses}, on"
        f' the basis "{valuation.basis.name}", without expenses. Members who have not retired are left out.'
    )


def pooling(found: RunOffs) -> list[Note]:
    text = (
        f"The cost of the smallest {formats.counted(found.pooled, 'pension')} is drawn as one normal amount, with its"
        " exact mean and variance. That moves the extra capital for chance by under about 1% of itself."
    )
    return [Note(text)] if found.pooled else []


def too_far_out(asked: Risk) -> list[Note]:
    if asked.simulations >= (needed := simulations_needed(asked.percentile)):
        return []
    text = (
        f"{asked.simulations:,} simulations are too few to place the {formats.plain_percent(asked.percentile)} point,"
        f" so its extra capital is left blank. Use at least {needed:,}, or a lower percentile."
    )
    return [Note(text, warning=True)]
