import shutil
from dataclasses import replace

import pytest

from models.demo import demo_scheme
from models.exports.record import fingerprint, record
from models.exports.text import result_text
from models.files.job_file import save_job
from models.files.opening import open_scheme
from models.files.project import save_project
from models.scheme.members import Members


@pytest.fixture
def scheme(example):
    return open_scheme(example / "valuation.toml")


def test_fingerprint_ignores_where_the_files_are(scheme, example, tmp_path):
    shutil.copy(example / "members.csv", tmp_path / "others.csv")
    (tmp_path / "job.toml").write_text((example / "valuation.toml").read_text().replace("members.csv", "others.csv"))
    assert fingerprint(open_scheme(tmp_path / "job.toml")) == fingerprint(scheme)
    assert fingerprint(scheme.changed(report={})) == fingerprint(scheme)


def test_fingerprint_follows_a_setting_and_a_penny(scheme):
    frame = scheme.members.frame.copy()
    frame.loc[frame.index[3], "pension"] += 0.01
    bases = [basis.changed(discount=basis.discount + 1e-4) for basis in scheme.job.bases]
    schemes = (scheme, replace(scheme, members=Members(frame)), scheme.changed(bases=bases))
    assert len(set(map(fingerprint, schemes))) == 3


def test_record_gives_overrides_with_reasons_and_no_member():
    demo = demo_scheme(500).changed(blend={"overrides": {"Men": {"multiplier": 0.93, "reason": "Plant closed"}}})
    text = result_text(record(demo))
    assert "93% is proposed" in text
    assert "Reason: Plant closed" in text
    assert fingerprint(demo)[:8] in text
    assert not any(value in text for key in ("id", "postcode") for value in demo.members.frame[key].dropna() if value)


def test_record_leaves_out_a_study_that_was_not_made(scheme):
    assert "Experience" in result_text(record(scheme))
    assert "xperience" not in result_text(record(scheme.changed(study=None)))


@pytest.mark.parametrize(("save", "name"), [(save_project, "kept.lifebasis"), (save_job, "kept.toml")])
def test_fingerprint_survives_saving(save, name, scheme, tmp_path):
    for place, each in enumerate((scheme, demo_scheme(300))):
        save(each, tmp_path / f"{place}{name}")
        assert fingerprint(open_scheme(tmp_path / f"{place}{name}")) == fingerprint(each)
