"""Why has the surplus changed since the last valuation?"""

from dataclasses import replace
from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.surplus.movements import Movement
from models import formats
from models.analyses import Analysis
from models.analyses.gains.surplus_notes import cautions, timing_note
from models.analyses.settings.idle_sections import noting_idle
from models.engine.surplus.analysis_of_surplus import SurplusAnalysis, analyse
from models.errors import InputError
from models.privacy import is_personal
from models.result import FEWEST_SHOWN, Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.ids import has_ids
from models.scheme.job import Job
from models.scheme.members import ACTIVE, PENSIONER
from models.scheme.role_names import Role
from models.scheme.roles import is_for_funding
from models.scheme.scheme import Scheme
from models.scheme.sections.surplus import Surplus
from models.scheme.setting import Kind
from models.scheme.settings import SettingError

_UNLIKE_AMOUNTS = (
    "One extract's deferred pensions are read as at leaving, and the other's as current. If both files have the same"
    " kind, say so in how each is read: the last valuation's members have their own setting."
)
_TITLE = "Analysis of surplus"
# Each line's label, and the bar that it is part of.
_LABELS = {
    "opening": ("Surplus at the last valuation", "Last time"),
    "interest": ("Interest on the surplus", "Returns"),
    "investment": ("Investment return", "Returns"),
    "accrual": ("Normal contributions against accrual", "Net paid in"),
    "deficit_contributions": ("Deficit contributions", "Net paid in"),
    "expenses": ("Expenses", "Net paid in"),
    "increases": ("Pension increases and revaluation", "Indexation"),
    "timing": ("Timing of increases and payments", "Indexation"),
    "salaries": ("Salaries", "Indexation"),
    "mortality": ("Mortality", "Members"),
    "withdrawals": ("Withdrawals", "Members"),
    "transfers": ("Transfers and other exits", "Members"),
    "retirements": ("Early, late and ill-health retirements", "Members"),
    "commutation": ("Commutation", "Members"),
    "spouses": ("Spouses", "Members"),
    "equalisation": ("Reserve for GMP equalisation", "Members"),
    "funds": ("Cash balances and funds", "Members"),
    "benefits": ("Benefit changes", "Basis"),
    "financial": ("Change of financial assumptions", "Basis"),
    "demographic": ("Change of demographic assumptions", "Basis"),
    "untraced": ("Untraced", "Untraced"),
    "closing": ("Surplus at this valuation", "Now"),
}
_PARTS = {
    "new_spouses": "Spouses: new pensions against those assumed",
    "married": "Spouses: resetting the proportion married",
    "amounts": "Untraced: pensions that don't follow the increases given",
    "members": "Untraced: members who came, went or changed status unexplained",
    "paid": "Untraced: benefits paid against those that the data imply",
    "approximation": "Untraced: approximations in the tracing",
    "lacking": "Untraced: the lines that lack an input",
}
_INPUTS = {key: setting.label.lower() for key, setting in Surplus.declared()}
_INPUTS |= {"assets": "assets now", "commutation_factors": "commutation factors"}
# The lines that rest on the few members to whom something happened.
_RESTS_ON = {"mortality": Movement.DIED, "withdrawals": Movement.WITHDREW, "transfers": Movement.EXITED}
_RESTS_ON |= {"retirements": Movement.RETIRED, "commutation": Movement.RETIRED}
_PAID_TO = {"transfers_paid": "transfers", "cash_paid": "retirements", "benefits_paid": "in_payment"}
_MAY_BE_PRIVATE = (*_PAID_TO, "normal_contributions", "salary_growth")
_KNOWN = ("opening", "interest", "investment", "deficit_contributions", "expenses", "financial", "demographic")
_BARS = (
    "The chart gathers the table's lines. Returns are interest and investment. Net paid in is contributions less"
    " accrual and expenses. Indexation is the rises in pensions and salaries. Members is {members}."
    " Basis is the changes of benefits and assumptions."
)
_RARE_LINES = {"equalisation": "GMP equalisation", "funds": "funds"}
LARGE_UNTRACED = 0.005


@noting_idle("surplus")
def surplus(scheme: Scheme) -> Result:
    job, inputs = scheme.job, scheme.job.surplus or Surplus()
    if scheme.previous is None or job.previous is None:
        return _lacking("It needs the members at the last valuation. Add them on the Members page, under Sources.")
    if not (has_ids(scheme.previous) and has_ids(scheme.members) and len(scheme.previous) and len(scheme.members)):
        return _lacking("To trace each member, both extracts need a column of ids.")
    old = job.basis(inputs.basis) if inputs.basis else _last_basis(job, job.previous.date)
    try:
        found = analyse(scheme, old)
    except InputError as error:
        problem = error.problem if isinstance(error, SettingError) else error
        return _lacking(f"The last valuation's members can't be valued on basis \"{old.name}\". {problem}")
    money, untraced = formats.pounds_for(found.liability), sum(found.untraced.values())
    share = untraced / (found.liability or np.nan)
    figures = (
        Figure("Surplus last time", found.opening, money, detail=formats.long_date(job.previous.date)),
        Figure("Surplus now", found.closing, money, detail=formats.long_date(job.scheme.valuation_date)),
        Figure("Untraced", untraced, money, detail=f"{formats.RATE.show(abs(share))} of the liability"),
    )
    notes = [
        Note(
            f'Gains are positive, and a deficit is a negative surplus. Experience is measured on basis "{old.name}",'
            f" which gives a liability of {money.show(found.moved.opening.liability)} at the last valuation. The change"
            f' to basis "{job.headline.name}" comes last. Money paid in and out is taken as spread evenly'
            + (", apart from pensions." if found.moved.period.timing.per_year == 1 else ".")
            + " The lines for investment, increases, salaries and members are the gain over what was assumed."
        )
    ]
    behind = {key: _behind(scheme, found, line) for key, line in _PAID_TO.items()}
    personal = [key for key, amounts in behind.items() if amounts is not None and is_personal(amounts)]
    notes += cautions(found, inputs, money, personal)
    if "timing" in found.lines:
        notes.append(timing_note(job.benefits_of(found.moved.opening.basis).increase_month))
    if abs(share) > LARGE_UNTRACED:
        notes.append(Note("The untraced amount is large. Look into its parts before relying on the lines.", True))
        if scheme.previous is not None and scheme.previous.at_leaving.any() != scheme.members.at_leaving.any():
            notes.append(Note(_UNLIKE_AMOUNTS, True))
    if min(found.moved.opening.lives, found.moved.closing.lives) < FEWEST_SHOWN:
        blocks = tuple(replace(block, shown=block.shown & Shown.TO_ACTUARY) for block in _blocks(scheme, found, money))
        return Result(_TITLE, blocks, notes=tuple(replace(note, shown=Shown.TO_ACTUARY) for note in notes))
    shown = tuple(figure for figure in figures if not formats.is_missing(figure.value))
    earners = _behind(scheme, found, "salaries")
    used = _inputs_used(scheme, inputs, is_private=bool(personal) or (earners is not None and is_personal(earners)))
    return Result(_TITLE, (*_blocks(scheme, found, money), used), shown, tuple(notes))


def _inputs_used(scheme: Scheme, inputs: Surplus, *, is_private: bool) -> Table:
    """If one amount is private then its like go too, or it could be worked out from them and the investment return."""
    rows = [
        {"item": setting.label, "amount" if setting.kind is Kind.POUNDS else "rate": held}
        for key, setting in Surplus.declared()
        if key != "basis" and (held := getattr(inputs, key)) is not None
        if not (is_private and key in _MAY_BE_PRIVATE)
    ]
    if any("amount" in row for row in rows) and scheme.job.scheme.assets is not None:
        rows.insert(int(inputs.opening_assets is not None), {"item": "Assets now", "amount": scheme.job.scheme.assets})
    values = Column("amount", "Amount", formats.POUNDS), Column("rate", "Rate", formats.RATE, "a year")
    columns = [Column("item", "Item"), *(each for each in values if any(each.key in row for row in rows))]
    note = "As entered. Payments are totals, and rates are yearly averages, since the last valuation."
    if is_private:
        note += (
            " Normal contributions, payments to members and salary growth are left out, since one of them could show a"
            " member's own."
        )
    title = "The accounts and actual rises behind the analysis"
    return Table.of("surplus_inputs", title, columns, rows, note=note, shown=Shown.WORKBOOK)


def _last_basis(job: Job, day: date) -> Basis:
    """Last time's, unless the headline is for another purpose or was itself in force then: then the nearest like it."""
    last = job.basis_for(Role.LAST_TIME)
    if last and is_for_funding(job.headline) and (last.role or abs(last.date - day) <= abs(job.headline.date - day)):
        return last
    return min(
        (basis for basis in job.bases if basis.kind == job.headline.kind), key=lambda basis: abs(basis.date - day)
    )


def _lacking(need: str) -> Result:
    return Result(_TITLE, notes=(Note(need, shown=Shown.TO_ACTUARY),))


def _behind(scheme: Scheme, found: SurplusAnalysis, line: str) -> Floats | None:
    """The pensions of those whose experience a line is. None for a line that can be known from elsewhere."""
    assert scheme.previous is not None and scheme.job.previous is not None
    fates, before = found.moved.fates, scheme.previous.numbers("pension")
    in_payment = before[(scheme.previous.status >= PENSIONER) & scheme.previous.in_scheme(scheme.job.previous.date)]
    # With no deaths, the line for mortality is the release expected from these.
    if line == "in_payment" or (line in ("mortality", "increases") and is_personal(in_payment)):
        return in_payment
    if line in _RESTS_ON:
        return before[fates.before == _RESTS_ON[line]]
    if line in ("salaries", "accrual"):
        return before[(scheme.previous.status == ACTIVE) & (fates.before != Movement.UNEXPLAINED)]
    if line == "spouses":
        widowed = scheme.members.numbers("pension")[fates.now == Movement.WIDOWED]
        return widowed if is_personal(widowed) else before[fates.before == Movement.DIED]
    return None if line in _KNOWN else before


def _blocks(scheme: Scheme, found: SurplusAnalysis, money: formats.Format) -> tuple[Block, ...]:
    gains = {"opening": found.opening} | {key: line.gain for key, line in found.lines.items()}
    gains |= {"untraced": sum(found.untraced.values()), "closing": found.closing}
    needs = {key: line.needs for key, line in found.lines.items()}
    needs |= {
        key: (need,) for key, need in (("opening", "opening_assets"), ("closing", "assets")) if np.isnan(gains[key])
    }
    counts = {key: int((found.moved.fates.before == movement).sum()) for key, movement in _RESTS_ON.items()}
    rows = [
        {
            "label": "Interest on the deficit" if key == "interest" and found.opening < 0 else _LABELS[key][0],
            "line": key,
            "lives": counts.get(key) or found.moved.closing.lives,
            "amount": gain,
            "share": gain / (found.liability or np.nan),
            "needs": ", ".join(_INPUTS[need] for need in needs.get(key, ())).capitalize(),
        }
        for key, gain in gains.items()
    ]
    columns = [
        Column("label", "Item"),
        Column("line", "Key", shown=Shown.JSON),
        Column("lives", "Lives", formats.COUNT, shown=Shown.JSON),
        Column("amount", "Amount", money, lives="lives"),
        Column("share", "Share of the liability", formats.RATE, lives="lives"),
        Column("needs", "Needs", shown=Shown.EVERYWHERE if any(needs.values()) else Shown.JSON),
    ]
    note = "Money paid in and out includes interest to the valuation date, so differs from the accounts."
    if found.moved.opening.expenses or found.moved.closing.expenses:
        note += " Expenses are net of the change in the reserve for them."
    table = Table.of("surplus", "From the last surplus to this one", columns, rows, note=note, total_rows=1)
    table = replace(table, behind=lambda: [_behind(scheme, found, line) for line in list(gains)[:-1]])
    parts = {key: found.moved.gains.get(key, 0.0) for key in ("new_spouses", "married")} | found.untraced
    detail = Table.of(
        "surplus_parts",
        "Within the spouses and untraced lines",
        [Column("label", "Part"), Column("part", "Key", shown=Shown.JSON), Column("amount", "Amount", money)],
        [{"label": _PARTS[key], "part": key, "amount": amount} for key, amount in parts.items()],
        shown=Shown.TO_ACTUARY,
    )
    return _waterfall(table), table, detail


def _waterfall(table: Table) -> Chart:
    """Without both surpluses, it runs from nil to the sum of the lines that can be had."""
    bars = table.frame["line"].map(lambda key: _LABELS[key][1]).rename("label")
    frame = table.frame.groupby(bars, sort=False)["amount"].sum(min_count=1).reset_index()
    ends, title = frame.index[[0, -1]], "What moved the surplus"
    if frame.loc[ends, "amount"].isna().any():
        frame.loc[ends, "amount"] = [0.0, frame["amount"].iloc[1:-1].sum()]
        frame.loc[ends, "label"], title = ["Start", "Total"], "The gains and losses that can be measured"
    columns = (table.column("label"), replace(table.column("amount"), lives=""))
    rare = [words for key, words in _RARE_LINES.items() if key in set(table.frame["line"])]
    note = _BARS.format(members=formats.listed(["deaths", "leavers", "retirements", "commutation", "spouses", *rare]))
    data = Table("surplus_steps", title, columns, frame.dropna().reset_index(drop=True), note, total_rows=1)
    return Chart(data, "Surplus", (Series("amount", Mark.BARS),), Layout.WATERFALL)


def _applies(scheme: Scheme) -> bool:
    return scheme.previous is not None or scheme.job.surplus is not None


ANALYSIS = Analysis(surplus, order=69, page="Surplus", tab="Analysis", section="surplus", applies=_applies)
