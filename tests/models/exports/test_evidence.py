"""What the pack says of its evidence is what the evidence can bear."""

from dataclasses import replace

import numpy as np
import pytest

from models import api
from models.analyses.members.data_checks import NOT_CHECKED, data_checks
from models.analyses.proposals.proposal import proposed_multipliers
from models.analyses.risk.risk_summary import risk_summary
from models.demo import demo_scheme
from models.demo.people import DEFAULT_SEED, invent_members
from models.engine.experience.restating import restated_pensions
from models.engine.rating.proposal import proposal
from models.engine.risk.longevity_risk import in_payment
from models.exports.disclosure import released
from models.exports.record import record
from models.exports.sections import pack_results
from models.formats import COUNT, POUNDS
from models.result import Chart, Column, Mark, Series, Table
from models.scheme.members import PENSIONER


@pytest.fixture
def bare(example):
    return api.load(example.parent / "messy" / "admin-extract.xlsx")


@pytest.fixture(scope="module")
def small():
    return demo_scheme(50)


def said(result):
    return " ".join(note.text for note in result.notes)


def sections(scheme, *titles):
    return {each.title: each for each in pack_results(scheme, titles)}


def checks(scheme):
    return dict(record(scheme).table("record_checks").frame.to_numpy())


def test_the_multipliers_stress_is_measured_from_the_basis(small):
    found = proposal(small)
    low = {
        row.group: row.evidence.assumption.changed(multiplier=row.best.percentile(0.01) if row.best else row.proposed)
        for row in found.rows
    }
    stressed, basis = in_payment(small, found.studied.changed(mortality=low)).benefits, in_payment(small).benefits
    row = risk_summary(small).table("risks_in_brief").frame.set_index("source").loc["multiplier"]
    assert (row.amount, row.extra_capital) == pytest.approx((stressed - basis, stressed / basis - 1), rel=0.005)


def test_trustees_get_no_stress_that_the_evidence_cannot_bear(bare):
    risk = sections(bare, "Risk")["Risk"]
    assert "Multiplier" not in set(risk.table("risks_in_brief").frame["label"])
    assert "too thin" in said(risk) and "spouses" not in said(risk)
    assert risk_summary(bare).table("risk_summary").frame["amount"].notna().all()


def test_figures_that_rest_on_ceased_pensions_say_how_they_were_restated(bare):
    study = sections(bare, "Experience")["Experience"]
    for name in ("experience_by_amounts", "mortality_gain_in_all"):
        assert "not restated" in study.table(name).note
    assert "approximation" in sections(demo_scheme(600), "Experience")["Experience"].table("experience_by_amounts").note


def test_the_demos_study_restores_the_pensions_that_were_invented(small):
    members, study = small.members, small.job.study
    dead = (members.status >= PENSIONER) & ~np.isnat(members.dates("date_of_death"))
    invented = invent_members(50, DEFAULT_SEED).numbers("pension")
    assert dead.any()
    assert restated_pensions(members, study.restate_to, study)[dead] == pytest.approx(invented[dead], abs=0.02)


@pytest.mark.parametrize(
    ("dropped", "check"),
    [
        ("status", "Over 75 and not retired"),
        ("pension", "Same birth, sex and pension as another id"),
        ("date_of_death", "Records disagree about a death"),
        ("id", "Repeated id"),
    ],
)
def test_a_check_that_could_find_nothing_is_not_claimed(bare, tmp_path, dropped, check):
    assert check in checks(bare)["Sought and not found"]
    bare.members.frame.drop(columns=dropped).to_csv(tmp_path / "less.csv", index=False)
    assert check in checks(api.load(tmp_path / "less.csv"))[NOT_CHECKED]


def test_a_death_after_the_extract_is_queried_without_a_warning(bare):
    assert checks(bare)["Death after the date of the extract"] == "1 record in doubt."
    assert not any(note.warning for note in data_checks(bare).notes)


def test_a_small_schemes_summary_says_what_the_proposal_rests_on(small):
    found = sections(small, "Proposal", "Postcodes")
    assert "own deaths no weight" in said(found["Summary"]) and '2 in "Widows"' in said(found["Summary"])
    assert found["Proposal"].table("blend").frame["experience_used"].isna().all()
    assert "deciles given in the member data, and by size of pension" in said(found["Postcodes"])


def test_a_group_on_which_nothing_is_valued_raises_no_warning(small):
    frame = small.members.frame
    gone = frame.assign(exit_date=frame["exit_date"].mask(frame["section"] == "Executive", np.datetime64("2025-01-01")))
    assert "no best estimate" in said(proposed_multipliers(small))
    assert "no best estimate" not in said(
        proposed_multipliers(replace(small, members=replace(small.members, frame=gone)))
    )


def test_withheld_bars_do_not_pass_for_nil():
    def chart(*lives):
        columns = [
            Column("band", "Band"),
            Column("lives", "Lives", COUNT),
            Column("paid", "Paid", POUNDS, lives="lives"),
        ]
        data = {"band": list("ABCDE*"), "lives": [*lives, sum(lives)], "paid": [20] * 5 + [100]}
        table = Table.of("bands", "Bands", columns, data, total_rows=1)
        return released(Chart(table, "Size", (Series("lives", Mark.BARS), Series("paid", Mark.BARS))))

    assert "hold 40% of the total" in chart(2, 2, 9, 9, 9).data.note
    assert [series.key for series in chart(2, 2, 2, 9, 9).series] == ["lives"]
