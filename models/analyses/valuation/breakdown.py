"""Which groups, tranches and kinds of benefit make up the liability?"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from calc.arrays import Floats, Ints
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import ROLE, bases_to_value, liability_name, name_and_role
from models.analyses.valuation.benefit_names import benefit_names
from models.analyses.valuation.equalisation import equalisation_lines
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.result import FEWEST_SHOWN, Column, Note, Result, Shown, Table
from models.scheme.job import Job
from models.scheme.scheme import Scheme

_SPLITS = {"group": "group", "tranche": "tranche", "benefit": "kind of benefit"}
Amounts = dict[str, float]


def breakdown(scheme: Scheme, *, history: bool = False) -> Result:
    job = scheme.job
    valuations = [value(scheme, basis) for basis in bases_to_value(job, history)]
    headline = value(scheme, job.headline)
    withheld: list[str] = []
    tables, rows = [], []
    for split, words in _SPLITS.items():
        amounts = [_amounts(scheme, valuation, split) for valuation in valuations]
        rows += [
            {**name_and_role(job, valuation.basis), "by": split, "name": name, "liability": amount}
            for valuation, own in zip(valuations, amounts, strict=True)
            for name, amount in own.items()
        ]
        names = list(dict.fromkeys(name for own in amounts for name in own))
        if split == "group" or len(names) > 1:
            tables.append(_table(job, split, names, valuations, amounts, Shown.SCREEN))
            if _has_thin_cell(headline, split, by_group="group" not in withheld):
                withheld.append(words)
            else:
                own = _amounts(scheme, headline, split)
                table = _table(job, split, list(own), [headline], [own], Shown.WORKBOOK)
                tables.append(replace(table, name=f"headline_{table.name}"))
    columns = [Column(key, key) for key in ("basis", "by", "name", "liability")]
    every = Table.of("liability_breakdown", "Breakdown", [*columns, ROLE], rows, shown=Shown.JSON)
    notes = [
        Note(
            f"The liability by {words} is left out of the trustees' workbook: alone or beside the other tables, it"
            f" could give a figure for fewer than {FEWEST_SHOWN} people.",
            shown=Shown.TO_READERS,
        )
        for words in withheld
    ]
    return Result("Liabilities in detail", (every, *tables), notes=tuple(notes))


def _amounts(scheme: Scheme, valuation: Valuation, split: str) -> Amounts:
    if split == "benefit":
        found = valuation.by_benefit
        return {names.total: found[key] for key, names in benefit_names().items() if found.get(key)}
    job, basis = scheme.job, valuation.basis
    parts = valuation.split(lambda part: getattr(part, split).name)
    listed = [each.name for each in (job.groups_of(basis) if split == "group" else job.benefits_of(basis).tranches)]
    return {name: parts[name].benefits for name in dict.fromkeys([*listed, *parts]) if name in parts}


def _has_thin_cell(valuation: Valuation, split: str, *, by_group: bool) -> bool:
    """Cells are crossed with status, and group if that is shown: two tables can differ by just one such cell."""
    held: dict[str, Callable[[Part], Iterable[tuple[str, Floats]]]] = {
        "group": lambda part: [("", np.full(len(part.positions), float(part.counts)))],
        "tranche": lambda part: [(part.tranche.name, part.lives.pension)],
        "benefit": lambda part: part.lives.amounts.items(),
    }
    people: dict[tuple[str, int, str], list[Ints]] = {}
    for part, _ in valuation.parts:
        for name, amounts in held[split](part):
            people.setdefault((part.group.name * by_group, part.status, name), []).append(part.positions[amounts > 0])
    counts = (int(np.count_nonzero(np.bincount(np.concatenate(own)))) for own in people.values())
    return any(0 < count < FEWEST_SHOWN for count in counts)


def _table(
    job: Job, split: str, names: list[str], valuations: list[Valuation], amounts: list[Amounts], shown: Shown
) -> Table:
    added = [equalisation_lines(each) | {"Expenses": each.expenses} for each in valuations]
    further = sorted({name for own in added for name, amount in own.items() if amount}, reverse=True)
    money = formats.pounds_for(max(valuation.liability for valuation in valuations) / 10)
    columns = [Column("name", _SPLITS[split].capitalize())]
    data: dict[str, list[object]] = {"name": [*names, *further, "All"]}
    for place, (valuation, own) in enumerate(zip(valuations, amounts, strict=True)):
        columns.append(Column(f"basis_{place}", liability_name(job, valuation.basis), money))
        data[f"basis_{place}"] = [
            *map(own.get, names),
            *(added[place].get(name, 0.0) for name in further),
            valuation.liability,
        ]
    title = f"Liabilities by {_SPLITS[split]}"
    return Table.of(f"liabilities_by_{split}", title, columns, data, total_rows=1, shown=shown)


ANALYSIS = Analysis(
    breakdown, order=55, page="Valuation", tab="In detail", with_history=partial(breakdown, history=True)
)
