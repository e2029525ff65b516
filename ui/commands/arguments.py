"""The commands and their options. Nothing slow to load is imported here."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from models import __version__
from models.errors import InputError, suggest


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See `{self.prog} --help`.")


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    """`command` is None when the window is wanted, on `file` if one is given."""
    parser = _Parser(
        prog="lifebasis",
        usage="lifebasis [FILE]\n       lifebasis COMMAND ...",
        description="Mortality assumptions and valuations for UK pension schemes."
        " With no command, opens the window: on FILE, if given a project, a job file or a member file.",
    )
    parser.add_argument("--version", action="version", version=f"lifebasis {__version__}")
    commands = parser.add_subparsers(dest="command", title="commands", prog="lifebasis", metavar="COMMAND")
    for add in (_add_run, _add_demo, _add_factors, _add_compare):
        add(commands)
    commands.add_parser("self-check", help="check that this installation is whole and gives the right answers")

    if not arguments or arguments[0] in commands.choices or arguments[0].startswith("-"):
        return parser.parse_args(arguments, Namespace(file=None))
    if len(arguments) > 1:
        raise InputError(f'"{arguments[0]}" is not a command. {suggest(arguments[0], commands.choices)}')
    return Namespace(command=None, file=Path(arguments[0]))


def _add_run(commands: Any) -> None:
    run = commands.add_parser("run", help="value a job file or a project", description="Value a scheme.")
    source = run.add_mutually_exclusive_group(required=True)
    source.add_argument("job", nargs="?", type=Path, metavar="JOB", help="a job file or a .lifebasis project")
    source.add_argument("--demo", action="store_true", help="value the invented demo scheme")
    run.add_argument("--members", type=Path, metavar="F", help="use this member file in place of the job's")
    run.add_argument("--xlsx", type=Path, metavar="F", help="write the trustees' workbook")
    run.add_argument("--review-xlsx", type=Path, metavar="F", help="write the checking actuary's workbook")
    run.add_argument("--pdf", type=Path, metavar="F", help="write the trustees' report")
    run.add_argument("--docx", type=Path, metavar="F", help="write the trustees' report as a Word document")
    run.add_argument("--actuarial-report", type=Path, metavar="F", help="write the roll-forward as a one-page PDF")
    run.add_argument("--json", metavar="F", help="write the results as JSON; - for standard output")
    run.add_argument("--member-values", action="store_true", help="add each member's liability (personal data)")
    run.add_argument("--member", metavar="ID", help="build up one member's value year by year (personal data)")
    run.add_argument("--queries", type=Path, metavar="F", help="write queries for the administrator (personal data)")
    run.add_argument("--save", type=Path, metavar="F", help="save the scheme as a .lifebasis project")


def _add_demo(commands: Any) -> None:
    demo = commands.add_parser("demo", help="write the demo's members.xlsx and valuation.toml")
    demo.add_argument("folder", type=Path, metavar="FOLDER")
    demo.add_argument("--lives", metavar="N", help="how many records to invent (default 10,000)")
    demo.add_argument("--seed", metavar="S", help="the same seed gives the same members")
    demo.add_argument("--profile", metavar="P", help="another kind of scheme: mature, mixed, younger or affluent")


def _add_factors(commands: Any) -> None:
    factors = commands.add_parser("factors", help="rates, life expectancies and annuities on one assumption")
    factors.add_argument("mortality", metavar="MORTALITY", help='such as "105%% S1PMA" or "PA90(m-2)"')
    factors.add_argument("--ages", default="60,65", help="exact ages and ranges, such as 55-60,65 (default 60,65)")
    factors.add_argument("--date", help="when the lives have those ages (default the year of use, or today)")
    factors.add_argument("--discount", required=True, help="such as 0.04 or 4%%")
    factors.add_argument("--timing", default="monthly-advance", metavar="T", help="default monthly-advance")
    factors.add_argument("--increase", metavar="RATE", help="the yearly rise in payment (default 0)")
    factors.add_argument("--guarantee", metavar="YEARS", help="add an annuity that is certain for so long")
    factors.add_argument("--deferred-to", metavar="AGE", help="add an annuity that starts at this age")
    factors.add_argument("--revaluation", metavar="RATE", help="its yearly rise until then (default 0)")
    factors.add_argument(
        "--second-life", metavar="MORTALITY", help="add joint, last-survivor and reversionary annuities"
    )
    factors.add_argument("--younger-by", metavar="YEARS", help="the first life's age less the second's (default 0)")
    factors.add_argument("--json", metavar="F", help="write the factors as JSON; - for standard output")


def _add_compare(commands: Any) -> None:
    compare = commands.add_parser("compare", help="compare two bases or two projects")
    compare.add_argument("first", type=Path, metavar="A", help="a job file or a .lifebasis project")
    compare.add_argument("second", nargs="?", type=Path, metavar="B", help="another; without it, two of A's bases")
    compare.add_argument("--bases", nargs=2, metavar=("X", "Y"), help="with two files, A's basis and then B's")
    compare.add_argument("--json", metavar="F", help="write the comparison as JSON; - for standard output")
