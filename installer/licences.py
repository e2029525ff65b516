"""One file that gives the licence of everything in a build."""

import re
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from installer import HERE, ROOT

FILE_NAME = "Third-party licences.txt"
_NOTICE = re.compile(r"(licen[cs]e|copying|notice)(?!ref-qt-commercial)(?!.*\.pyc?$)", re.IGNORECASE)
_INTRODUCTION = """Lifebasis is supplied with the software below, each under its own licence.
The manual's Credits page gives the sources of its tables and data.

Qt, PySide6 and Shiboken are used unchanged under the GNU LGPL, version 3. They are separate files, which you may
replace with your own builds. Their source is at https://download.qt.io/ and the notices for the code within Qt are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html."""


def licence_text(packages: Iterable[Distribution], others: dict[str, Path]) -> str:
    parts = {f"{each.name} {each.version}": _notices(each) for each in sorted(packages, key=lambda p: p.name.lower())}
    files = {
        **others,
        "Material Design Icons": ROOT / "resources" / "icons" / "LICENSE.txt",
        "Source Sans Pro": ROOT / "resources" / "fonts" / "LICENSE.txt",
        "GNU LGPL 2.1, for the iconv within lxml": HERE / "texts" / "LGPL-2.1.txt",
        "GNU LGPL 3.0": HERE / "texts" / "LGPL-3.txt",
        "GNU GPL 3.0, to which the LGPL refers": HERE / "texts" / "GPL-3.txt",
    }
    parts |= {name: _read(path) for name, path in files.items()}
    return "\n\n".join([_INTRODUCTION, *(f"{'=' * 79}\n{name}\n\n{text}" for name, text in parts.items())]) + "\n"


def installed_with(requirements: Iterable[str]) -> list[Distribution]:
    """These packages of the running Python, and all that they need."""
    found: dict[str, Distribution] = {}
    waiting = list(requirements)
    while waiting:
        wanted = Requirement(waiting.pop())
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            package = distribution(wanted.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return list(found.values())


def _notices(package: Distribution) -> str:
    about = package.metadata
    named = [*about.get_all("License-Expression", []), *(text.split("\n")[0] for text in about.get_all("License", []))]
    named += [each for each in about.get_all("Classifier", []) if each.startswith("License")]
    paths = (Path(str(file.locate())) for file in package.files or [] if _NOTICE.match(file.name))
    texts = dict.fromkeys([*named[:1], *(_read(path) for path in paths if path.is_file())])
    return "\n\n".join(texts) or "Its package states no licence."


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").rstrip()
