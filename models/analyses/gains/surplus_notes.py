"""What the analysis of surplus lacked, and what it had to take for granted."""

from collections.abc import Container, Iterator

from calc.surplus.movements import Movement
from models import formats
from models.engine.surplus.analysis_of_surplus import SurplusAnalysis
from models.result import FEWEST_SHOWN, Note, Shown
from models.scheme.sections.surplus import Surplus

# For each amount: what is missing, the evidence without figures and with them, and the lines that are left blank.
_UNPAID = {
    "transfers_paid": (
        "transfers paid",
        "members have left the scheme",
        "{lives:,} members left the scheme, releasing a liability of {amount}",
        "transfers and investment return",
    ),
    "cash_paid": (
        "retirement cash paid",
        "members have retired",
        "{lives:,} members retired, with about {amount} of cash due or assumed",
        "retirements, commutation and investment return",
    ),
    "benefits_paid": (
        "benefits paid",
        "benefits were due",
        "the members' data imply about {amount}",
        "investment return",
    ),
}
_COMPENSATION = (
    "The last basis values PPF compensation, but the scheme went on paying its own benefits. The line for increases"
    " therefore has every change in a continuing pension, and benefits paid beyond compensation are untraced."
)
_TIMING = (
    "Each valuation counts years from its own date, so the two may expect increases or yearly payments at different"
    " times. The line for timing has the effect, which is not experience."
)
_NO_DATE = (
    " Pensions are taken to have risen on each anniversary of the last valuation, as no month of increases is given."
)


def cautions(
    found: SurplusAnalysis, inputs: Surplus, money: formats.Format, personal: Container[str] = ()
) -> Iterator[Note]:
    """`personal` names the payments that would be mostly to one or two members."""
    yield from _unpaid(found, money, personal)
    yield from _doubtful(found, inputs, money)
    if found.moved.opening.basis.compensation:
        yield Note(_COMPENSATION)
    elif not inputs.has_increases:
        yield Note("No actual increases are given, so that line has every change in a continuing pension.")


def timing_note(increase_month: int | None) -> Note:
    return Note(_TIMING + _NO_DATE * (increase_month is None))


def _unpaid(found: SurplusAnalysis, money: formats.Format, personal: Container[str]) -> Iterator[Note]:
    for key, unpaid in found.unpaid.items():
        what, vaguely, in_figures, lines = _UNPAID[key]
        figures = in_figures.replace("members ", "member " if unpaid.lives == 1 else "members ")
        evidence = figures.format(lives=unpaid.lives, amount=money.show(unpaid.amount))
        is_thin = unpaid.lives < FEWEST_SHOWN or key in personal
        yield Note(
            f"The amount of {what} is blank or nil, but {vaguely if is_thin else evidence}. No gain or loss is shown"
            f" for {lines}. Enter the amount, or £1 if nothing was paid.",
            True,
        )
        if is_thin:
            yield Note(f"{evidence[0].upper()}{evidence[1:]}.", True, Shown.TO_ACTUARY)


def _doubtful(found: SurplusAnalysis, inputs: Surplus, money: formats.Format) -> Iterator[Note]:
    """Amounts that may be right, and so are used."""
    moved = found.moved
    if inputs.transfers_paid and not (moved.fates.before == Movement.EXITED).any():
        yield Note("Transfers were paid, but no member has an exit date in the period, so they show as a loss.", True)
    if inputs.normal_contributions == 0 and moved.gains["accrual"] < -1:
        cost = money.show(-moved.gains["accrual"])
        yield Note(
            f"Normal contributions are nil, though accrual cost {cost}. Any that were paid show as investment return."
        )
    if inputs.expenses_paid == 0 and found.lines["expenses"].gain > 1:
        yield Note("Expenses paid are nil, so the reserve released for them is a gain.")
