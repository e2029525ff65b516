import hashlib
import io
import re
import struct
import tomllib
import zipfile

import docx
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PySide6.QtGui import QImageReader

from installer import ROOT, contents, icon, licences
from installer.same_results import differences, parts_of
from installer.windows import pin
from installer.windows.build import console_launcher, unpack_python
from installer.windows.user_path import edited
from models.errors import InputError

NEEDED = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]


def test_only_unused_files_are_left_out():
    kept = """PySide6/QtCore.pyd PySide6/Qt6Svg.dll PySide6/__init__.py PySide6/pyside6.abi3.dll PySide6/msvcp140_1.dll
        PySide6/plugins/platforms/qwindows.dll pymort/table_xml/t854.xml pymort/table_xml/__init__.py
        numpy/testing/__init__.py numpy.libs/openblas.dll scipy-1.0.dist-info/LICENSE.txt"""
    dropped = """PySide6/Qt6Network.dll PySide6/QtQml.pyd PySide6/designer.exe PySide6/qml/a.py PySide6/QtCore.pyi
        PySide6/plugins/tls/a.dll pymort/table_xml/t1.xml pandas/tests/test_a.py bin/f2py"""
    assert contents.unused(f"{kept} {dropped}".split()) == dropped.split()


def test_every_part_of_qt_that_we_import_is_kept():
    source = "".join(path.read_text("utf-8") for name in contents.PACKAGES for path in (ROOT / name).rglob("*.py"))
    assert {"Core"} <= set(re.findall(r"PySide6(?:\.| import )Qt(\w+)", source)) <= set(contents.QT_MODULES)


def test_the_program_is_copied_with_its_manual_and_the_firms_library(tmp_path, example):
    contents.copy_program(tmp_path, example.parent / "library")
    assert (tmp_path / "resources" / "manual" / "window.md").is_file()
    assert len(list((tmp_path / "resources" / "firm").iterdir())) == 3
    assert not list(tmp_path.rglob("*.pyc"))


@pytest.mark.parametrize("path", [pin.RELEASE, pin.TRIAL], ids=lambda path: path.name)
def test_every_dependency_is_pinned_by_hash(path):
    lines = path.read_text().replace("\\\n", "").splitlines()
    pinned = dict(re.fullmatch(r"([\w-]+)==(\S+)(?: +--hash=sha256:\w{64})+", line).groups() for line in lines)
    for wanted in map(Requirement, NEEDED):
        assert pinned.get(canonicalize_name(wanted.name), "0") in wanted.specifier, "Run installer.windows.pin."


def zip_of(path, name):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(name, "import site")
    return path, hashlib.sha256(path.read_bytes()).hexdigest()


def test_python_is_unpacked_only_if_its_hash_is_right(tmp_path):
    archive, digest = zip_of(tmp_path / "python.zip", "python313._pth")
    with pytest.raises(InputError, match="not the one given"):
        unpack_python(archive, "0" * 64, tmp_path / "out")
    assert not (tmp_path / "out").exists()
    assert unpack_python(archive, digest.upper(), tmp_path / "out") == "3.13"
    assert (tmp_path / "out" / "python313._pth").read_text().split() == ["python313.zip", ".", "app", "lib"]
    with pytest.raises(InputError, match="embeddable"):
        unpack_python(*zip_of(tmp_path / "other.zip", "notes.txt"), tmp_path / "other")


def test_the_console_command_is_a_program_that_python_can_run():
    assert console_launcher().startswith(b"MZ")
    assert zipfile.ZipFile(io.BytesIO(console_launcher())).namelist() == ["__main__.py"]


@pytest.mark.parametrize("path", ["", r"%HOME%\a;;C:\b;", ";".join([r"C:\long"] * 500)], ids=len)
def test_the_path_gains_our_folder_once_and_is_then_restored(path):
    added = edited(path, r"C:\L\bin", add=True)
    assert added.startswith(path) and added.endswith(r"C:\L\bin")
    assert edited(added, r"c:\l\BIN", add=True) == added
    assert edited(added, r"C:\L\bin", add=False) == path


def test_icons(tmp_path, qapp):
    icon.write_ico(tmp_path / "a.ico")
    reader = QImageReader(str(tmp_path / "a.ico"))
    assert [reader.jumpToImage(place) and reader.read().width() for place in range(6)] == [16, 24, 32, 48, 64, 256]
    icon.write_icns(tmp_path / "a.icns")
    content = (tmp_path / "a.icns").read_bytes()
    assert struct.unpack_from(">4sI", content) == (b"icns", len(content))


def test_the_licences_cover_what_the_dependencies_need_too():
    text = licences.licence_text(licences.installed_with(NEEDED), {})
    assert all(words in text for words in ("\nshiboken6 ", "NumPy Developers", "GNU LESSER GENERAL PUBLIC LICENSE"))
    assert all(f"\n{name} " in text for name in ("python-docx", "lxml", "pypdf", "tzdata", "Material Design"))
    assert "\npytest " not in text


def test_results_differ_beyond_rounding_or_by_a_missing_table():
    assert list(differences({"a": [1.0, None]}, {"a": [1 + 1e-9, None]})) == []
    assert len(list(differences({"a": [1.0], "b": []}, {"a": [1.001]}))) == 2


def test_word_documents_are_compared_by_the_words_in_their_tables(tmp_path):
    for name in ("1", "2"):
        document = docx.Document()
        document.add_table(1, 1).cell(0, 0).text = name
        document.save(tmp_path / f"{name}.docx")
    assert list(differences(parts_of(tmp_path / "1.docx"), parts_of(tmp_path / "2.docx"))) == ["/block 0/0: 1 and 2"]


def test_the_shortcut_and_the_window_have_one_id():
    setup, start = ((ROOT / "installer" / "windows" / name).read_text() for name in ("setup.nsi", "start_window.py"))
    assert re.findall(r'!define APP_ID "(.+)"', setup) == re.findall(r'AppUserModelID\("(.+?)"\)', start) != []
    assert re.findall(r'CreateShortcut \S+ (".+?")', setup) == re.findall(r'insertmacro SetAppId (".+")', setup) != []
