"""How many members leave a spouse?"""

import pandas as pd

from models.analyses import Analysis
from models.analyses.members.revalued import unrevalued_note
from models.analyses.settings.idle_sections import noting_idle
from models.engine.members.profile import LIFESTYLE_LABELS, profile
from models.engine.valuation.proportion_married import evidence
from models.formats import COUNT, PERCENT
from models.result import Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_SEXES = ("Men", "Women")
_WEIGHTS = "The first figure is by lives. The last is weighted by pension, as the liability is."
_SOURCES = {
    "column": "From the marital status of living members, where it is known.",
    "deaths": "From the share of members' deaths that a spouse's pension followed, by age at death. A spouse who can't"
    " be matched, such as one who has moved, makes it too low.",
    "table": "An assumption, not an observation, so it has no interval: the assumed table, applied to the members' ages"
    " and any postcode profile. Its defaults are our own, not a published table.",
}


@noting_idle("marriage")
def married(scheme: Scheme) -> Result:
    found, settings = evidence(scheme), scheme.job.marriage
    shown = Shown.EVERYWHERE if settings else Shown.TO_ACTUARY
    was_asked = settings is not None and settings.source not in ("best", found.source)
    notes = [Note(text, was_asked, Shown.TO_ACTUARY) for text in found.passed_over]
    if found.records.empty:
        return Result("Spouses", notes=(*notes, Note("There are no members who could leave a spouse.", shown=shown)))
    figures = [Column("lives", "Deaths" if found.source == "deaths" else "Members", COUNT)]
    figures.append(Column("proportion", "Married", PERCENT, lives="lives"))
    if found.source != "table":
        figures += [Column("low", "95% from", PERCENT, lives="lives"), Column("high", "95% to", PERCENT, lives="lives")]
    figures.append(Column("by_amounts", "Married, by amounts", PERCENT, lives="lives"))

    def table(name: str, title: str, rows: pd.DataFrame, *by: Column, note: str = "") -> Table:
        named = rows.assign(sex=[_SEXES[sex] for sex in rows["sex"]])
        columns = [Column("sex", "Sex"), *by, *figures]
        return Table.of(name, title, columns, dict(named), note=note, shown=Shown.TO_ACTUARY if by else shown)

    bands = found.by("band")
    by_age = bands.assign(band=[_band(age) for age in bands["band"]])
    blocks: list[Block] = [
        table("married", "Proportion married", found.by(), note=f"{_SOURCES[found.source]} {_WEIGHTS}"),
        _chart(bands, observed=found.source != "table"),
        table("married_by_age", "By age", by_age, Column("band", "Age")),
    ]
    if profile(scheme).has_deciles:
        groups = found.by("lifestyle")
        groups["lifestyle"] = [LIFESTYLE_LABELS[place] for place in groups["lifestyle"]]
        lifestyle, note = Column("lifestyle", "Lifestyle"), unrevalued_note(scheme)
        blocks.append(table("married_by_lifestyle", "By lifestyle group", groups, lifestyle, note=note))
    return Result("Spouses", tuple(blocks), notes=tuple(notes))


def _band(age: int) -> str:
    return {20: "Under 30", 90: "90 and over"}.get(age, f"{age}–{age + 9}")


def _chart(bands: pd.DataFrame, *, observed: bool) -> Chart:
    ages = sorted(set(bands["band"]))
    data, columns, series = {"band": list(map(_band, ages))}, [Column("band", "Age")], []
    for sex, own in bands.groupby("sex"):
        who, by_band = _SEXES[int(str(sex))], own.set_index("band").reindex(ages)
        for key, source in ((who, "proportion"), (f"{who}, from", "low"), (f"{who}, to", "high")):
            data[key] = list(by_band[source])
            columns.append(Column(key, key, PERCENT))
        series.append(Series(who, Mark.LINE_AND_POINTS, interval=(f"{who}, from", f"{who}, to") if observed else None))
    drawn = Table.of("married_chart", "Proportion married, by age", columns, data)
    return Chart(drawn, "Married", tuple(series), shown=Shown.SCREEN)


ANALYSIS = Analysis(married, order=66, page="Bases", tab="Spouses", rests_on_bases=False, section="marriage")
