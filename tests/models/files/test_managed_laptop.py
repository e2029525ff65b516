"""A scanner that holds files, Windows' limits on paths, and what Office does to files and with them."""

import csv
import errno
import io
import struct
from pathlib import Path

import pytest

from models.errors import InputError
from models.files import patience
from models.files.backup import backup_of
from models.files.members import members_to_csv, read_members
from models.files.project import BackupNotKept, ChangedOnDisk, open_project, read_project, save_project
from models.files.recovery import Autosave
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.files.sheets import sheets_from_bytes
from tests.models.files.sheets.making import SAMPLES


@pytest.fixture
def hold(monkeypatch):
    """Refuses a method of Path so many times, where it is about that file."""
    monkeypatch.setattr(patience, "sleep", lambda _: None)

    def refuse(method, path, times=1000, meanwhile=lambda: None):
        real, refusals = getattr(Path, method), iter(range(times))

        def held(*arguments, **options):
            if path in arguments and next(refusals, None) is not None:
                meanwhile()
                raise PermissionError(errno.EACCES, "It is being used by another process")
            return real(*arguments, **options)

        monkeypatch.setattr(Path, method, held)

    return refuse


@pytest.fixture
def save(example):
    scheme = open_project(example.parent / "projects" / "format-1.lifebasis")
    return lambda name, path, **how: save_project(
        scheme.changed(scheme=scheme.job.scheme.changed(name=name)), path, **how
    )


@pytest.fixture
def project(save, tmp_path):
    for name in ("First", "Second"):
        save(name, tmp_path / "a.lifebasis")
    return tmp_path / "a.lifebasis"


def names(project):
    assert {*project.parent.iterdir()} == {project, backup_of(project)}
    return [open_project(path).job.scheme.name for path in (project, backup_of(project))]


def test_a_file_held_for_a_moment_is_written_read_and_removed(hold, tmp_path):
    path = tmp_path / "a.lifebasis"
    for method in ("replace", "open", "unlink"):
        hold(method, path, 3)
    write_file(path, b"new")
    assert read_file(path) == b"new"
    Autosave(path).remove()
    assert not list(tmp_path.iterdir())


def test_a_refused_save_leaves_the_backup_alone(hold, save, project):
    hold("replace", project)
    with pytest.raises(InputError, match=r"a\.lifebasis: .*open in another program.*Nothing was changed"):
        save("Third", project)
    assert names(project) == ["Second", "First"]


def test_a_backup_held_for_a_moment_is_still_kept(hold, save, project):
    hold("replace", backup_of(project), 3)
    save("Third", project, expected=read_project(project).stamp)
    assert names(project) == ["Third", "Second"]


def test_a_refused_backup_is_told_apart_from_a_refused_save(hold, save, project):
    hold("replace", backup_of(project))
    with pytest.raises(BackupNotKept, match="was saved, but") as caught:
        save("Third", project)
    assert names(project) == ["Third", "First"] and caught.value.stamp == read_project(project).stamp


def test_a_colleagues_save_while_we_wait_is_not_overwritten(hold, save, project):
    hold("replace", project, 1, lambda: project.write_bytes(b"theirs"))
    with pytest.raises(ChangedOnDisk):
        save("Third", project, expected=read_project(project).stamp)
    assert project.read_bytes() == b"theirs"


def test_no_name_of_ours_passes_the_limit_that_the_project_is_within(save, tmp_path, monkeypatch):
    (folder := tmp_path / ("f" * (224 - len(str(tmp_path))))).mkdir()
    paths, real, used = [folder / f"{'Valuation ' * 2}20{year}.lifebasis"[1:] for year in (25, 26)], Path.replace, []
    monkeypatch.setattr(Path, "replace", lambda *both: used.extend(both) or real(*both))
    for path in paths:
        save("First", path)
        save(path.stem, path)
        assert len(str(path)) == 259 and open_project(backup_of(path)).job.scheme.name == "First"
    assert max(len(str(path)) for path in used) == 259 and len(list(folder.iterdir())) == 4
    assert max(len(path.name) for path in used if path.suffix == ".tmp") <= 11


def test_the_longest_name_has_a_backup_and_a_longer_one_a_message(save, tmp_path):
    for name in ("First", "Second"):
        save(name, path := tmp_path / f"{'n' * 245}.lifebasis")
    assert names(path) == ["Second", "First"]
    with pytest.raises(InputError, match="too long"):
        save("First", tmp_path / f"{'n' * 246}.lifebasis")


def renamed_part(content, old, new):
    """In the directory of a compound file, where a name has 64 bytes and then its length."""
    place, name = content.index(f"{old}\0".encode("utf-16-le")), f"{new}\0".encode("utf-16-le")
    return content[:place] + struct.pack("<64sH", name, len(name)) + content[place + 66 :]


@pytest.mark.parametrize(
    ("sample", "old", "new"),
    [
        ("password.xlsx", "StrongEncryptionTransform", "DRMEncryptedTransform"),
        ("password.xls", "Workbook", "\tDRMContent"),
    ],
)
def test_a_workbook_with_a_sensitivity_label_is_not_called_damaged(sample, old, new):
    with pytest.raises(InputError, match=r"sensitivity label.*save a copy"):
        sheets_from_bytes(renamed_part((SAMPLES / sample).read_bytes(), old, new))


def test_nothing_in_the_members_csv_is_a_formula_and_it_reads_back(tmp_path):
    (path := tmp_path / "m.csv").write_text(
        "id,sex,date_of_birth,status,pension,=1+1,+Unit,-Site,@Desk\n"
        "=A1,M,1950-01-31,pensioner,1000,=2+2,+x,-y,@z\nB2,F,1951-01-31,pensioner,2000,a,b,c,d\n"
    )
    members = read_members(path)
    path.write_bytes(members_to_csv(members))
    cells = [cell for row in csv.reader(io.StringIO(path.read_text("utf-8-sig"))) for cell in row]
    assert {" =1+1", " +Unit", " -Site", " @Desk", " =A1", " =2+2"} <= {*cells}
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert read_members(path).frame.equals(members.frame)
