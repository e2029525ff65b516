"""What a study must say about its dates, its merged records and its restated pensions."""

from datetime import date

from models.analyses.claims import has_pensions
from models.engine.experience.restating import increases
from models.engine.experience.usable_dates import usable_dates
from models.engine.members.duplicates import duplicates_in
from models.formats import counted, long_date, plain_percent
from models.result import Note
from models.scheme.members import PENSIONER, Members
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Restating, Study


def study_date_notes(members: Members, valuation_date: date, study: Study) -> list[Note]:
    """On a study that runs outside the usable dates: a warning, unless chance could explain the shortfall."""
    usable = usable_dates(members, valuation_date)
    if usable is None:
        return []
    notes = []
    if study.start < usable.earliest:
        clear = usable.lacks_early_deaths(study)
        text = f"The study starts before {long_date(usable.earliest)}, the earliest usable date."
        risk = "Earlier deaths seem to be missing, which would make A/E too low."
        notes.append(
            Note(f"{text} {risk if clear else 'So few deaths were due by then that it may be chance.'}", clear)
        )
    if usable.latest < min(study.end, valuation_date):
        text = f"The study ends after {long_date(usable.latest)}, the latest usable date."
        notes.append(Note(f"{text} Later deaths seem not all reported yet, which would make A/E too low.", True))
    return notes


def merging_notes(members: Members, study: Study) -> list[Note]:
    """What the study does about people with several records."""
    found = duplicates_in(members)
    in_payment = members.status >= PENSIONER
    twice = found.several_among(in_payment)
    whose = f"{counted(int(twice.sum()), 'record')} of pensioners and dependants"
    people = counted(found.people(twice), "person", "people")
    if not study.merge_duplicates:
        text = f"{whose} seem to belong to {people}. The study counts each record as a life, since merging is off."
        return [Note(text, warning=True)] if twice.any() else []
    text = (
        f"For the study only, {whose} were merged into {people}. Pensions are added while each is in payment,"
        " and each life and death counts once."
    )
    notes = [Note(text if twice.any() else "No pensioner or dependant has two pensions to merge.")]
    if repeats := int((found.sent_twice & in_payment).sum()):
        notes.append(Note(f"The study adds nothing for {counted(repeats, 'row')} that merely repeated another."))
    if disputed := found.people(found.disputed_death & in_payment):
        whom = counted(disputed, "person", "people")
        notes.append(Note(f"The records of {whom} disagree about a death. The study takes the earliest date.", True))
    return notes


def restating_caveat(scheme: Scheme, study: Study, figure: str) -> str:
    """What goes beside a `figure` that rests on the pensions of the dead. Empty if nothing need."""
    if not has_pensions(scheme):
        return ""
    if not study.restate_to:
        return (
            "Pensions that ceased are not restated. If they have missed increases that the living have had,"
            f" {figure} is understated."
        )
    rules = {each.increase for each in scheme.job.benefits_of(scheme.job.basis(study.basis)).tranches}
    if len(rules) < 2 and all(rule.index in ("rpi", "basis") and rule.cap is None for rule in rules):
        return ""
    return f"Pensions that ceased are restated by one rule, not each tranche's own, so {figure} is an approximation."


def restating_notes(first: date, to_date: date, settings: Restating) -> list[Note]:
    """For pensions that ceased from `first` on."""
    text = (
        f"Pensions that ceased are restated to {long_date(to_date)}, with each April's increase on"
        f" {plain_percent(settings.increasing_share)} of the pension. For this, increases are taken to follow the"
        f" Retail Prices Index (Office for National Statistics){', or those entered' if settings.increases else ''}."
    )
    known = increases(settings)
    years = range(first.year + (first.month >= 4), to_date.year + (to_date.month >= 4))
    if not (missing := [str(year) for year in years if year not in known]):
        return [Note(text)]
    which = ", ".join(missing) if len(missing) < 4 else f"{len(missing)} years from {missing[0]} to {missing[-1]}"
    return [Note(text), Note(f"No increase is known for April of {which}, so none is given. Enter your own.", True)]
