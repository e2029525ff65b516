"""The steps of a valuation, each with its state in words."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from models.analyses.overview.guesses import Where, guessed_benefits, guessed_date, where_entered
from models.analyses.settings.placeholders import placeholders_in_force
from models.analyses.warnings.warning_list import warning_list
from models.engine.rating.evidence import study_basis
from models.engine.rating.proposal import proposal, same_mortality
from models.errors import InputError
from models.formats import DATE, counted, listed
from models.scheme.scheme import Scheme

# These two are actions of the window, not pages.
EXPORT, SIGN = Where("Export"), Where("Sign")


class State(Enum):
    DONE = auto()
    TO_DO = auto()
    NOT_POSSIBLE = auto()


@dataclass(frozen=True)
class Step:
    name: str
    state: State
    words: str
    where: Where


_Finding = tuple[State, str, Where]


def checklist(scheme: Scheme, exported: Scheme | None, broken_signature: str) -> list[Step]:
    """`exported` is the scheme as it was last exported, if it has been since it was opened."""
    findings = {
        "Data read": _data(scheme),
        "Doubts settled": _doubts(scheme),
        "Benefits described": _benefits(scheme),
        "Assumptions entered": _assumptions(scheme),
        "Experience studied": _experience(scheme),
        "Proposal adopted": _proposal(scheme),
        "Exported": _exported(scheme, exported),
        "Signed": _signed(scheme, broken_signature),
    }
    return [Step(name, *finding) for name, finding in findings.items()]


def _data(scheme: Scheme) -> _Finding:
    read, rejected = f"{counted(len(scheme.members), 'record is', 'records are')} in use", len(scheme.members.rejects)
    read += f", and {counted(rejected, 'row was', 'rows were')} rejected." if rejected else "."
    present = int(scheme.members.in_scheme(scheme.job.scheme.valuation_date).sum())
    if absent := len(scheme.members) - present:
        read += f" {absent:,} died, left or had yet to start, which leaves {counted(present, 'member')}."
    if guessed_date(scheme):
        return State.TO_DO, f"Confirm the valuation date. {read}", Where("Members", field="valuation_date")
    if scheme.job.scheme.assets is None:
        return State.TO_DO, f"Enter the assets. {read}", Where("Members", field="assets")
    return State.DONE, read, Where("Members")


def _doubts(scheme: Scheme) -> _Finding:
    entries, where = warning_list(scheme), Where("Members", "Warnings")
    if still_open := sum(entry.settlement is None for entry in entries):
        return State.TO_DO, f"{counted(still_open, 'warning is', 'warnings are')} open.", where
    settled = f"{counted(len(entries), 'warning has', 'warnings have')} been settled, and none is open."
    return State.DONE, settled if entries else "There are no warnings.", where


def _benefits(scheme: Scheme) -> _Finding:
    if guess := guessed_benefits(scheme):
        return State.TO_DO, f"Not yet. {guess.value}.", guess.where
    benefits = scheme.job.benefits_of(scheme.job.headline)
    counts = {"tranche": len(benefits.tranches), "design": len(benefits.designs)}
    parts = listed([counted(count, noun) for noun, count in counts.items() if count] or ["one pension each"])
    return State.DONE, f"They are given as {parts}.", Where("Benefits")


def _assumptions(scheme: Scheme) -> _Finding:
    if not (left := placeholders_in_force(scheme)):
        return State.DONE, "No placeholder is in force.", Where("Mortality")
    return State.TO_DO, f"{counted(len(left), 'placeholder is', 'placeholders are')} left.", where_entered(left[0])


def _experience(scheme: Scheme) -> _Finding:
    study, deaths, where = scheme.job.study, scheme.members.dates("date_of_death"), Where("Experience")
    if np.isnat(deaths).all():
        return State.NOT_POSSIBLE, "The member data has no deaths to study.", where
    if study is None:
        return State.TO_DO, "No study has been started.", where
    period = f"{DATE.show(study.start)} to {DATE.show(study.end)}"
    if not ((deaths >= np.datetime64(study.start)) & (deaths <= np.datetime64(study.end))).any():
        return State.TO_DO, f"Nobody died from {period}. Change the dates.", Where("Experience", field="start")
    if any(each.group and each.basis is study_basis(scheme.job) for each in placeholders_in_force(scheme)):
        return State.TO_DO, f"{period}, but against placeholder mortality.", where
    return State.DONE, f'{period}, against "{study_basis(scheme.job).name}".', where


def _proposal(scheme: Scheme) -> _Finding:
    job, where = scheme.job, Where("Proposal")
    try:
        found = proposal(scheme)
    except InputError as error:
        return State.TO_DO, str(error), where
    if found is None:
        return State.NOT_POSSIBLE, "There is no proposal without a study.", where
    if found.problem:
        return State.TO_DO, found.problem, where
    if all(row.change_to is None for row in found.rows):
        return State.NOT_POSSIBLE, "There is no evidence for a multiplier.", where
    if same_mortality(job, job.headline, found.basis):
        return State.DONE, "The headline basis has the mortality proposed.", where
    return State.TO_DO, "Review the proposal. Its mortality differs from the headline basis's.", where


def _exported(scheme: Scheme, exported: Scheme | None) -> _Finding:
    if exported is None:
        return State.TO_DO, "Not since the scheme was opened.", EXPORT
    # Signing is no edit.
    if exported.changed(signed=scheme.job.signed) == scheme:
        return State.DONE, "Nothing has been edited since.", EXPORT
    return State.TO_DO, "There have been edits since the last export.", EXPORT


def _signed(scheme: Scheme, warning: str) -> _Finding:
    if (signed := scheme.job.signed) is None:
        return State.TO_DO, "Not yet. Signing locks the valuation.", SIGN
    if warning:
        return State.TO_DO, warning, SIGN
    return State.DONE, f"Signed {signed.by_and_when}.", SIGN
