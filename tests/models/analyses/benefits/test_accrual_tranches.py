"""Where new service goes, and what pay gives beyond the amounts in the file."""

from itertools import permutations

import numpy as np
import pytest

from models.analyses.bases.actives import actives
from models.analyses.bases.basis_in_words import benefit_lines
from models.analyses.settings.idle_settings import setting_cautions
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.files.job_file import open_job, save_job
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.benefits.reference import Life
from tests.models.analyses.benefits.test_reference import random_scheme

# Twenty years at a sixtieth of £30,000 is £10,000, and one more is £500.
PAY = {"salary": 30_000, "date_joined": "2006-01-01", "gmp": 1200, "early": 0, "late": 0}
GMP = {"name": "GMP", "column": "gmp", "revaluation": "gmp-fixed"}
OLD_GMP = GMP | {"revaluation": "4%"}
EARLY = {"name": "1997-2009", "column": "early", "revaluation": "statutory"}
LATE = {"name": "After 2009", "column": "late", "revaluation": {"index": "statutory", "cap": 0.025}}
REST = {"name": "Excess"}


def scheme(tranches, rows=({},), **design):
    members = [aged(50, "active", **PAY | {"pension": 1200} | row) for row in rows]
    designs = [{"name": "Main", "accrual_rate": "1/60", **design}]
    return scheme_of(members, {"tranches": list(tranches), "designs": designs}, cpi=0.02, spouse_fraction=0.5)


def amounts(scheme, next_year=False):
    parts = value(scheme, scheme.job.headline, next_year=next_year).parts
    return {part.tranche.name: round(total, 2) for part, _ in parts if (total := part.lives.pension.sum())}


def warnings(scheme):
    return " ".join(each.text for each in setting_cautions(scheme))


@pytest.mark.parametrize("tranches", list(permutations([GMP, EARLY, LATE])))
def test_with_statutory_rules_the_order_does_not_count(tranches):
    assert amounts(scheme(tranches), next_year=True) == {"After 2009": 500}
    assert amounts(scheme(tranches)) == {"GMP": 1200, "After 2009": 8800}
    assert 'all of it but any GMP is put in "After 2009"' in warnings(scheme(tranches))


def test_an_older_job_keeps_its_figures_and_is_warned():
    old = scheme([REST, OLD_GMP])
    assert (amounts(old), amounts(old, next_year=True)) == ({"GMP": 10_000}, {"GMP": 500})
    assert 'accrue in "GMP", which seems to be a GMP' in warnings(old)
    assert "is scaled to the pension from pay for 1 active member" in warnings(old)
    assert 'New service accrues in "GMP".' in actives(old).figures[0].detail
    assert "Only a GMP is valued for 1 active member" in warnings(scheme([OLD_GMP, REST], design="career-average"))


@pytest.mark.parametrize("sign", [{"before_1997": True}, {"commutable": False}])
def test_a_closed_tranche_is_warned_of(sign):
    assert 'accrue in "Old"' in warnings(scheme([REST, {"name": "Old", "column": "gmp", **sign}]))


def test_the_settings_mend_it():
    mended = scheme([REST | {"accrues": True, "takes_unsplit": True}, OLD_GMP])
    assert (amounts(mended), amounts(mended, next_year=True)) == ({"GMP": 1200, "Excess": 8800}, {"Excess": 500})
    assert "GMP" not in warnings(mended)
    assert "New service accrues in it. It takes what" in next(benefit_lines(mended.job.benefits))[1]


@pytest.mark.parametrize("pension", ["", 0, 1200, 1200.4])
@pytest.mark.parametrize("design", [{}, {"design": "career-average"}, {"use_supplied_pension": True}])
def test_the_rest_of_a_pension_with_only_a_gmp_is_excess(pension, design):
    found = scheme([REST, LATE, GMP], [{"pension": pension}], **design)
    assert amounts(found) == {"GMP": 1200, "Excess": 8800}
    assert "GMP" not in warnings(found)


def test_a_gmp_with_no_total_is_kept_whatever_its_revaluation():
    assert amounts(scheme([REST, OLD_GMP], [{"pension": ""}])) == {"GMP": 1200, "Excess": 8800}


def test_a_member_file_with_a_blank_pension_beside_a_gmp_is_read(tmp_path):
    save_job(scheme([GMP, REST]), job := tmp_path / "job.toml")
    (members,) = tmp_path.glob("*.csv")
    members.write_text(
        "id,sex,date_of_birth,status,pension,gmp,salary,date_joined\n"
        "a,M,1976-01-01,active,,1200,30000,2006-01-01\nb,F,1950-01-01,pensioner,900,300,,\n"
    )
    found = open_job(job)
    parts = value(found, found.job.headline).by_status()["active"].parts
    assert [part.lives.pension[0] for part, _ in parts] == pytest.approx([1200, 8800])


def test_a_gmp_with_no_total_and_no_design_is_refused():
    with pytest.raises(InputError, match="no design says how it accrues"):
        scheme_of([aged(50, "active", **PAY, pension="")], {"tranches": [GMP, REST]})


def test_a_gmp_is_not_scaled_up_or_down():
    split = {"pension": 5200, "early": 3000, "late": 1000}
    assert amounts(scheme([GMP, EARLY, LATE], [split])) == {"GMP": 1200, "1997-2009": 6600, "After 2009": 2200}
    chosen = [GMP, EARLY, LATE | {"takes_unsplit": True}]
    assert amounts(scheme(chosen, [split])) == {"GMP": 1200, "1997-2009": 3000, "After 2009": 5800}
    assert amounts(scheme(chosen, [split | {"salary": 9600}])) == {"GMP": 1200, "1997-2009": 1500, "After 2009": 500}
    assert amounts(scheme(chosen, [split | {"salary": 3000}])) == {"GMP": 1200}


def test_a_spouses_pension_is_not_taken_as_a_multiple_of_a_gmp_alone():
    found = scheme([GMP, REST], [{"spouse_pension": 5000}])
    basis = found.job.headline.changed(married={"M": 1})
    assert [part.lives.spouse_share[0] for part, _ in value(found, basis).parts] == [0.5, 0.5]


def test_each_section_may_have_its_own():
    own = {"name": "Staff", "column": "late", "where": {"section": "staff"}, "accrues": True}
    found = scheme([own, REST | {"accrues": True}, GMP], [{"section": "staff"}, *[{"section": "works"}] * 2])
    assert amounts(found, next_year=True) == {"Staff": 500, "Excess": 1000}
    assert 'in "Staff" for 1 member, and in "Excess" for 2 members.' in actives(found).table("future_service").note


@pytest.mark.parametrize("key", ["accrues", "takes_unsplit"])
def test_a_choice_that_cannot_be_is_refused(key):
    with pytest.raises(InputError, match="isn't earned from pay"):
        scheme([GMP | {key: True}, REST])
    with pytest.raises(InputError, match="already does this"):
        scheme([GMP, EARLY | {key: True}, REST | {key: True}])


@pytest.mark.parametrize(
    ("gmp", "rest"), [({"revaluation": "gmp-fixed"}, {}), ({}, {"accrues": True, "takes_unsplit": True})]
)
def test_the_reference_agrees(gmp, rest):
    rows, usual = random_scheme(3, everything=True)
    first, second, bridge = usual.job.benefits.tranches
    tranches = [second.changed(**rest), first.changed(**gmp), bridge]
    changed = usual.changed(benefits=usual.job.benefits.changed(tranches=tranches))
    for next_year in (False, True):
        found = value(changed, changed.job.headline, next_year=next_year).member_values(len(rows))[:5]
        assert np.nan_to_num(found) == pytest.approx(
            [Life(row, changed, next_year).value for row in rows[:5]], rel=1e-9
        )
