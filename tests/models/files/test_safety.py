import json
import os
import struct
import subprocess
import sys
import tomllib
import tracemalloc

import pytest
import tomli_w

from models.errors import InputError
from models.files.archive import unzipped, zipped
from models.files.backup import backup_of
from models.files.logo import with_logo
from models.files.project import open_project, packed, save_project
from models.files.safe_write import tidy_drafts, write_file


@pytest.fixture
def parts(example):
    return unzipped((example.parent / "projects" / "format-1-sources.lifebasis").read_bytes(), 10**9)


@pytest.mark.skipif(sys.platform == "win32", reason="the trial forks")
def test_a_killed_save_or_import_leaves_the_old_or_the_new(example):
    command = [sys.executable, "-m", "tests.benchmarks.kills", "6"]
    assert subprocess.check_output(command, cwd=example.parents[2], text=True).count("all whole") == 3


def test_tidying_takes_abandoned_drafts_only(tmp_path):
    for name in (f".lifebasis-{'a' * 32}.tmp", ".lifebasis-mine.tmp"):
        (tmp_path / name).write_text("half")
        os.utime(tmp_path / name, (1e9, 1e9))
    write_file(tmp_path / "new", b"whole", before_swap=lambda: tidy_drafts(tmp_path))
    assert sorted(path.name for path in tmp_path.iterdir()) == [".lifebasis-mine.tmp", "new"]


@pytest.mark.parametrize("is_newer", [False, True])
def test_a_project_that_wont_open_is_untouched_and_points_to_its_backup(parts, tmp_path, is_newer):
    path, bad = tmp_path / "a.lifebasis", zipped({"manifest.json": b'{"format": 2}'}) if is_newer else b"PK, cut"
    path.write_bytes(bad)
    backup_of(path).write_bytes(zipped(parts))
    with pytest.raises(InputError, match=rf"{'newer' if is_newer else 'damaged'}.*a\.backup\.lifebasis"):
        open_project(path)
    assert path.read_bytes() == bad
    save_project(open_project(backup_of(path)), path)
    assert backup_of(path).read_bytes() == (bad if is_newer else zipped(parts))


def test_opening_looks_at_no_file_that_the_project_names(parts, tmp_path, monkeypatch):
    bait, job = str(tmp_path / "elsewhere" / "bait.csv"), tomllib.loads(parts["job.toml"].decode())
    job |= {
        "report": {"logo": bait, "template": bait},
        "postcodes": {"lookup": bait},
        "tables": [{"name": "Bait", "file": bait, "base_date": "2020-01-01"}],
    }
    job["scheme"]["members"] = job["sources"][0]["file"] = bait
    members = json.loads(parts["members.json"]) | {"source": {"path": bait, "fingerprint": ""}}
    path = tmp_path / "a.lifebasis"
    path.write_bytes(
        zipped(parts | {"job.toml": tomli_w.dumps(job).encode(), "members.json": json.dumps(members).encode()})
    )
    seen = []
    for module, name in ((os, "stat"), (os, "lstat"), (sys.modules["io"], "open")):
        real = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda file, *a, real=real, **k: seen.append(str(file)) or real(file, *a, **k)
        )
    scheme = with_logo(open_project(path), path)
    packed(scheme, tmp_path)
    assert str(path) in seen and not [name for name in seen if "bait" in name]
    assert scheme.supplied[0].source.path == tmp_path / "bait.csv"


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize("declared", [0, 10, 2_100_000_000])
def test_a_part_with_a_false_size_is_refused_without_unpacking_it(parts, tmp_path, nested, declared):
    content = bytearray(zipped({"manifest.json": bytes(40_000_000)}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, declared)
    (path := tmp_path / "a.lifebasis").write_bytes(zipped(parts | {"postcodes.zip": content}) if nested else content)
    tracemalloc.start()
    with pytest.raises(InputError, match=r"damaged|unpacks to more"):
        open_project(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30_000_000
