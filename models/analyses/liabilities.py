"""What are the liabilities, and do the assets cover them?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.workings.valuation import Valuation, funding_level, value
from models.result import FEWEST_SHOWN, Block, Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.members import PENSIONER
from models.scheme.scheme import Scheme

_BASIS = Column("basis", "Basis")
_DURATION = Column("duration", "Duration", formats.ONE_PLACE, "years")
_MEASURES = (
    Column("status", "Status"),
    Column("lives", "Members", formats.COUNT),
    # Not for trustees, who could subtract it from the membership table to find a withheld figure.
    Column("pension", "Pensions", formats.POUNDS, "a year", shown=Shown.TO_ACTUARY),
    Column("liability", "Liability", formats.POUNDS, lives="lives"),
    replace(_DURATION, lives="lives"),
)


def liabilities(scheme: Scheme) -> Result:
    valuations = [value(scheme, basis) for basis in scheme.job.bases]
    headline = value(scheme, scheme.job.headline)
    blocks: list[Block] = [
        Table.of(
            "liabilities",
            "Liabilities",
            (_BASIS, *_MEASURES),
            [row for valuation in valuations for row in _by_status(valuation)],
            shown=Shown.JSON,
        ),
        Table.of(
            "headline_liabilities",
            f'Liabilities on the basis "{headline.basis.name}"',
            _MEASURES,
            [row | {"status": str(row["status"]).capitalize()} for row in _by_status(headline)],
            total_rows=1,
            shown=Shown.TO_READERS,
        ),
        _funding(scheme, valuations),
    ]
    if len(valuations) > 1 and headline.parts:
        blocks += _side_by_side(valuations)
    notes = [note for valuation in valuations for note in _table_cautions(valuation, valuation == headline)]
    return Result("Liabilities", tuple(blocks), notes=(*_member_cautions(headline), *notes))


def _by_status(valuation: Valuation) -> list[dict[str, object]]:
    return [
        {
            "basis": valuation.basis.name,
            "status": status,
            "lives": part.lives,
            "pension": part.pension,
            "liability": part.liability,
            "duration": part.duration,
        }
        for status, part in {**valuation.by_status(), "all": valuation}.items()
    ]


def _funding(scheme: Scheme, valuations: list[Valuation]) -> Table:
    assets = scheme.job.scheme.assets
    rows = [
        {
            "basis": valuation.basis.name,
            "discount": valuation.basis.discount,
            "liability": (liability := valuation.liability),
            "duration": valuation.duration,
            "assets": assets,
            "surplus": None if assets is None else assets - liability,
            "funding_level": funding_level(scheme, liability),
        }
        for valuation in valuations
    ]
    columns = [
        _BASIS,
        Column("discount", "Discount rate", formats.RATE),
        Column("liability", "Liability", formats.POUNDS),
    ]
    if assets is not None:
        columns += [
            Column("assets", "Assets", formats.POUNDS),
            Column("surplus", "Surplus", formats.POUNDS),
            Column("funding_level", "Funding level", formats.PERCENT),
        ]
    note = "Every basis values today's members at today's valuation date." if len(valuations) > 1 else ""
    if assets is not None:
        note = f"{note} A negative surplus is a deficit.".strip()
    title = "The total on each basis" if assets is None else "Funding on each basis"
    return Table.of("funding", title, [*columns, _DURATION], rows, note=note)


def statuses_to_show(valuation: Valuation) -> dict[str, Valuation]:
    """By status, unless one has so few members that its figures would be theirs."""
    statuses = valuation.by_status()
    return statuses if all(part.lives >= FEWEST_SHOWN for part in statuses.values()) else {"all members": valuation}


def _side_by_side(valuations: list[Valuation]) -> list[Block]:
    rows = [
        {"basis": valuation.basis.name, **{name: part.liability for name, part in statuses_to_show(valuation).items()}}
        for valuation in valuations
    ]
    statuses = list(rows[0])[1:]
    money = formats.pounds_for(valuations[-1].liability)
    columns = [_BASIS, *(Column(status, status.capitalize(), money) for status in statuses)]
    table = Table.of(
        "liabilities_by_basis", "Liabilities by status on each basis", columns, rows, shown=Shown.TO_READERS
    )
    return [Chart(table, "Liability", tuple(Series(status, Mark.BARS) for status in statuses), Layout.STACKED), table]


def _member_cautions(valuation: Valuation) -> Iterator[Note]:
    if not valuation.parts:
        yield Note("Nobody is in the scheme at the valuation date. Check that date.", warning=True)
    waits = (part.lives.wait_months for part, _ in valuation.counted_parts if part.status < PENSIONER)
    if overdue := sum(int((wait == 0).sum()) for wait in waits):
        members = formats.counted(overdue, "active or deferred member is", "active or deferred members are")
        yield Note(f"{members} at or past retirement age, and valued as retiring now with no late-retirement increase.")


def _table_cautions(valuation: Valuation, is_headline: bool) -> Iterator[Note]:
    young = old = 0
    for part, terms in valuation.counted_parts:
        lives = [(terms.mortality, part.lives.age)]
        if terms.spouse_mortality is not None:
            lives.append((terms.spouse_mortality, part.lives.spouse_age[part.lives.spouse_share > 0]))
        young += sum(int(mortality.below_table(ages).sum()) for mortality, ages in lives)
        old += int((np.floor(part.lives.age) >= terms.mortality.closing_age).sum())
    on_basis = f'On the basis "{valuation.basis.name}",'
    shown = Shown.EVERYWHERE if is_headline else Shown.TO_ACTUARY
    if young:
        lives_touched = formats.counted(young, "member or spouse is", "members or spouses are")
        yield Note(f"{on_basis} {lives_touched} below a table's first age, and take its first rate.", shown=shown)
    if old:
        members = formats.counted(old, "member is", "members are")
        yield Note(f"{on_basis} {members} past a table's last age, and assumed to die within a year.", True, shown)


ANALYSIS = Analysis(liabilities, order=50, page="Valuation")
