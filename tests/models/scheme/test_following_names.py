import pytest

from models.errors import InputError
from models.files.opening import open_scheme
from models.scheme import edits


@pytest.fixture
def scheme(example):
    return open_scheme(example / "valuation.toml").changed(solver={"group": "executive men", "basis": "2002"})


def test_a_section_follows_a_renamed_group_and_forgets_a_removed_one(scheme):
    first, *rest = scheme.job.groups
    kept = {group.name: group.name for group in rest}
    renamed = edits.set_groups(
        scheme, "2022", [first.changed(name="Top"), *rest], kept | {"Top": first.name}, own=False
    )
    assert renamed.job.solver.group == "Top"
    assert edits.set_groups(scheme, "2022", rest, kept, own=False).job.solver.group is None


def test_a_section_follows_a_renamed_basis(scheme):
    assert edits.replace_basis(scheme, "2002", scheme.job.bases[0].changed(name="Old")).job.solver.basis == "Old"
    assert edits.delete_basis(scheme, "2002").job.solver.basis is None


def test_a_misspelt_group_is_refused(scheme):
    with pytest.raises(InputError, match='Did you mean "Widows"'):
        scheme.changed(solver={"group": "Widow"})
