"""How much rests on a few lives?"""

import numpy as np

from calc.risk.concentration import fewest_holding, gini, lorenz
from models import formats
from models.analyses import Analysis
from models.analyses.risk.risk_notes import NO_PENSIONS, scope
from models.engine.risk.longevity_risk import has_pensions, in_payment, pensioners
from models.privacy import is_personal
from models.result import FEWEST_SHOWN, Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Concentration"
_STEPS = 50


def concentration(scheme: Scheme) -> Result:
    valuation = in_payment(scheme)
    keys = [Column(key, key) for key in ("gini", "lives", "lives_with_half_the_liability")]
    if not has_pensions(valuation):
        blank = Table.of("concentration", _TITLE, keys, [{"lives": valuation.lives}], shown=Shown.JSON)
        return Result(_TITLE, (blank,), notes=(NO_PENSIONS,))
    pensions, values = pensioners(scheme).pensions, valuation.member_values(len(scheme.members))
    values, lives = values[~np.isnan(values)], len(pensions)
    index, few = gini(pensions), fewest_holding(values, 0.5)
    row = {"gini": index, "lives": lives, "lives_with_half_the_liability": few}
    figures = (
        Figure("Gini index of pensions", index, formats.TWO_PLACES, detail="0 if all are equal; near 1 if one has all"),
        Figure("Lives with half the liability", few, formats.COUNT, detail=f"{few / lives:.1%} of {lives:,}"),
    )

    along = np.linspace(0, 1, _STEPS + 1)
    labels = {"lives": "Share of lives, smallest first", "pension": "Pensions", "liability": "Liability"}
    curves = Table.of(
        "lorenz",
        "Lorenz curve",
        [Column(key, label, formats.PERCENT) for key, label in (labels | {"equal": "If all were equal"}).items()],
        {"lives": along, "pension": lorenz(pensions, along), "liability": lorenz(values, along), "equal": along},
    )
    series = (Series("pension"), Series("liability"), Series("equal", Mark.DASHED, 6))
    # The last step of the curve is the largest pensions.
    is_safe = lives >= _STEPS * FEWEST_SHOWN and not is_personal(np.sort(pensions)[-(lives // _STEPS) :])
    chart = Chart(curves, "Share of the total", series, shown=Shown.TO_READERS if is_safe else Shown.SCREEN)

    order, edges = np.argsort(pensions, kind="stable"), np.linspace(0, lives, 11)
    shares = {
        key: np.diff(np.interp(edges, np.arange(lives + 1), np.append(0, held[order].cumsum()))) / held.sum()
        for key, held in (("pension", pensions), ("liability", values))
    }
    has_safe_tenths = lives >= 10 * FEWEST_SHOWN and not is_personal(pensions[order][-(lives // 10) :])
    deciles = Table.of(
        "concentration_deciles",
        "Share by size of pension",
        [Column("decile", "Tenth of lives", formats.WHOLE)]
        + [Column(key, f"Share of {labels[key].lower()}", formats.PERCENT) for key in shares],
        {"decile": np.arange(1, 11), **shares},
        note="The first tenth has the smallest pensions. A life on a boundary is shared between two.",
        shown=Shown.EVERYWHERE if has_safe_tenths else Shown.TO_ACTUARY,
    )
    alone = [Note("There is only one pension, so there is no spread to measure.")] * (lives == 1)
    blocks = (Table.of("concentration", _TITLE, keys, [row], shown=Shown.JSON), chart, deciles)
    return Result(_TITLE, blocks, figures, (*alone, scope(valuation)))


ANALYSIS = Analysis(concentration, order=81, page="Risk", tab=_TITLE, section="risk")
