"""`lifebasis run`: value a scheme without the window."""

from argparse import Namespace
from pathlib import Path

from models.analyses import export_results
from models.analyses.member_build_up import member_build_up
from models.errors import InputError
from models.exports.json_export import json_bytes
from models.exports.pack import export_workbook, input_files, refuse_overwriting, valuation_title
from models.exports.signature import signature_warning
from models.exports.text import result_text
from models.files import user_library
from models.files.job_file import with_member_file
from models.files.opening import files_imported_by, is_project, open_scheme, with_user_library
from models.files.project import SUFFIX, save_project
from models.result import Shown
from models.scheme.scheme import Scheme
from ui.commands.terminal import say, warn, write_json

REJECTS_LISTED = 20


def execute(options: Namespace) -> None:
    warn(user_library.problems())
    scheme = _load(options)
    _check_outputs(options, scheme)
    member = [] if options.member is None else [member_build_up(scheme, options.member)]
    results = export_results(scheme, personal=options.member_values) + member
    if options.xlsx:
        export_workbook(scheme, export_results(scheme, personal=options.member_values, whole=True), options.xlsx)
    if options.json:
        write_json(json_bytes(results), options.json)
    if options.save:
        save_project(scheme, options.save)
    if options.queries:
        from models.exports.queries import export_queries  # openpyxl is slow to load

        export_queries(scheme, options.queries)
    # After the writing, so that a failure gives its one message and nothing else.
    warn(note.text for result in results for note in result.notes_for(Shown.JSON) if note.warning)
    warn(filter(None, [signature_warning(scheme)]))
    _list_rejects(scheme)
    written = [path for path in (options.xlsx, options.json, options.save, options.queries) if path]
    if not written:
        say(f"{scheme.job.scheme.name}\n{valuation_title(scheme)}\n\n{result_text((member or results)[0])}")
    elif options.json != "-":
        say("\n".join(f"Wrote {path}" for path in written))


def _load(options: Namespace) -> Scheme:
    if not options.demo:
        return open_scheme(options.job, options.members)
    from models.demo import demo_scheme

    scheme = with_user_library(demo_scheme())
    return with_member_file(scheme, options.members, options.members) if options.members else scheme


def _check_outputs(options: Namespace, scheme: Scheme) -> None:
    if options.save and not is_project(options.save):
        raise InputError(f"{options.save}: A project's name must end in {SUFFIX}. Add that.")
    if options.member_values and not (options.xlsx or options.json):
        raise InputError("--member-values needs somewhere to go. Add --json or --xlsx.")
    if options.member is not None and not options.json and (options.xlsx or options.save or options.queries):
        raise InputError("--member goes to the terminal or to JSON, never to a workbook. Run it alone, or add --json.")
    in_use = input_files(scheme) + [path for path in (options.job, options.save) if path]
    in_use += files_imported_by(options.job) if options.job else []
    for output in (options.xlsx, options.json, options.queries):
        if output and output != "-":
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
