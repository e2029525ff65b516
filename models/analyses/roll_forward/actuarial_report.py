"""What the yearly actuarial report says: the position at the roll-forward's last date, and how it came about."""

from dataclasses import replace

from models import formats
from models.analyses import starter_warning
from models.analyses.roll_forward.roll_forward import described, discount_in_words, explained
from models.engine.roll_forward.positions import Position, roll_forward
from models.errors import InputError
from models.result import Chart, Note, Result
from models.scheme.scheme import Scheme
from models.scheme.sections.roll_forward import CURVE_OF, RollPoint


def actuarial_report(scheme: Scheme) -> Result:
    """The change is explained over the last year where a point lies a year before, and else since the valuation."""
    if not scheme.job.roll_forward:
        raise InputError("The actuarial report needs a later date. Add a point under [[roll_forward]] in the job file.")
    found = roll_forward(scheme)
    whole, positions = described(scheme, found), found.positions
    first, last = positions[0], positions[-1]
    start = next((place for place, at in enumerate(positions) if abs(last.time - at.time - 1) < 1 / 365), 0)
    change = explained(positions[start:], formats.pounds_for(first.liability))
    change = replace(change, title="Approximate change over the year") if start else change
    notes = [Note(f"Rolled forward from the valuation at {formats.long_date(first.date)}.")]
    for at in (positions[start], last):
        notes.append(Note(f"Assumed at {formats.long_date(at.date)}: {_rates(at, found.followed)}."))
    notes += [Note(warning, True)] if (warning := starter_warning(scheme)) else []
    chart = next(block for block in whole.blocks if isinstance(block, Chart))
    title = f"Actuarial report at {formats.long_date(last.date)}"
    return Result(title, (chart, change), whole.figures, (*notes, *whole.notes))


def _rates(at: Position, followed: frozenset[str | None]) -> str:
    basis, stated = at.basis, [f"discount {discount_in_words(at.basis)}"]
    for key in ("rpi", "cpi", "increase", "revaluation", "salary_growth"):
        if key not in followed and not (key == "rpi" and basis.has_wedge):
            continue
        label, rate = RollPoint.setting(key).label, getattr(basis, key)
        label = label if label.isupper() else label.lower()
        if key in CURVE_OF and (curve := getattr(basis, CURVE_OF[key])):
            stated.append(f"{label} by the curve {getattr(curve, 'name', 'entered')}")
        elif key == "cpi" and basis.has_wedge:
            stated.append("CPI as RPI less the wedge")
        elif rate is not None:
            stated.append(f"{label} {formats.plain_percent(rate)}")
    return "; ".join(stated)
