"""How members are taken to have stood at the valuation date: what has happened since, and who has their own terms."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from calc.arrays import Flags
from models.analyses.members.revalued import mixed_dates
from models.formats import counted, plain_percent
from models.result import Note
from models.scheme.benefits import Tranche
from models.scheme.entitlements import split_pensions
from models.scheme.members import DEFERRED, DEPENDANT, PENSIONER, Members
from models.scheme.scheme import Scheme
from models.scheme.spouses import fractions_from_amounts, spouse_fractions

# In years. A retirement date is often the first of the month after the birthday.
AGES_AGREE_WITHIN = 0.1
# Even two-thirds of the pension before the most is commuted comes to less.
LARGEST_FRACTION = 1.25


def standing_notes(scheme: Scheme) -> list[Note]:
    """Each says how much pension it bears on. Only what could make the liability wrong is a warning."""
    members, on = scheme.members, scheme.job.scheme.valuation_date
    tranches = scheme.job.benefits_of(scheme.job.headline).tranches
    return [
        *retired_since_notes(members, on, tranches),
        *_other_events(members, on),
        *mixed_dates(scheme),
        *_retirement_ages(members, on),
        *_spouses(members, on, tranches),
    ]


def retired_since_notes(members: Members, on: date, tranches: tuple[Tranche, ...] = ()) -> Iterator[Note]:
    since = members.retired_since(on) & members.in_scheme(on)
    text = (
        "{} retired after the valuation date. Each is valued as deferred, retiring on their start date with the"
        " pension given. Any cash that they took is not in the liability, so allow for it if it is in the assets."
    )
    yield from _note(members, since, text, "pensioner", warning=True)
    text = (
        "For {} who retired after the valuation date, the tranches don't add up to the pension. The pension is shared"
        " in proportion to them, or as the scheme's is where they are all nil."
    )
    yield from _note(members, since & split_pensions(members, tranches)[1], text, warning=True)


def _other_events(members: Members, on: date) -> Iterator[Note]:
    def since(field: str) -> Flags:
        return np.greater(members.dates(field), np.datetime64(on))

    present, is_dependant = members.in_scheme(on), members.status == DEPENDANT
    died, widowed = present & since("date_of_death"), is_dependant & since("start_date")
    text = "The valuation leaves out {} with a start date after the valuation date."
    if unmatched := bool(widowed.sum() > (died & ~is_dependant).sum()):
        text += " The data show fewer members' deaths since then, so check that each late member is valued instead."
    yield from _note(members, widowed, text, "dependant", warning=unmatched)
    entrants = (members.status == PENSIONER) & since("start_date") & ~members.retired_since(on)
    yield from _note(members, entrants, "The valuation leaves out {} with a start date after the valuation date.")
    yield from _note(members, died, "The valuation still includes {} who died after the valuation date.")
    text = "The valuation still includes {} who left the scheme after the valuation date."
    yield from _note(members, present & since("exit_date") & ~died, text)

    joined, has_pension = present & ~is_dependant & since("date_joined"), members.numbers("pension") > 0
    text = "The liability includes the pension of {} who joined after the valuation date. Exclude any not then owed."
    yield from _note(members, joined & has_pension, text, warning=True)
    text = "The membership includes {} who joined after the valuation date, with no pension."
    yield from _note(members, joined & ~has_pension, text)
    text = (
        "{} left service after the valuation date. Each is valued as deferred, with no link to pay, on a pension that"
        " may include later service."
    )
    serving = present & (members.status == DEFERRED) & since("date_left_service") & ~joined
    yield from _note(members, serving, text, "deferred member", warning=True)


def _retirement_ages(members: Members, on: date) -> Iterator[Note]:
    waiting, ages = members.in_scheme(on) & (members.status < PENSIONER), members.retirement_ages()
    text = "The member data give the retirement age or date of {}, in place of the basis's retirement age."
    yield from _note(members, waiting & ~np.isnan(ages), text)
    text = "The normal retirement date and the retirement age disagree for {}. The date is used."
    differ = abs(ages - members.numbers("retirement_age")) > AGES_AGREE_WITHIN
    yield from _note(members, waiting & differ, text, warning=True)


def _spouses(members: Members, on: date, tranches: tuple[Tranche, ...]) -> Iterator[Note]:
    present = members.in_scheme(on) & (members.status != DEPENDANT)
    fractions, amounts = fractions_from_amounts(members, tranches), members.numbers("spouse_pension")
    text = (
        "The member data give the spouse's pension or fraction of {}, in place of the basis's fraction."
        " The proportion married still applies."
    )
    if (present & ~np.isnan(fractions + members.numbers("spouse_fraction"))).any():
        text += " Where they give both, the amount is used."
    yield from _note(members, present & ~np.isnan(spouse_fractions(members, tranches)), text)
    text = (
        "The spouse's pension is nil for {}, so none is valued. If nil means that it isn't known, leave it blank."
        " If it means single, the proportion married allows for that a second time."
    )
    yield from _note(members, present & (fractions == 0), text, warning=True)
    text = (
        f"The spouse's pension is over {plain_percent(LARGEST_FRACTION)} of the member's own for {{}}, and is valued as"
        " given. Check that both are for the same period and date."
    )
    yield from _note(members, present & (fractions > LARGEST_FRACTION), text, warning=True)
    text = (
        "The spouse's pension is not used for {} with no pension for life in the data. The spouse's fraction applies"
        " to any pension that comes from pay."
    )
    yield from _note(members, present & (amounts > 0) & np.isnan(fractions), text, warning=True)


def _note(members: Members, chosen: Flags, text: str, noun: str = "member", *, warning: bool = False) -> Iterator[Note]:
    """Their number takes the place of {}."""
    if count := int(chosen.sum()):
        yield Note(text.format(counted(count, noun)), warning, pension=float(members.numbers("pension")[chosen].sum()))
