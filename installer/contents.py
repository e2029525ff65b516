"""What goes into a build, on any system."""

import re
import shutil
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from installer import ROOT
from models.files.firm_library import firm_files
from models.scheme.mortality.standard_tables import standard_grids, standard_tables

PACKAGES = ("calc", "models", "ui", "resources")
# pyqtgraph imports the OpenGL modules, though our charts don't use them.
QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "OpenGL", "OpenGLWidgets")
QT_PLUGINS = ("platforms", "styles", "iconengines", "imageformats")
_QT_FILES = re.compile(
    rf"Qt6?({'|'.join(QT_MODULES)})\.(dll|pyd)|.+\.py|pyside6\.abi3\.dll|(msvcp|vcruntime|concrt)\d.*\.dll|icu.*\.dll"
)
_NEVER_RUN = ("bin", "pyqtgraph/examples", "olefile/olefile2.py")  # the last is for Python 2, and won't compile
_FOR_DEVELOPERS = (".pyi", ".pyx", ".pxd", ".lib", ".a", ".h", ".c", ".cpp", ".whl")


def table_files() -> set[str]:
    numbers = [each.pymort_id for each in standard_tables().values()]
    return {f"t{number}.xml" for number in numbers + [each.pymort_id for each in standard_grids().values()]}


def unused(paths: Iterable[str]) -> list[str]:
    """Those that the program never loads, of paths within a folder of Windows packages."""
    tables = table_files()
    return [path for path in paths if not _is_used(PurePosixPath(path), tables)]


def _is_used(path: PurePosixPath, tables: set[str]) -> bool:
    match path.parts:
        case ("PySide6", "plugins", kind, name):
            return kind in QT_PLUGINS and name not in ("qpdf.dll", "qdirect2d.dll")
        case ("PySide6", name):
            return bool(_QT_FILES.fullmatch(name))
        case ("PySide6", folder, *_):
            return folder == "support"
        case ("pymort", *_) if path.suffix == ".xml":
            return path.name in tables
    return not ("tests" in path.parts or path.suffix in _FOR_DEVELOPERS or any(map(path.is_relative_to, _NEVER_RUN)))


def copy_program(target: Path, firm_library: Path | None = None) -> None:
    """As a wheel lays it out, with the manual among the resources."""
    for name in PACKAGES:
        shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    shutil.copyfile(ROOT / "main.py", target / "main.py")
    shutil.copytree(ROOT / "docs", target / "resources" / "manual")
    if firm_library is not None:
        (target / "resources" / "firm").mkdir()
        for path in firm_files(firm_library):
            shutil.copyfile(path, target / "resources" / "firm" / path.name)
