"""What should be looked into before the figures are relied on?"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calc.caching import cached
from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.anonymity import personal_classes
from models.analyses.warning_sizes import Concern, Size, lives_behind, roughly, size_of
from models.analyses.warnings.gathering import concerns
from models.result import FEWEST_SHOWN, Column, Result, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.settled import Settlement, code_of, settlement_of

_FOR_THE_ACTUARY = "A warning whose details are for the actuary alone."
_COLUMNS = (
    Column("code", "Code"),
    Column("warning", "Warning"),
    Column("liability", "Liability at stake, roughly", formats.POUNDS),
    Column("change", "Change if mended", formats.POUNDS),
    Column("basis", "Basis"),
    Column("settled", "Settled"),
    Column("reason", "Reason"),
)


@dataclass(frozen=True)
class Entry:
    """`other_basis` names the basis that it is sized on, unless that is the headline one."""

    concern: Concern
    size: Size | None
    other_basis: str
    settlement: Settlement | None

    @property
    def code(self) -> str:
        return code_of(self.concern.note)

    @property
    def text(self) -> str:
        return self.concern.note.text

    @property
    def pounds(self) -> float | None:
        return abs(self.size.pounds) if self.size else None

    @property
    def rough_pounds(self) -> str:
        return formats.POUNDS.show(roughly(self.pounds or 0))

    @property
    def size_in_words(self) -> str:
        if (size := self.size) is None:
            return ""
        amount, share = self.rough_pounds, abs(size.pounds) / (size.liability or 1)
        if size.liability and share < 2:
            amount += " (under 0.1%)" if share < 0.001 else f" ({formats.plain_number(roughly(100 * share))}%)"
        liability = f'liability on the basis "{self.other_basis}"' if self.other_basis else "liability"
        if size.revalued:
            return f"The {liability} may be too {'low' if size.pounds > 0 else 'high'} by about {amount}."
        return f"Very roughly {amount} of {liability} is in doubt."

    @property
    def in_words(self) -> str:
        return f"{self.text} {self.size_in_words}".strip()


@cached(2)
def warning_list(scheme: Scheme) -> tuple[Entry, ...]:
    """Open and settled alike. Those that move the headline liability most come first, and those with no size last."""
    entries = []
    for concern in concerns(scheme):
        checkpoint()
        other = "" if scheme.job.basis(concern.basis) is scheme.job.headline else concern.basis
        entries.append(Entry(concern, size_of(scheme, concern), other, settlement_of(concern.note, scheme.job.settled)))
    return tuple(sorted(entries, key=lambda entry: (bool(entry.other_basis), -(entry.pounds or 0))))


def open_warnings(scheme: Scheme) -> list[Entry]:
    return [entry for entry in warning_list(scheme) if entry.settlement is None]


def lapsed(scheme: Scheme) -> list[Settlement]:
    """Settlements whose warning has changed or gone."""
    codes = [entry.code for entry in warning_list(scheme)]
    return [each for each in scheme.job.settled if not any(map(each.settles, codes))]


def open_for_trustees(scheme: Scheme) -> Iterator[str]:
    """A size is given only where it is known to rest on enough lives."""
    entries = open_warnings(scheme)
    public = [entry for entry in entries if _is_public(scheme, entry)]
    members = int(scheme.members.in_scheme(scheme.job.scheme.valuation_date).sum())
    for entry in public:
        is_safe = entry.size and min(members, lives_behind(scheme, entry.concern)) >= FEWEST_SHOWN
        yield entry.in_words if is_safe and not personal_classes(scheme).statuses else entry.text
    if private := len(entries) - len(public):
        count = formats.counted(private, f"{'further ' * bool(public)}warning")
        yield f"The actuary has {count} about the data, whose details are left out in case they identify a member."


def _is_public(scheme: Scheme, entry: Entry) -> bool:
    """An average or a ratio in a warning about pensions could give back a figure that the tables withhold."""
    note = entry.concern.note
    if Shown.WORKBOOK not in note.shown:
        return False
    if not (entry.size and note.pension and any(sign in note.text for sign in ("£", "%", " times "))):
        return True
    personal = personal_classes(scheme)
    return not (personal.whole or (personal.statuses and "£" in note.text))


def settled_for_trustees(scheme: Scheme) -> Iterator[tuple[str, str]]:
    """Each warning, and the reason."""
    for entry in warning_list(scheme) if scheme.job.settled else ():
        if entry.settlement:
            yield (
                entry.text if _is_public(scheme, entry) else _FOR_THE_ACTUARY,
                entry.settlement.reason,
            )


def warnings(scheme: Scheme) -> Result:
    entries = warning_list(scheme)
    rows = [
        {
            "code": entry.code,
            "warning": entry.text,
            "liability": entry.pounds,
            "change": entry.size.pounds if entry.size and entry.size.revalued else None,
            "basis": entry.size and (entry.other_basis or scheme.job.headline.name),
            "settled": entry.settlement is not None,
            "reason": entry.settlement and entry.settlement.reason,
        }
        for entry in entries
    ]
    notes = tuple(replace(entry.concern.note, shown=Shown.JSON) for entry in entries)
    return Result("Warnings", (Table.of("warnings", "Warnings", _COLUMNS, rows, shown=Shown.JSON),), notes=notes)


ANALYSIS = Analysis(warnings, order=995, rests_on_bases=False)
