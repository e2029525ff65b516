"""Builds the Windows installer and portable zip: `python -m installer.windows --help`."""

import shlex
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path

from installer import ROOT
from installer.windows.build import Inputs, build
from models.errors import InputError


def main() -> int:
    parser = ArgumentParser(prog="python -m installer.windows", description="Build the installer and portable zip.")
    parser.add_argument("python", type=Path, metavar="ZIP", help="Python's 64-bit embeddable package")
    parser.add_argument("sha256", metavar="SHA256", help="its published hash")
    parser.add_argument("--firm-library", type=Path, metavar="FOLDER", help="a library to give every user")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="FOLDER", help="default dist")
    parser.add_argument("--wine", default="wine", metavar="COMMAND", help="runs the zip's Python, to compile bytecode")
    parser.add_argument("--trial", action="store_true", help="use the older packages that wine 8 can run")
    given = parser.parse_args()
    try:
        inputs = Inputs(given.python, given.sha256, given.firm_library, shlex.split(given.wine), given.trial)
        for path in build(inputs, given.out.resolve()):
            print(f"Wrote {path} ({path.stat().st_size / 1e6:.0f} MB)")
    except (InputError, OSError, subprocess.CalledProcessError) as error:
        print(f"Not built: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
