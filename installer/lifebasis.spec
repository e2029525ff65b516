# The build for Linux and macOS: `pyinstaller installer/lifebasis.spec`, on the system that it is for.
# LIFEBASIS_FIRM_LIBRARY may name a library to give every user.
import os
import shutil
import sys
import tomllib
from pathlib import Path

sys.path.insert(0, str(Path(SPECPATH).parent))

from PyInstaller.utils.hooks import collect_data_files

from installer import ROOT, contents, icon, licences
from models import __version__

staged, firm = Path(workpath) / "staged", os.environ.get("LIFEBASIS_FIRM_LIBRARY")
shutil.rmtree(staged, ignore_errors=True)
contents.copy_program(staged, Path(firm) if firm else None)

needed = licences.installed_with(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
notices = staged / licences.FILE_NAME
notices.write_text(licences.licence_text(needed, {"Python": Path(os.__file__).with_name("LICENSE.txt")}), "utf-8")

# Analyses, pages and commands are found by looking, so PyInstaller must be told of every module.
modules = [
    ".".join(path.relative_to(staged).with_suffix("").parts).removesuffix(".__init__")
    for package in contents.PACKAGES
    for path in (staged / package).rglob("*.py")
]
tables = collect_data_files("pymort", includes=[f"**/{name}" for name in contents.table_files()])
# python-docx finds its blank parts by a path through the folders of its own source.
word_parts = collect_data_files("docx", include_py_files=True)
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    hiddenimports=[*modules, "pymort.table_xml", "tzdata", *(f"PySide6.Qt{name}" for name in contents.QT_MODULES)],
    datas=[(str(staged / "resources"), "resources"), (str(notices), "."), *tables, *word_parts],
    excludes=[
        *("tkinter", "pytest", "hypothesis", "mypy", "pydantic.mypy", "rich", "pygments", "setuptools", "matplotlib"),
        *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "Sql", "DataVisualization")),
    ],
)
on_mac = sys.platform == "darwin"
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="lifebasis", console=not on_mac)
folder = COLLECT(program, analysis.binaries, analysis.datas, name="lifebasis")
if on_mac:
    icon.write_icns(staged / "lifebasis.icns")
    BUNDLE(folder, name="Lifebasis.app", icon=str(staged / "lifebasis.icns"), version=__version__)
