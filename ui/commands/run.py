"""`lifebasis run`: value a scheme without the window."""

import atexit
import gc
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor

from calc.parallel import importing
from models.files import user_library
from models.files.job_file import with_member_file
from models.files.opening import open_file, with_user_library
from models.files.project import Opened
from ui.commands.terminal import warn

# A thread that works on arrays waits this long for the interpreter after each of them.
_SWITCH_INTERVAL = 0.001

# Otherwise Python spends its last moments searching the libraries for garbage.
atexit.register(gc.freeze)


def execute(options: Namespace) -> None:
    warn(user_library.problems())
    opened = _demo(options) if options.demo else _open(options)
    from ui.commands.run_results import give_results

    give_results(options, opened)


def _open(options: Namespace) -> Opened:
    """The analyses load meanwhile. That takes a second, and reading a large file often leaves the interpreter free."""
    sys.setswitchinterval(_SWITCH_INTERVAL)
    with ThreadPoolExecutor(1) as meanwhile:
        loaded = meanwhile.submit(_load_analyses, every=bool(options.json or options.xlsx))
        opened = open_file(options.job, options.members)
        loaded.result()
    return opened


def _load_analyses(*, every: bool) -> None:
    with importing:
        import ui.commands.run_results  # noqa: F401
        from models.analyses import analyses

        if every:
            analyses()


def _demo(options: Namespace) -> Opened:
    from models.demo import demo_scheme

    scheme = with_user_library(demo_scheme())
    return Opened(with_member_file(scheme, options.members, options.members) if options.members else scheme)
