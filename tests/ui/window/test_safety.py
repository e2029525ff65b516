import errno
import io
import os
import shutil
from pathlib import Path

import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from PySide6.QtWidgets import QMessageBox

from models.files import patience, recovery
from models.files.backup import backup_of
from models.files.project import open_project, save_project
from models.files.protection import is_protected
from tests.models.files.sheets.making import workbook
from ui.shell.claims import lock_for
from ui.shell.password_dialog import PasswordDialog

Button = QMessageBox.StandardButton


def renamed(scheme, name):
    return scheme.changed(scheme=scheme.job.scheme.changed(name=name))


def edit(driver, name="Edited"):
    driver.window.document.apply("Rename", renamed(driver.scheme, name))
    driver.window.controllers.autosaver.save()
    driver.settle()


def crash(driver, tmp_path):
    """Leaves the autosave as a dead window would."""
    shutil.copytree(recovery.folder(), tmp_path / "left", ignore=shutil.ignore_patterns("*.lock"))
    driver.answer(Button.Discard)
    driver.window.close_scheme()
    assert not list(recovery.folder().iterdir())
    shutil.copytree(tmp_path / "left", recovery.folder(), dirs_exist_ok=True)


def recover(driver, button=Button.Open):
    driver.window.controllers.recovery.offer_recovery()
    next(box for box in driver.window.findChildren(QMessageBox) if box.isVisible()).button(button).click()
    driver.settle()


def protection(*folders):
    return [is_protected(file.read_bytes()) for folder in folders for file in folder.glob("*.lifebasis")]


@pytest.fixture
def project(opened, tmp_path):
    (tmp_path / "share").mkdir()
    path = tmp_path / "share" / "a.lifebasis"
    assert opened.window.controllers.saving.save_to(path)
    return path


def test_work_is_recovered_after_a_crash_but_not_from_a_living_window(opened, project, tmp_path):
    edit(opened)
    opened.window.controllers.recovery.offer_recovery()
    assert not opened.messages()
    crash(opened, tmp_path)
    recover(opened, Button.Cancel)
    recover(opened)
    assert opened.window.document.has_unsaved_work and recovery.autosaves()
    assert opened.window.controllers.saving.save()
    assert open_project(project).job.scheme.name == "Edited"
    assert not recovery.autosaves()


def test_a_password_leaves_no_plain_copy(opened, project, tmp_path, monkeypatch):
    edit(opened)
    crash(opened, tmp_path)
    opened.open(project)
    edit(opened, "Again")
    opened.window.controllers.saving.choose_password()
    dialog = opened.window.findChild(PasswordDialog)
    dialog.password.setText("long enough")
    dialog.accept()
    assert "differ" in dialog.problem.text()
    dialog.again.setText("long enough")
    dialog.accept()
    edit(opened, "Later")
    assert protection(project.parent, recovery.folder()) == [True] * 4

    typed = iter(["wrong", "long enough"])
    monkeypatch.setattr("ui.shell.file_work.ask_password", lambda *_: next(typed))
    opened.open(project)
    assert opened.scheme.job.scheme.name == "Again"
    opened.window.controllers.saving.choose_password()
    opened.window.findChildren(PasswordDialog)[-1].remove.click()
    assert open_project(project).job.scheme.name == "Again"


def test_members_from_an_encrypted_workbook_are_not_written_plain(driver, tmp_path, monkeypatch):
    plain = workbook(A1="sex", B1="date_of_birth", C1="pension", A2="F", B2="1950-01-31", C2=1000)
    with (tmp_path / "locked.xlsx").open("wb") as file:
        OOXMLFile(io.BytesIO(plain)).encrypt("sesame", file)
    monkeypatch.setattr("ui.shell.file_work.ask_password", lambda *_: "sesame")
    monkeypatch.setattr("models.files.member_import.MemberImport.needs_no_guess", True)
    driver.open(tmp_path / "locked.xlsx")
    edit(driver)
    assert protection(recovery.folder()) == [True]
    crash(driver, tmp_path)
    recover(driver)
    driver.answer(Button.Yes)
    assert driver.window.controllers.saving.save_to(tmp_path / "a.lifebasis")
    assert "same password" in driver.asked[-1]
    assert protection(tmp_path) == [True]


def test_a_project_open_twice_is_noticed_and_not_overwritten_unasked(opened, project):
    opened.window.close_scheme()
    other = lock_for(project)
    assert other.tryLock(0)
    opened.open(project)
    assert "also open" in opened.messages()[0]
    save_project(renamed(opened.scheme, "Theirs"), project)
    edit(opened, "Mine")
    opened.answer(Button.Cancel)
    assert not opened.window.controllers.saving.save()
    assert open_project(project).job.scheme.name == "Theirs"
    opened.answer(Button.Yes)
    assert opened.window.controllers.saving.save()
    assert [open_project(each).job.scheme.name for each in (project, backup_of(project))] == ["Mine", "Theirs"]


def test_a_lock_left_by_a_crash_is_taken_over(opened, project):
    opened.window.close_scheme()
    (lock := project.with_name(".a.lifebasis.lock")).write_text("4242\nlifebasis\nanother-laptop\n")
    os.utime(lock, (1e9, 1e9))
    opened.open(project)
    assert not opened.messages()


def test_a_backup_that_cant_be_replaced_is_told_and_the_save_stands(opened, project, monkeypatch):
    def held(draft, target, real=Path.replace):
        if target == backup_of(project):
            raise PermissionError
        return real(draft, target)

    monkeypatch.setattr(patience, "sleep", lambda _: None)
    monkeypatch.setattr(Path, "replace", held)
    for name in ("Once", "Twice"):
        edit(opened, name)
        assert opened.window.controllers.saving.save()
        assert "was saved, but" in opened.messages()[-1] and open_project(project).job.scheme.name == name


def test_a_failing_disk_gives_a_message_and_the_work_stays(opened, project, monkeypatch):
    edit(opened)
    before = project.read_bytes()
    for number, words in {errno.ENOSPC: "disk is full", errno.EROFS: "read-only", errno.EIO: "another place"}.items():

        def fail(_, number=number):
            raise OSError(number, os.strerror(number))

        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", fail)
            assert not opened.window.controllers.saving.save()
        assert words in opened.messages()[-1]
        assert project.read_bytes() == before
    shutil.rmtree(project.parent)
    assert not opened.window.controllers.saving.save()
    assert "can't be reached" in opened.messages()[-1]
    assert opened.window.document.has_unsaved_work and recovery.autosaves()
