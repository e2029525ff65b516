"""Lifebasis: reads the arguments, then starts the window or a command."""

import os
import sys
from collections.abc import Sequence

from models.errors import InputError
from ui.commands.arguments import parse_arguments
from ui.commands.code_pages import spell_out_what_streams_lack
from ui.commands.terminal import run_in_terminal

# Our matrices are small: further threads only compete with the window, and could change a figure's last bit.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 when done, 1 for a failed self-check, and 2 for input that can't be used."""
    spell_out_what_streams_lack()
    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
        if options.command == "self-check":
            from ui.self_check.command import self_check

            return self_check()
        if getattr(options, "pdf", None):
            from ui.report.headless import report_writer  # handed to the command, which is kept free of Qt

            options.export_report = report_writer()
        if getattr(options, "actuarial_report", None):
            from ui.report.headless import actuarial_report_writer

            options.export_actuarial_report = actuarial_report_writer()
        if options.command is not None:
            return run_in_terminal(options)
        from ui.launch import open_window  # only the window and the report load Qt

        return open_window(options.file)
    except InputError as error:
        print(f"lifebasis: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
