"""Where the warnings about the data and the settings come from. Nothing costly is run to find them."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module

from calc.progress import checkpoint
from models.analyses.members import data_checks, rejects
from models.analyses.settings.idle_settings import setting_cautions
from models.analyses.transfers.transfer_notes import value_notes
from models.analyses.valuation.liabilities import valuation_notes
from models.analyses.warning_sizes import Concern
from models.analyses.warnings.believability import unbelievable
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
    # By name, so that a run loads only the analyses that its job needs.
    wanted = {
        "members.membership": True,
        "members.data_checks": True,
        "members.sources": job.sources,
        "members.corrections": job.corrections,
        "members.reconciliation": job.previous,
        "bases.import_warnings": True,
        "bases.curves": job.curves or job.used_curves,
        "bases.married": job.marriage,
        "study.experience": job.study,
        "study.experience_split": job.study and (job.study.split_by != "year" or job.study.then_by),
        "postcodes.postcode_matching": True,
        "postcodes.postcode_rating": job.rating or job.blend,
        "valuation.asset_classes": job.scheme.asset_classes,
        "valuation.recovery_plan": job.recovery,
        "valuation.contributions": job.contributions,
        "gains.typed_gain": job.mortality_gain,
    }
    for name in filter(wanted.get, wanted):
        checkpoint()
        if (analysis := import_module(f"models.analyses.{name}").ANALYSIS).applies(scheme):
            yield from analysis.run(scheme).notes
    yield from valuation_notes(scheme)
    if job.transfers:
        yield from value_notes(scheme)
    if job.roll_forward:
        from models.analyses.roll_forward.roll_notes import listed_warnings

        yield from listed_warnings(scheme)
    if job.blend:
        from models.analyses.proposals.proposal_notes import notes
        from models.engine.rating.proposal import proposal

        yield from notes(scheme, proposed) if (proposed := proposal(scheme)) else ()
