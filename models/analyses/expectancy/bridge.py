"""Why do two bases differ, in years of life and in pounds?"""

from dataclasses import replace
from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.dates import calendar_time
from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.expectancy.life_expectancy import origins_in_words
from models.analyses.settings.idle_sections import noting_idle
from models.engine.expectancy.bridge import Stages, stages
from models.engine.expectancy.life_expectancy import YEARS_AHEAD, expectancy_at, main_groups
from models.engine.valuation.liabilities import value
from models.result import FEWEST_SHOWN, Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.mortality.long_term_rate import derivations
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.expectancy import Bridge

_TITLE = "Bridge between bases"
_LABELS = {
    "time": "Passage of time",
    "groups": "Grouping",
    "table": "Base table",
    "multiplier": "Multiplier",
    "improvement_model": "Improvement model",
    "long_term_rate": "Long-term rate",
    "other": "Financial and other",
}
_TIME_IS_FREE = (
    "The passage of time adds nothing to the liability, since the old basis had allowed for it. It can change life"
    " expectancy at a given age, since those who reach that age now were born later."
)
_STEP = Column("label", "Step")


@noting_idle("bridge")
def bridge(scheme: Scheme) -> Result:
    job, asked = scheme.job, scheme.job.bridge or Bridge()
    new = job.basis(asked.new)
    old = job.basis(asked.old) if asked.old else job.comparison if new is job.headline else _before(scheme, new)
    if old is None or old is new:
        need = Note("A bridge needs two different bases. Choose them, or add one.", shown=Shown.TO_ACTUARY)
        return Result(_TITLE, notes=(need,))
    between = stages(scheme, old, new)
    labels = _LABELS | {"old": f'Basis "{old.name}"', "new": f'Basis "{new.name}"'}
    end = job.scheme.valuation_date if asked.until == "valuation" else new.date
    pounds, figures = _in_pounds(scheme, old, new, between, labels)
    years = _in_years(scheme, old, new, between, labels, asked.age, end)
    notes = [
        f"Life expectancy runs from {formats.long_date(old.date)} to {formats.long_date(end)}. Every liability is for"
        f" today's members at {formats.long_date(job.scheme.valuation_date)}.",
        "Mortality is changed first, on the old basis's financial assumptions.",
        "Base table includes any age rating. The long-term rate has its own step where the old model has one that the"
        " new model can take; otherwise it is part of the improvement model.",
        origins_in_words(between.origins),
        *derivations((each for step in between.after.values() for each in step.mortality.values()), scheme.library),
    ]
    return Result(_TITLE, (*pounds, *years), figures, tuple(Note(text) for text in notes if text))


def _before(scheme: Scheme, basis: Basis) -> Basis:
    """Last time's for the technical provisions. Otherwise the one listed before it, or for the first the headline."""
    if scheme.job.role_of(basis) == Role.TECHNICAL_PROVISIONS and (last := scheme.job.basis_for(Role.LAST_TIME)):
        return last
    place = scheme.job.bases.index(basis)
    return scheme.job.bases[place - 1] if place else scheme.job.headline


def _steps(levels: Floats) -> Floats:
    """The first level, each change, and the last level."""
    return np.concatenate([levels[:1], np.diff(levels, axis=0), levels[-1:]])


def _waterfall(table: Table, key: str, y_label: str, shown: Shown = Shown.TO_READERS) -> Chart:
    return Chart(table, y_label, (Series(key, Mark.BARS),), Layout.WATERFALL, shown=shown)


def _in_pounds(
    scheme: Scheme, old: Basis, new: Basis, between: Stages, labels: dict[str, str]
) -> tuple[list[Block], tuple[Figure, ...]]:
    regrouped = {"groups": between.regrouped} if scheme.job.groups_of(old) != scheme.job.groups_of(new) else {}
    path = {"old": old, "time": old, **regrouped, **between.after, "other": new}
    liabilities = []
    for done, basis in enumerate(path.values()):
        checkpoint(done / len(path))
        liabilities.append(value(scheme, basis).liability)
    start, before_other, finish = liabilities[0], liabilities[-2], liabilities[-1]
    keys, amounts, money = [*path, "new"], _steps(np.array(liabilities)), formats.pounds_for(start)
    lives = value(scheme, new).lives
    columns = [
        _STEP,
        Column("step", "Key", shown=Shown.JSON),
        Column("lives", "Lives", formats.COUNT, shown=Shown.JSON),
        Column("amount", "Liability", money, lives="lives"),
        Column("share", "Share of the old", formats.RATE),
    ]
    data = {"label": [labels[key] for key in keys], "step": keys, "lives": lives, "amount": amounts}
    data["share"] = amounts / (start or np.nan)
    every = Table.of("bridge_liability", "In pounds", columns, data, shown=Shown.JSON)
    table = replace(every, name="bridge_pounds", note=_TIME_IS_FREE, total_rows=1, shown=Shown.TO_READERS)
    figures = tuple(
        Figure(label, amount, money, detail=formats.RATE.show(amount / (start or np.nan), signed=True))
        for label, amount in (
            ("Change from mortality", before_other - start),
            ("From other assumptions", finish - before_other),
            ("Change in the liability", finish - start),
        )
    )
    drawn = table.frame[table.frame["step"] != "time"].reset_index(drop=True)  # always nil, and the bars need its room
    chart = _waterfall(replace(table, title="From the old liability to the new", frame=drawn), "amount", "Liability")
    return [every, chart, table], figures if lives >= FEWEST_SHOWN else ()


def _in_years(
    scheme: Scheme, old: Basis, new: Basis, between: Stages, labels: dict[str, str], age: int, end: date
) -> list[Block]:
    path = {"old": (between.regrouped, old.date), "time": (between.regrouped, end)}
    path |= {key: (basis, end) for key, basis in between.after.items()}
    keys, ahead = [*path, "new"], np.array([0.0, YEARS_AHEAD])

    def steps_of(group: str) -> Floats:
        """By step, now and later."""
        stops = ((scheme.mortality(basis, group), calendar_time(day) + ahead) for basis, day in path.values())
        return _steps(np.array([expectancy_at(mortality, age, times) for mortality, times in stops]))

    found = {group: steps_of(group) for group in between.origins}
    rows = [
        {"group": group, "old_group": between.origins[group], "age": age, "step": key, "now": now, "in_20_years": later}
        for group, steps in found.items()
        for key, (now, later) in zip(keys, steps.tolist(), strict=True)
    ]
    every = Table.of("bridge_expectancy", "In years", [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)
    columns = [Column(f"group_{place}", group, formats.TWO_PLACES) for place, group in enumerate(found)]

    def table(name: str, title: str, when: int) -> Table:
        data = {"label": [labels[key] for key in keys]} | {each.key: found[each.label][:, when] for each in columns}
        return Table.of(name, title, [_STEP, *columns], data, total_rows=1, shown=Shown.TO_READERS)

    now = table("bridge_now", f"What changed life expectancy at {age}, in years", 0)
    later = table("bridge_later", f"The same for those aged {age} twenty years later", 1)
    main = main_groups(scheme, new).values()
    charts = [
        _waterfall(
            replace(now, name=f"bridge_{each.key}", title=f"{each.label}: life expectancy at {age}"),
            each.key,
            "Years",
            Shown.TO_READERS if each.label in main else Shown.SCREEN,
        )
        for each in columns
    ]
    return [every, now, later, *charts]


def _applies(scheme: Scheme) -> bool:
    return len(scheme.job.bases) > 1 or scheme.job.bridge is not None


ANALYSIS = Analysis(bridge, order=45, page="Life expectancy", tab="Bridge", section="bridge", applies=_applies)
