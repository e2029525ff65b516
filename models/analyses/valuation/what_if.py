"""What would the liability and life expectancy be at other multipliers and long-term rates?"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import product

from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.engine.expectancy.life_expectancy import main_groups
from models.engine.valuation.what_if import Outcome, outcome
from models.formats import Format, listed, plain_percent
from models.result import Column, Note, Result, Shown, Table
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import FlatImprovement
from models.scheme.mortality.long_term_rate import at_rate, derivations, rate_of
from models.scheme.scheme import Scheme
from models.scheme.sections.what_if import WhatIf
from models.scheme.settings import settings_in

TITLE = "What if"
MEASURES = {
    "liability": "Liability",
    "men_65": "Men's life expectancy at 65",
    "women_65": "Women's life expectancy at 65",
}


@dataclass(frozen=True)
class WhatIfGrid:
    """What was asked for, and the current assumption too: a scale of 1 at `current_rate`.

    A rate of None leaves each group its own. It is there when the groups don't share one.
    """

    scales: list[float]
    rates: list[float | None]
    current_rate: float | None
    cells: dict[tuple[float, float | None], Outcome]

    def figure(self, measure: str, scale: float, rate: float | None) -> float | None:
        found: float | None = getattr(self.cells[scale, rate], measure)
        return found

    def current(self, measure: str) -> float | None:
        return self.figure(measure, 1, self.current_rate)

    def format(self, measure: str) -> Format:
        return formats.pounds_for((self.current(measure) or 0) / 10) if measure == "liability" else formats.TWO_PLACES

    def rate_label(self, rate: float | None) -> str:
        return "As now" if rate is None else plain_percent(rate) + " (now)" * (rate == self.current_rate)

    def scale_label(self, scale: float) -> str:
        return f"× {plain_percent(scale)}" + " (now)" * (scale == 1)


def what_if_grid(scheme: Scheme) -> WhatIfGrid:
    asked = scheme.job.what_if or WhatIf()
    own = {rate_of(each, scheme.library) for each in scheme.job.headline.mortality.values()} - {None}
    current = own.pop() if len(own) == 1 else None
    scales = sorted({*asked.steps("scales"), 1.0})
    rates = sorted({*asked.steps("long_term_rates"), current}, key=lambda rate: -1 if rate is None else rate)
    cells = {}
    for done, (rate, scale) in enumerate(product(rates, scales)):
        checkpoint(done / len(scales) / len(rates))
        cells[scale, rate] = outcome(scheme, scale, rate)
    return WhatIfGrid(scales, rates, current, cells)


def what_if(scheme: Scheme) -> Result:
    asked, grid = scheme.job.what_if or WhatIf(), what_if_grid(scheme)
    rows = [
        {"scale": scale, "long_term_rate": rate, **asdict(grid.cells[scale, rate])}
        for scale, rate in product(asked.steps("scales"), asked.steps("long_term_rates"))
    ]
    pairs = Table.of("what_if", TITLE, [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)
    tables = (_as_grid(grid, measure) for measure in MEASURES if grid.current(measure) is not None)
    return Result(TITLE, (pairs, *tables), notes=what_if_notes(scheme, grid))


def _as_grid(grid: WhatIfGrid, measure: str) -> Table:
    columns = [Column("scale", "Multipliers")]
    data: dict[str, object] = {"scale": [grid.scale_label(scale) for scale in grid.scales]}
    for place, rate in enumerate(grid.rates):
        columns.append(Column(f"rate_{place}", grid.rate_label(rate), grid.format(measure)))
        data[f"rate_{place}"] = [grid.figure(measure, scale, rate) for scale in grid.scales]
    title = f"{MEASURES[measure]}{'' if measure == 'liability' else ', in years'}, at each long-term rate"
    return Table.of(f"what_if_{measure}", title, columns, data, shown=Shown.WORKBOOK)


def what_if_notes(scheme: Scheme, grid: WhatIfGrid) -> tuple[Note, ...]:
    return (*(Note(text, True) for text in _cautions(scheme, grid)), *map(Note, _terms(scheme, grid)))


def _cautions(scheme: Scheme, grid: WhatIfGrid) -> Iterator[str]:
    rates = [rate for rate in grid.rates if rate is not None]
    stuck: dict[str, list[str]] = {}
    for group, held in scheme.job.headline.mortality.items():
        if rate_of(held, scheme.library) is None:
            stuck.setdefault("have no long-term rate, so they stay as they are at every rate", []).append(group)
        elif lacking := [plain_percent(rate) for rate in rates if not at_rate(held, rate, scheme.library)]:
            words = f"can't be derived at {listed(lacking)} without a last data year, so there they stay as they are"
            stuck.setdefault(words, []).append(group)
    for words, groups in stuck.items():
        yield f"In the what-if grid, the improvements of {_quoted(groups)} {words}. The scales still apply."


def _terms(scheme: Scheme, grid: WhatIfGrid) -> Iterator[str]:
    basis, library = scheme.job.headline, scheme.library
    yield (
        f'On the basis "{basis.name}", each scale multiplies every group\'s multiplier, and each long-term rate'
        f" replaces every group's. Life expectancy is for {_quoted(list(main_groups(scheme, basis).values()))}."
    )
    if flat := [group for group, held in basis.mortality.items() if isinstance(held.improvement, FlatImprovement)]:
        yield f"The long-term rate replaces the flat rate of {_quoted(flat)} in every year, past and future."
    if any(settings_in(basis.decrements, Assumption)):
        yield "The basis's separate mortality before retirement or after ill health stays as it is."
    if Outcome() in grid.cells.values():
        yield "A blank means that a multiplier would be out of range."
    tried = (
        at_rate(held, rate, library) for held in basis.mortality.values() for rate in grid.rates if rate is not None
    )
    yield from derivations(tried, library)


def _quoted(groups: list[str]) -> str:
    return listed(f'"{group}"' for group in dict.fromkeys(groups)) if groups else "nobody"


ANALYSIS = Analysis(what_if, order=67, page="Mortality", tab=TITLE, section="what_if")
