import ast
import getpass
import os
import time

import numpy as np
import pytest
from PySide6.QtCore import QSize, QStandardPaths
from PySide6.QtGui import QIcon, QImage

from resources import FOLDER
from ui.preferences import Preferences
from ui.shell.claims import ProjectClaim
from ui.widgets import icon

pytestmark = pytest.mark.usefixtures("qapp")
ICONS = {path.stem for path in (FOLDER / "icons").glob("*.svg")}


def pixels(name, mode=QIcon.Mode.Normal):
    image = (
        icon(name, "#ff0000").pixmap(QSize(24, 24), 2.0, mode).toImage().convertToFormat(QImage.Format.Format_ARGB32)
    )
    return np.array(image.constBits()).view(np.uint32).reshape(image.height(), image.width())


def test_an_icon_is_coloured_and_sharp_at_200_per_cent():
    plus = pixels("plus")
    assert plus.shape == (48, 48) and {*plus.ravel().tolist()} == {0, 0xFFFF0000}
    assert 0 < pixels("plus", QIcon.Mode.Disabled).max() >> 24 < 128
    assert all(pixels(name).any() for name in ICONS)


def test_every_icon_asked_for_is_there():
    nodes = (node for path in (FOLDER.parent / "ui").rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    calls = (
        node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("icon", "tool_button")
    )
    asked = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    assert {"plus"} < asked <= ICONS


def test_a_colleagues_lock_lasts_and_says_whose_it_is(tmp_path):
    (lock := tmp_path / ".a.lifebasis.lock").write_text("4242\nlifebasis\nLAPTOP-7\n")
    os.utime(lock, (yesterday := time.time() - 86_400, yesterday))
    assert "on the computer LAPTOP-7 at" in ProjectClaim().take(tmp_path / "a.lifebasis")
    assert lock.read_text().startswith("4242")


@pytest.mark.parametrize("stem", ["a", "n" * 245], ids=["short", "longest"])
def test_a_lock_names_its_user_and_leaves_nothing(tmp_path, stem):
    first, project = ProjectClaim(), tmp_path / f"{stem}.lifebasis"
    assert not first.take(project)
    assert f": {getpass.getuser()} opened" in ProjectClaim().take(project)
    first.take(None)
    assert not list(tmp_path.iterdir())


def test_the_first_dialog_opens_in_documents(tmp_path, monkeypatch):
    places = {QStandardPaths.StandardLocation.DocumentsLocation: str(tmp_path)}
    monkeypatch.setattr(QStandardPaths, "writableLocation", places.get)
    assert Preferences().folder == tmp_path
