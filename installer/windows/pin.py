"""Pins the current version of every dependency by hash: `python -m installer.windows.pin`."""

import subprocess
import sys

from installer import ROOT
from installer.windows import HERE

PYTHON = "3.12"
RELEASE, TRIAL = HERE / "requirements.txt", HERE / "requirements-wine.txt"
UV = (sys.executable, "-m", "uv", "--quiet", "pip")
FOR_WINDOWS = ("--python-platform", "x86_64-pc-windows-msvc", "--only-binary", ":all:")


def pin() -> None:
    command = [*UV, "compile", str(ROOT / "pyproject.toml"), "--python-version", PYTHON, *FOR_WINDOWS, "--upgrade"]
    command += ["--generate-hashes", "--no-header", "--no-annotate"]
    subprocess.run([*command, "-o", RELEASE], check=True)
    subprocess.run([*command, "-o", TRIAL, "-c", HERE / "constraints-wine.txt"], check=True)


if __name__ == "__main__":
    pin()
