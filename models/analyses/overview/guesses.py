"""Whatever the figures rest on that nobody has chosen: our guesses, and the placeholders of starter bases."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from models.analyses.settings.placeholders import Placeholder, placeholders_in_force
from models.formats import long_date
from models.scheme.benefits import PLAIN, WHOLE_PENSION
from models.scheme.edits import change_details, replace_basis
from models.scheme.scheme import Scheme
from models.scheme.sections.settled import settlement_of
from models.scheme.starter import STARTER_BENEFITS, STARTER_TRANCHE


@dataclass(frozen=True)
class Where:
    """The page, and the field on it, that settles something. For mortality the field is the group."""

    page: str
    tab: str = ""
    field: str = ""
    basis: str = ""


@dataclass(frozen=True)
class Guess:
    """`keep` enters it just as it is."""

    label: str
    value: str
    where: Where
    keep: Callable[[Scheme], Scheme] | None = None


def guesses(scheme: Scheme) -> list[Guess]:
    placeholders = [_of_basis(each, len(scheme.job.bases) > 1) for each in placeholders_in_force(scheme)]
    return [*filter(None, (guessed_date(scheme), guessed_benefits(scheme))), *placeholders]


def readings(scheme: Scheme) -> Iterator[str]:
    """What the reader took the member files to mean, but for any doubt that has been settled."""
    return (note.text for note in scheme.members.notes if not settlement_of(note, scheme.job.settled))


def guessed_date(scheme: Scheme) -> Guess | None:
    day = scheme.job.scheme.valuation_date
    if day != scheme.job.scheme.guessed_date:
        return None
    origin = "the member file's date" if day == scheme.members.extract_date else "our guess"
    where = Where("Members", field="valuation_date")
    return Guess("Valuation date", f"{long_date(day)}, {origin}", where, partial(change_details, valuation_date=day))


def guessed_benefits(scheme: Scheme) -> Guess | None:
    benefits = scheme.job.headline.benefits or scheme.job.benefits
    if benefits is None:
        value = "One pension each, rising at the basis's rates"
        return Guess("Benefits", value, Where("Benefits"), lambda scheme: scheme.changed(benefits=PLAIN))
    guessed, is_revalued = [], benefits.tranches == (STARTER_TRANCHE,)
    rest = benefits.changed(tranches=()) if is_revalued else benefits
    if rest == STARTER_BENEFITS:
        design = benefits.designs[0]
        accrual = design.setting("accrual_rate").show(design.accrual_rate)
        guessed.append(f"Accrual of {accrual}, where no pension is given")
    if is_revalued and rest in (PLAIN, STARTER_BENEFITS) and scheme.members.at_leaving.any():
        guessed.append("Statutory revaluation from leaving, capped at 5%, with no GMP")
    kept = PLAIN.changed(tranches=[STARTER_TRANCHE.changed(name=WHOLE_PENSION.name)])
    keep = partial(Scheme.changed, benefits=kept) if rest == PLAIN and not scheme.job.headline.benefits else None
    return Guess("Benefits", ". ".join(guessed), Where("Benefits"), keep) if guessed else None


def where_entered(placeholder: Placeholder) -> Where:
    group = placeholder.group
    return Where("Mortality" if group else "Financial", field=group or placeholder.key, basis=placeholder.basis.name)


def _of_basis(placeholder: Placeholder, is_named: bool) -> Guess:
    name, key = placeholder.basis.name, placeholder.key
    return Guess(
        f'{placeholder.label}, on "{name}"' if is_named else placeholder.label,
        placeholder.value,
        where_entered(placeholder),
        lambda scheme: replace_basis(scheme, name, scheme.job.basis(name).having_entered(key)),
    )
