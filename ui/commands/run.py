"""`lifebasis run`: value a scheme without the window."""

import atexit
import gc
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from models.analyses import export_results, starter_warning
from models.analyses.summary import ANALYSIS as SUMMARY
from models.analyses.valuation.member_build_up import member_build_up
from models.analyses.warnings.warning_list import Entry, lapsed, warning_list
from models.errors import InputError, at
from models.exports.json_export import json_bytes
from models.exports.pack import export_workbook, input_files, refuse_overwriting, valuation_title
from models.exports.second_process import SecondProcess
from models.exports.signature import signature_warning
from models.exports.text import result_text
from models.exports.unused_commentary import unused_commentary
from models.files import user_library
from models.files.job_file import with_member_file
from models.files.logo import letterhead_files, with_logo
from models.files.opening import files_imported_by, is_project, open_file, with_user_library
from models.files.project import SUFFIX, BackupNotKept, Opened, key_of, save_project
from models.files.protection import Key
from models.formats import counted
from models.result import Result, Shown
from models.scheme.roll_points import check_points
from models.scheme.scheme import Scheme
from ui.commands.terminal import say, warn, write_json

REJECTS_LISTED = 20
_UNPROTECTED = (
    "is not encrypted, though it holds data from a workbook that has a password."
    " To protect it, open it in the window and choose File > Password."
)

# Otherwise Python spends its last moments searching the libraries for garbage.
atexit.register(gc.freeze)


def execute(options: Namespace) -> None:
    warn(user_library.problems())
    opened = _load(options)
    _check_outputs(options, opened.scheme)
    with at(str(options.job)):
        check_points(opened.scheme.job)
    with SecondProcess() as ahead:
        if options.xlsx or options.pdf or options.docx:
            ahead.begin(opened.scheme)
        _give_results(options, opened, ahead)


def _give_results(options: Namespace, opened: Opened, ahead: SecondProcess) -> None:
    scheme = opened.scheme
    key = opened.key or (key_of(options.save) if options.save else None)
    if options.job and (options.pdf or options.docx or options.save):
        scheme = with_logo(scheme, options.job)
    member = [] if options.member is None else [member_build_up(scheme, options.member)]
    results = export_results(scheme, personal=options.member_values) if options.json else [SUMMARY.result(scheme)]
    if scheme.job.roll_forward and not options.json:  # every run gives its warnings
        from models.analyses.roll_forward.roll_forward import roll_forward

        results.append(roll_forward(scheme))
    listed = warning_list(scheme)
    if options.actuarial_report:
        options.export_actuarial_report(scheme, options.actuarial_report)
    pack = _write_pack(options, scheme, ahead)
    if options.review_xlsx:
        from models.exports.review import export_review  # openpyxl is slow to load

        export_review(scheme, options.review_xlsx)
    if options.json:
        write_json(json_bytes(results + member), options.json)
    if options.save:
        _save(options, scheme, key)
    if options.queries:
        from models.exports.queries import export_queries

        export_queries(scheme, options.queries)
    # After the writing, so that a failure gives its one message and nothing else.
    # The pack's front page only repeats the list.
    _warn(scheme, listed, results + member + pack[1:])
    warn(unused_commentary(scheme, pack) if pack else [])
    _list_rejects(scheme)
    written = [path for path in (*_outputs(options), options.save) if path]
    if not written:
        say(f"{scheme.job.scheme.name}\n{valuation_title(scheme)}\n\n{result_text((member or results)[0])}")
        if scheme.job.study and not member:
            say(f"\n{_experience(scheme)}")
    elif options.json != "-":
        say("\n".join(f"Wrote {path}" for path in written))


def _save(options: Namespace, scheme: Scheme, key: Key | None) -> None:
    try:
        save_project(scheme, options.save, key)
    except BackupNotKept as problem:
        warn([str(problem)])
    if key is None and options.passwords.were_needed:
        warn([f"{options.save} {_UNPROTECTED}"])


def _experience(scheme: Scheme) -> str:
    from models.analyses.proposals.proposal_effect import against_the_evidence
    from models.analyses.study.verdict import verdict

    return "\n".join(filter(None, [verdict(scheme), against_the_evidence(scheme) if scheme.job.blend else ""]))


def _warn(scheme: Scheme, listed: Sequence[Entry], results: Sequence[Result]) -> None:
    """The list, and then whatever else the results that were asked for have to say."""
    warn(filter(None, [signature_warning(scheme), starter_warning(scheme)]))
    warn(f"{entry.in_words} [{entry.code}]" for entry in listed if not entry.settlement)
    said = {starter_warning(scheme), *(entry.text for entry in listed)}
    notes = (note for result in results for note in result.notes_for(Shown.JSON))
    warn(note.text for note in notes if note.warning and note.text not in said)
    if settled := sum(entry.settlement is not None for entry in listed):
        say(f"Settled, with a reason on record: {counted(settled, 'warning')}.", warning=True)
    for each in lapsed(scheme):
        say(f'[[settled]] "{each.warning}" has lapsed: no warning now has that code. Remove it.', warning=True)


def _outputs(options: Namespace) -> list[Path | str]:
    asked = (options.xlsx, options.review_xlsx, options.pdf, options.docx, options.actuarial_report)
    return [path for path in (*asked, options.json, options.queries) if path]


def _write_pack(options: Namespace, scheme: Scheme, ahead: SecondProcess) -> list[Result]:
    """Returns the results that went into the trustees' files."""
    if not (options.xlsx or options.pdf or options.docx):
        return []
    from models.exports.sections import pack_results

    pack = pack_results(scheme, ahead=ahead)
    if options.docx:
        from models.exports.word import export_word

        export_word(scheme, pack, options.docx)
    if options.pdf:
        options.export_report(scheme, pack, options.pdf)
    if options.xlsx:
        pack = pack_results(scheme, personal=True, ahead=ahead) if options.member_values else pack
        export_workbook(scheme, pack, options.xlsx)
    return pack


def _load(options: Namespace) -> Opened:
    if not options.demo:
        return open_file(options.job, options.members)
    from models.demo import demo_scheme

    scheme = with_user_library(demo_scheme())
    return Opened(with_member_file(scheme, options.members, options.members) if options.members else scheme)


def _check_outputs(options: Namespace, scheme: Scheme) -> None:
    if options.save and not is_project(options.save):
        raise InputError(f"{options.save}: A project's name must end in {SUFFIX}. Add that.")
    if options.member_values and not (options.xlsx or options.json):
        raise InputError("--member-values needs somewhere to go. Add --json or --xlsx.")
    if options.member is not None and not options.json and (_outputs(options) or options.save):
        raise InputError(
            "--member goes to the terminal or to JSON, never to a workbook or report. Run it alone, or add --json."
        )
    in_use = input_files(scheme) + [path for path in (options.job, options.save) if path]
    if options.job:
        in_use += filter(None, (*files_imported_by(options.job), *letterhead_files(scheme, options.job).values()))
    for output in _outputs(options):
        if output != "-":
            refuse_overwriting(Path(output), in_use)
            in_use.append(Path(output))


def _list_rejects(scheme: Scheme) -> None:
    rejects = scheme.members.rejects
    for reject in rejects.head(REJECTS_LISTED).to_dict("records"):
        place = f'Sheet "{reject["sheet"]}", row' if reject.get("sheet") else "Row"
        place = f"{reject['file']}: {place}" if reject.get("file") else place
        say(f'  {place} {reject["row"]}, {reject["field"]} "{reject["value"]}": {reject["reason"]}', warning=True)
    if len(rejects) > REJECTS_LISTED:
        say(f"  and {len(rejects) - REJECTS_LISTED:,} more, which --json lists.", warning=True)
