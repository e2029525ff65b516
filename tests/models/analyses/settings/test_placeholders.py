"""A placeholder stops being one when it is entered, and the warning goes with the last."""

from dataclasses import replace
from datetime import date

import pytest

from models import api
from models.analyses import starter_warning
from models.analyses.overview.guesses import guessed_date, guesses
from models.analyses.settings.placeholders import placeholders_in_force
from models.errors import InputError
from models.exports.fingerprint import fingerprint
from models.files.job_file import job_from_toml, job_to_toml
from models.scheme import edits
from models.scheme.basis_types import starting_point
from models.scheme.starter import starter_scheme
from tests.models.analyses.benefits.making import aged, members_of

MORTALITY = {"table.Men", "improvements.Men", "table.Women", "improvements.Women"}


@pytest.fixture
def starter():
    return starter_scheme(members_of([aged(70), aged(70, sex="F")]), "Small", date(2026, 1, 1))


def left(scheme):
    return {each.key for each in placeholders_in_force(scheme)}


def test_with_no_record_every_assumption_that_has_an_effect_is_a_placeholder(starter):
    assert starter.job.headline.placeholders is None
    assert left(starter) == MORTALITY | {"discount", "increase", "timing", "spouse_fraction"}
    assert {each.label: each.value for each in guesses(starter)}["Discount rate"] == "4.5% a year"


@pytest.mark.parametrize(
    ("edit", "gone"),
    [
        (lambda it: api.change_basis(it, discount="4.5%"), {"discount"}),
        (lambda it: api.change_basis(it, yield_curve={1: 0.04}), {"discount"}),
        (lambda it: api.change_basis(it, name="Ours", date=date(2020, 1, 1)), set()),
        (lambda it: api.change_mortality(it, "men", multiplier=0.9), {"table.Men"}),
        (lambda it: api.change_mortality(it, "Men", "90% S1PMA, flat 1.25%"), {"table.Men", "improvements.Men"}),
        (lambda it: api.change_basis(it, mortality={"Men": "S1PMA, flat 1.25%", "Women": "S1PFA"}), MORTALITY),
    ],
)
def test_only_what_is_entered_stops_being_a_placeholder_and_the_job_file_remembers(starter, edit, gone):
    edited = edit(starter)
    assert left(edited) == left(starter) - gone
    assert job_from_toml(job_to_toml(edited.job)) == edited.job


def test_the_proportions_married_come_into_force_with_a_spouses_pension(starter):
    scheme = api.change_basis(starter, spouse_fraction=0.5)
    assert {"married.M", "married.F"} <= left(scheme) and "no pensions for spouses" in starter_warning(scheme)
    assert left(api.change_basis(scheme, married={"M": 0.8})) - MORTALITY == {
        *("discount", "increase", "timing", "spouse_age_gap")
    }


def test_a_renamed_group_keeps_its_placeholders(starter):
    scheme = api.change_mortality(starter, "Men", multiplier=0.9)
    groups = [{"name": "Males", "where": {"sex": "M"}}, {"name": "Women"}]
    groups = [type(scheme.job.groups[0]).read(each) for each in groups]
    renamed = edits.set_groups(scheme, "Starter", groups, {"Males": "Men", "Women": "Women"}, own=False)
    assert left(renamed) ^ left(scheme) == {"improvements.Men", "improvements.Males"}


def test_keeping_every_guess_ends_the_warning_and_moves_no_figure(starter):
    scheme = starter
    for guess in guesses(starter):
        assert starter_warning(scheme)
        scheme = guess.keep(scheme)
    assert not guesses(scheme) and not starter_warning(scheme) and api.value(scheme) == api.value(starter)
    assert job_from_toml(job_to_toml(scheme.job)) == scheme.job
    assert left(edits.add_basis(scheme, starting_point(scheme, "solvency"))) == {"discount", "expenses"}


def test_the_date_is_a_guess_until_it_is_entered_and_that_is_no_part_of_a_signature(starter):
    entered = edits.change_details(starter, valuation_date=starter.job.scheme.valuation_date)
    assert guessed_date(starter) and not guessed_date(entered) and fingerprint(entered) == fingerprint(starter)
    moved = starter.job.changed(scheme=starter.job.scheme.changed(guessed_date=date(2020, 1, 1)))
    assert not guessed_date(replace(starter, job=moved))


def test_an_unknown_placeholder_is_refused(starter):
    with pytest.raises(InputError, match='Did you mean "discount"'):
        api.change_basis(starter, placeholders=["discont"])
