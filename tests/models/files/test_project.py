import json
import shutil
import zipfile
from functools import cache

import pandas as pd
import pytest

from models.errors import InputError
from models.files import project
from models.files.job_file import open_job, save_job
from models.files.project import open_project, save_project
from models.files.project_parts import scheme_from
from tests.models.analyses.answers import assert_right_for_the_example, json_of, tables_of


@pytest.fixture
def format_1(example):
    """Never save this again: it stands for the projects that people already have."""
    return example.parent / "projects" / "format-1.lifebasis"


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_format_1_project_gives_the_right_answers_with_no_other_file(format_1, example, tmp_path):
    alone = shutil.copyfile(format_1, tmp_path / format_1.name)
    assert_right_for_the_example(tables_of(open_project(alone)), example)


@pytest.mark.parametrize("members", ["example/members.csv", "messy/bad-rows.csv"])
def test_round_trip(example, tmp_path, members):
    scheme = open_job(example / "valuation.toml", example.parent / members)
    save_project(scheme, tmp_path / "first.lifebasis")
    again = open_project(tmp_path / "first.lifebasis")
    assert (again.job, again.members.notes) == (scheme.job, scheme.members.notes)
    pd.testing.assert_frame_equal(again.members.frame, scheme.members.frame, check_exact=True)
    assert json_of(again) == json_of(scheme)
    save_project(again, tmp_path / "second.lifebasis")
    assert (tmp_path / "second.lifebasis").read_bytes() == (tmp_path / "first.lifebasis").read_bytes()


def test_a_project_finds_its_member_file_without_naming_the_users_folders(example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "private folder")
    save_project(open_job(folder / "valuation.toml"), folder / "scheme.lifebasis")
    assert not any(b"private folder" in part for part in parts_of(folder / "scheme.lifebasis").values())
    moved = folder.rename(tmp_path / "moved")
    assert save_job(open_project(moved / "scheme.lifebasis"), moved / "job.toml") is None


def test_a_changed_byte_or_a_cut_never_gives_other_figures(example, tmp_path, monkeypatch):
    # A change to a byte that the archive ignores gives the very same parts, which needn't be read again.
    read_once = cache(lambda parts, folder: scheme_from(dict(parts), folder))
    monkeypatch.setattr(project, "scheme_from", lambda parts, folder: read_once(tuple(parts.items()), folder))
    (tmp_path / "one.csv").write_text("sex,date_of_birth,pension,section\nM,1950-01-01,100,Staff\n")
    scheme, path = open_job(example / "valuation.toml", tmp_path / "one.csv"), tmp_path / "scheme.lifebasis"
    save_project(scheme, path)
    whole = path.read_bytes()
    cut = [whole[:length] for length in range(0, len(whole), 50)]
    # Changing 8 by 4 or 6 makes a part claim another kind of compression.
    changed = [whole[:at] + bytes([byte ^ by]) + whole[at + 1 :] for at, byte in enumerate(whole) for by in (4, 6, 255)]
    for content in cut + changed:
        path.write_bytes(content)
        try:
            found = open_project(path)
        except InputError as error:
            assert str(error).startswith(str(path))
        else:
            assert found.job == scheme.job
            assert found.members.frame.equals(scheme.members.frame)


def without_pensions(content):
    data = json.loads(content)
    data["used"]["columns"] = [column for column in data["used"]["columns"] if column["name"] != "pension"]
    return json.dumps(data)


@pytest.mark.parametrize(
    ("part", "change", "words"),
    [
        ("manifest.json", lambda _: '{"format": 999}', "newer"),
        ("manifest.json", lambda _: "[]", "damaged"),
        ("members.json", lambda content: content[:-9], "damaged"),
        ("members.json", without_pensions, "damaged"),
        ("members.json", lambda content: content.replace(b'"category"', b'"text"'), "damaged"),
        ("members.json", lambda content: content.replace(b'["M","F"]', b'["F","M"]'), "damaged"),
        ("members.json", lambda content: content.replace(b"3209.95", b"null"), "damaged"),
    ],
)
def test_a_project_with_a_bad_part_is_refused(format_1, tmp_path, part, change, words):
    with zipfile.ZipFile(tmp_path / "bad.lifebasis", "w") as archive:
        for name, content in parts_of(format_1).items():
            archive.writestr(name, change(content) if name == part else content)
    with pytest.raises(InputError, match=rf"bad\.lifebasis: .*{words}"):
        open_project(tmp_path / "bad.lifebasis")
