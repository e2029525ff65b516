"""What are the liabilities, and do the assets cover them?"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import ROLE, bases_to_value, liability_name, name_and_role, role_notes
from models.analyses.valuation.equalisation import equalisation_lines, equalisation_notes
from models.engine.valuation.compensation import hampshire_shortfalls
from models.engine.valuation.liabilities import Valuation, funding_level, value
from models.result import FEWEST_SHOWN, Block, Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import BASIS_KINDS, Basis
from models.scheme.job import Job
from models.scheme.members import PENSIONER
from models.scheme.role_names import Role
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


def liabilities(scheme: Scheme, *, history: bool = False) -> Result:
    job = scheme.job
    bases = bases_to_value(job, history)
    valuations = [value(scheme, basis) for basis in bases]
    headline = value(scheme, job.headline)
    blocks: list[Block] = [
        Table.of(
            "liabilities",
            "Liabilities",
            (_BASIS, *_MEASURES, ROLE),
            [row | name_and_role(job, each.basis) for each in valuations for row in _by_status(each)],
            shown=Shown.JSON,
        ),
        Table.of(
            "headline_liabilities",
            f'Liabilities on the basis "{headline.basis.name}"',
            _MEASURES,
            [row | {"status": _heading(str(row["status"]))} for row in _by_status(headline, None)],
            total_rows=1,
            shown=Shown.TO_READERS,
        ),
        _funding(scheme, valuations),
    ]
    if len(valuations) > 1 and headline.parts:
        blocks += _side_by_side(job, valuations)
    notes = (*role_notes(job), *valuation_notes(scheme, history=history), *_hampshire(scheme, bases))
    return Result("Liabilities", tuple(blocks), notes=notes)


def _hampshire(scheme: Scheme, bases: list[Basis]) -> Iterator[Note]:
    for basis in (basis for basis in bases if basis.compensation):
        short, on_basis = hampshire_shortfalls(scheme, basis), f'On the basis "{basis.name}",'
        guarantee = "half the value of their benefits in the scheme, which the Hampshire judgment guarantees"
        if not (count := int(np.count_nonzero(short))):
            yield Note(f"{on_basis} every member's compensation is worth at least {guarantee}.")
            continue
        yield Note(
            f"{on_basis} compensation for {formats.counted(count, 'member')} is worth less than {guarantee}. Making it"
            f" up would add {formats.POUNDS.show(short.sum())}, which is not in the liability.",
            True,
            Shown.EVERYWHERE if count >= FEWEST_SHOWN else Shown.TO_ACTUARY,
        )


def valuation_notes(scheme: Scheme, *, history: bool = False) -> Iterator[Note]:
    """Nothing is projected to find them."""
    job = scheme.job
    yield from _member_cautions(scheme, value(scheme, job.headline))
    yield from equalisation_notes(scheme)
    for basis in bases_to_value(job, history):
        yield from _table_cautions(value(scheme, basis), basis is job.headline)


def _by_status(valuation: Valuation, nobody: int | None = 0) -> list[dict[str, object]]:
    """`nobody` stands for the members and pensions of the rows that add to the benefits."""
    rows: list[dict[str, object]] = [
        {
            "status": status,
            "lives": part.lives,
            "pension": part.pension,
            "liability": part.liability,
            "duration": part.duration,
        }
        for status, part in {**valuation.by_status(), "all": valuation}.items()
    ]
    blank = {"lives": nobody, "pension": nobody, "duration": None}
    for name, amount in (equalisation_lines(valuation) | {"expenses": valuation.expenses}).items():
        if amount or name != "expenses":
            rows.insert(-1, rows[-1] | blank | {"status": name, "liability": amount})
    return rows


def _heading(name: str) -> str:
    return name[0].upper() + name[1:]


def discounting_in_words(basis: Basis) -> str:
    after = formats.RATE.show(basis.discount)
    if basis.yield_curve:
        margin = f" {'+' if basis.curve_margin > 0 else '−'} {formats.RATE.show(abs(basis.curve_margin))}"
        after = f"Curve{margin if basis.curve_margin else ''}"
    if basis.pre_retirement_discount is None:
        return after
    return f"{formats.RATE.show(basis.pre_retirement_discount)} to retirement, then {after.lower()}"


def _funding(scheme: Scheme, valuations: list[Valuation]) -> Table:
    assets = scheme.job.scheme.assets
    rows = [
        {
            **name_and_role(scheme.job, valuation.basis),
            "named": liability_name(scheme.job, valuation.basis),
            "type": BASIS_KINDS.get(valuation.basis.kind or ""),
            "discount": None if valuation.basis.yield_curve else valuation.basis.discount,
            "discounting": discounting_in_words(valuation.basis),
            "liability": (liability := valuation.liability),
            "duration": valuation.duration,
            "assets": assets,
            "surplus": None if assets is None else assets - liability,
            "funding_level": funding_level(scheme, liability),
        }
        for valuation in valuations
    ]
    bases = [valuation.basis for valuation in valuations]
    in_words = any(basis.yield_curve or basis.pre_retirement_discount is not None for basis in bases)
    # The words need the room.
    money = formats.pounds_for(min(each.liability for each in valuations)) if in_words else formats.POUNDS
    columns = [
        Column("named", "Basis", shown=Shown.TO_READERS),
        replace(_BASIS, shown=Shown.JSON),
        *[Column("type", "Type", shown=Shown.JSON)] * any(basis.kind for basis in bases),
        Column("discount", "Discount rate", formats.RATE, shown=Shown.JSON if in_words else Shown.EVERYWHERE),
        *[Column("discounting", "Discount rate")] * in_words,
        Column("liability", "Liability", money),
    ]
    if assets is not None:
        columns += [
            Column("assets", "Assets", money),
            Column("surplus", "Surplus", money),
            Column("funding_level", "Funding level", formats.PERCENT),
        ]
    note = "Every basis values today's members at today's valuation date." if len(valuations) > 1 else ""
    if any(scheme.job.role_of(basis) == Role.LAST_TIME for basis in bases):
        note += " So the row for last time's basis is not the position at the last valuation."
    if assets is not None:
        note = f"{note} A negative surplus is a deficit.".strip()
    title = "The total on each basis" if assets is None else "Funding on each basis"
    return Table.of("funding", title, [*columns, _DURATION, ROLE], rows, note=note)


def statuses_to_show(valuation: Valuation) -> dict[str, Valuation]:
    """By status, unless one has so few members that its figures would be theirs."""
    statuses, together = valuation.by_status(), replace(valuation, whole=False, twins=())
    return statuses if all(part.lives >= FEWEST_SHOWN for part in statuses.values()) else {"all members": together}


def _side_by_side(job: Job, valuations: list[Valuation]) -> list[Block]:
    rows = [
        {
            "basis": liability_name(job, valuation.basis),
            **{name: part.liability for name, part in statuses_to_show(valuation).items()},
        }
        for valuation in valuations
    ]
    if any(valuation.equalisation for valuation in valuations):
        rows = [row | {"GMP equalisation": each.for_equalisation} for row, each in zip(rows, valuations, strict=True)]
    if any(valuation.expenses for valuation in valuations):
        rows = [row | {"expenses": valuation.expenses} for row, valuation in zip(rows, valuations, strict=True)]
    statuses = list(rows[0])[1:]
    money = formats.pounds_for(valuations[0].liability)
    columns = [_BASIS, *(Column(status, _heading(status), money) for status in statuses)]
    table = Table.of(
        "liabilities_by_basis", "Liabilities by status on each basis", columns, rows, shown=Shown.TO_READERS
    )
    return [Chart(table, "Liability", tuple(Series(status, Mark.BARS) for status in statuses), Layout.STACKED), table]


def _member_cautions(scheme: Scheme, valuation: Valuation) -> Iterator[Note]:
    if not valuation.parts:
        yield Note("Nobody is in the scheme at the valuation date. Check that date.", warning=True)
    waiting = scheme.members.status < PENSIONER  # even now, so not those who have retired since
    waits = (part.lives.wait_months[waiting[part.positions]] for part, _ in valuation.counted_parts)
    if overdue := sum(int((wait == 0).sum()) for wait in waits):
        members = formats.counted(overdue, "active or deferred member is", "active or deferred members are")
        rules = scheme.job.benefits_of(valuation.basis)
        increase = f"{'the' if rules.late_increase else 'no'} late-retirement increase"
        if not rules.late_increase and any(each.revaluation.is_gmp for each in rules.tranches):
            increase += " beyond any on a deferred GMP"
        yield Note(f"{members} at or past retirement age, and valued as retiring now with {increase}.")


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


ANALYSIS = Analysis(
    liabilities, order=50, page="Valuation", tab="Liabilities", with_history=partial(liabilities, history=True)
)
