"""Never save these files again: they stand for the signatures that people already have."""

import tomllib
from datetime import date

import pytest

from models.exports.fingerprint import _known_to_version_1
from models.exports.signature import signature_warning, signed
from models.files.opening import open_scheme
from models.files.project import save_project
from models.scheme.settings import Settings


@pytest.fixture(params=["signed-1.lifebasis", "signed-1-text-columns.lifebasis", "signed-1.toml"])
def old(request, example):
    path = example.parent / "projects" / request.param
    if path.suffix == ".toml":
        return open_scheme(example / "valuation.toml").changed(**tomllib.loads(path.read_text()))
    return open_scheme(path)


def with_basis(scheme, basis):
    return scheme.changed(bases=[basis if each is scheme.job.headline else each for each in scheme.job.bases])


def test_a_version_1_signature_stands_and_survives_saving(old, tmp_path):
    assert (old.job.signed.fingerprint_version, signature_warning(old)) == (1, "")
    save_project(old, tmp_path / "again.lifebasis")
    assert signature_warning(open_scheme(tmp_path / "again.lifebasis")) == ""


def test_a_version_1_signature_still_notices_a_change(old):
    assert "inputs no longer match" in signature_warning(with_basis(old, old.job.headline.changed(source="Another")))


def test_no_new_setting_may_change_version_2(example):
    record = signed(open_scheme(example / "valuation.toml"), "The scheme actuary", date(2026, 4, 1)).job.signed
    assert record.fingerprint_version == 2
    assert record.fingerprint == "4dccc806c0181b903855c77d3af5ec8cd81680136db29ebd4dd1b739c29fa4fa"


def test_every_class_that_version_1_knew_keeps_its_name():
    def names(kind):
        return {kind.__name__}.union(*map(names, kind.__subclasses__()))

    assert set(_known_to_version_1()) <= names(Settings)
