"""Where the warnings about the data and the settings come from. Nothing costly is run to find them."""

from collections.abc import Iterator
from functools import partial

from calc.progress import checkpoint
from models.analyses.bases import import_warnings, married
from models.analyses.gains import typed_gain
from models.analyses.members import corrections, data_checks, membership, reconciliation, rejects, sources
from models.analyses.postcodes import postcode_matching, postcode_rating
from models.analyses.proposals import proposal_notes
from models.analyses.study import experience, experience_split
from models.analyses.valuation.liabilities import valuation_notes
from models.analyses.warnings.believability import unbelievable
from models.analyses.workings.idle_settings import setting_cautions
from models.analyses.workings.proposal import proposal
from models.analyses.workings.sizing import Concern
from models.result import Note, Shown
from models.scheme.scheme import Scheme


def concerns(scheme: Scheme) -> list[Concern]:
    """Each once. Those that say how to size them are taken ahead of the same words on a page."""
    found: dict[str, Concern] = {}
    for concern in (*_with_reach(scheme), *map(Concern, _notes(scheme))):
        if concern.note.warning and Shown.JSON in concern.note.shown:
            found.setdefault(concern.note.text, concern)
    return list(found.values())


def _with_reach(scheme: Scheme) -> Iterator[Concern]:
    yield from unbelievable(scheme)
    for caution in setting_cautions(scheme):
        yield Concern(Note(caution.text, True), mend=partial(getattr, caution, "mended"), basis=caution.basis)
    yield from rejects.left_out(scheme)
    yield from data_checks.record_concerns(scheme)


def _notes(scheme: Scheme) -> Iterator[Note]:
    job = scheme.job
    modules = [membership, data_checks, sources, corrections, reconciliation, import_warnings, experience]
    modules += [postcode_matching, typed_gain]
    modules += [experience_split] if job.study and job.study.split_by else []
    modules += [married] if job.marriage else []
    modules += [postcode_rating] if job.rating or job.blend else []
    for module in modules:
        checkpoint()
        if module.ANALYSIS.applies(scheme):
            yield from module.ANALYSIS.run(scheme).notes
    yield from valuation_notes(scheme)
    if job.blend and (proposed := proposal(scheme)):
        yield from proposal_notes.notes(scheme, proposed)
