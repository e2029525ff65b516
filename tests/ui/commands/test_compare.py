from datetime import date

import pytest

from models.exports.signature import signed
from models.files.job_file import save_job
from models.files.opening import open_scheme
from models.scheme import edits


def test_two_bases_that_differ_only_in_expenses(lifebasis, example, tmp_path):
    scheme = open_scheme(example / "valuation.toml")
    basis = scheme.job.headline
    dearer = basis.changed(name="Dearer", fixed_expenses=5000)
    save_job(edits.add_basis(scheme, dearer), tmp_path / "job.toml")
    tables = lifebasis("compare", str(tmp_path / "job.toml"), "--json", "-").tables
    assert tables["compared_amounts"][0]["change"] == pytest.approx(5000)
    assert tables["settings_that_differ"] == [
        {"setting": "Name", "first": basis.name, "second": "Dearer"},
        {"setting": "Fixed expenses", "first": "£0", "second": "£5,000"},
    ]


def test_an_unknown_basis_is_explained(lifebasis, example):
    done = lifebasis("compare", str(example / "valuation.toml"), "--bases", "x", "y")
    assert done.status == 2
    assert 'no basis named "x"' in done.err


def test_run_warns_only_once_the_signed_inputs_have_changed(lifebasis, example, tmp_path):
    scheme, path = signed(open_scheme(example / "valuation.toml"), "The actuary", date(2026, 3, 1)), tmp_path / "j.toml"
    save_job(scheme, path)
    assert "no longer match" not in lifebasis("run", str(path)).err
    save_job(edits.change_details(scheme, assets=1), path)
    assert "inputs no longer match those signed by The actuary on 1 March 2026" in lifebasis("run", str(path)).err
