import hashlib
import shutil
from functools import cache

import pytest
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from main import main
from models.errors import InputError
from models.exports.signature import signature_warning
from models.files import protection
from models.files.backup import backup_of
from models.files.project import open_project, read_project, save_project
from models.files.protection import is_protected, new_key
from models.files.sheets.passwords import PasswordNeeded, asking
from tests.models.analyses.answers import assert_right_for_the_example, tables_of

PASSWORD = "correct horse"


def knowing(password):
    return asking(lambda wrong: None if wrong else password)


@pytest.fixture(autouse=True, scope="module")
def each_key_derived_once():
    """It is slow on purpose, and the same password and salt always give the same key."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(protection, "_derived", cache(protection._derived))
        yield


@pytest.fixture
def sample(example, tmp_path):
    """Never save this again: it stands for the protected projects that people already have."""
    return shutil.copyfile(example.parent / "projects" / "protected-1.lifebasis", tmp_path / "locked.lifebasis")


def test_the_sample_opens_with_its_password_only(sample, example):
    with pytest.raises(PasswordNeeded, match="project is protected"):
        open_project(sample)
    with knowing("Correct horse"), pytest.raises(PasswordNeeded, match="wrong"):
        open_project(sample)
    with knowing(PASSWORD):
        assert_right_for_the_example(tables_of(open_project(sample)), example)


def test_a_protected_sample_stays_signed_on_its_imported_tables(example):
    """Never save this again either. The liability is the one that the release which saved it gave."""
    with knowing(PASSWORD):
        scheme = open_project(example.parent / "projects" / "signed-1-protected-imports.lifebasis")
    assert {item.name for item in scheme.library.items} == {"S3PMA", "CMI_2022_M [1.5%]"}
    assert scheme.job.signed and signature_warning(scheme) == ""
    assert tables_of(scheme)["funding"][-1]["liability"] == pytest.approx(47_281_002.156, abs=0.01)


def test_the_layout_is_as_the_manual_says(sample):
    data = sample.read_bytes()
    assert data[:20] == b"Lifebasis locked" + bytes([1, 17, 8, 1])
    made = hashlib.scrypt(PASSWORD.encode(), salt=data[20:36], n=2**17, r=8, p=1, maxmem=2**28, dklen=48)
    assert made[32:] == data[36:52]
    assert AESGCM(made[:32]).decrypt(data[52:64], data[64:], data[:64]).startswith(b"PK")


@pytest.mark.parametrize(
    ("place", "byte", "words"),
    [
        (16, 2, "newer"),
        (16, 0, "damaged"),
        (17, 40, "damaged"),
        (17, 14, "wrong"),
        (18, 255, "damaged"),
        (19, 0, "damaged"),
        (55, 0, "damaged"),
        (500, 0, "damaged"),
    ],
)
def test_a_changed_byte_is_refused(sample, place, byte, words):
    data = bytearray(sample.read_bytes())
    data[place] = byte
    sample.write_bytes(data)
    with knowing(PASSWORD), pytest.raises(InputError, match=words):
        open_project(sample)


@pytest.mark.parametrize("name", ["Edited", "Second"])
def test_the_backup_follows_the_password(example, tmp_path, name):
    scheme, path = open_project(example.parent / "projects" / "format-1.lifebasis"), tmp_path / "a.lifebasis"

    def save(name, key=None, former=None):
        save_project(scheme.changed(scheme=scheme.job.scheme.changed(name=name)), path, key, former=former)

    save("First")
    save("Second")
    save(name, first := new_key("the first"))
    assert [is_protected(file.read_bytes()) for file in tmp_path.iterdir()] == [True, True]
    save(name, second := new_key("the second"), first)
    assert all(second.fits(file.read_bytes()) for file in tmp_path.iterdir())
    save(name, None, second)
    assert open_project(backup_of(path)).job.scheme.name == ("First" if name == "Second" else "Second")


def test_the_command_line_keeps_the_password(sample, example, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("LIFEBASIS_PASSWORD", raising=False)
    copy = tmp_path / "copy.lifebasis"
    assert main(["run", str(sample)]) == 2
    assert "project is protected by a password. Set LIFEBASIS_PASSWORD" in capsys.readouterr().err
    monkeypatch.setenv("LIFEBASIS_PASSWORD", PASSWORD)
    for source in (sample, example / "valuation.toml"):
        assert main(["run", str(source), "--save", str(copy)]) == 0
        with knowing(PASSWORD):
            assert read_project(copy).key
