import pandas as pd
import pytest

from models.analyses.gains.surplus import surplus
from models.analyses.members.reconciliation import ANALYSIS as RECONCILIATION
from models.analyses.valuation.journey import journey
from models.demo import demo_scheme
from models.demo.files import JOB_FILE, write_demo
from models.engine.rating.proposal import proposal
from models.files.job_file import open_job
from models.scheme.role_names import Role
from resources import FOLDER


@pytest.fixture(scope="module")
def demo():
    return demo_scheme()


def test_the_seed_fixes_the_members(demo):
    assert demo_scheme().members.frame.equals(demo.members.frame)
    assert not demo_scheme(seed=7).members.frame.equals(demo.members.frame)


@pytest.mark.parametrize("lives", [1, 10, 500])
def test_any_size(lives):
    assert len(demo_scheme(lives).members) == lives


def test_it_looks_like_a_scheme(demo):
    frame = demo.members.frame
    assert len(frame) == frame["id"].nunique() == 10_000
    assert frame["status"].value_counts().min() > 500
    assert (frame["sex"] == "M").mean() > 0.6
    assert 0.01 < (frame["section"] == "Executive").mean() < 0.05
    assert frame["pension"].nlargest(1000).sum() > frame["pension"].sum() / 3
    assert frame["postcode"].str.split().str[0].isin(pd.read_csv(FOLDER / "district_centroids.csv")["district"]).all()


def test_fifteen_years_of_retirements_and_deaths(demo):
    frame, years = demo.members.frame, set(range(2011, 2027))
    assert set(frame["date_of_death"].dropna().dt.year) == years
    assert set(frame["start_date"].dropna().dt.year) > years


def test_a_basis_for_each_valuation_since_1999(demo):
    assert [basis.date.year for basis in demo.job.bases if not basis.kind] == list(range(1999, 2027, 3))
    assert set(map(demo.job.role_of, demo.job.bases)) == set(Role) - {Role.ALTERNATIVE}
    assert demo.job.role_of(demo.job.headline) == Role.TECHNICAL_PROVISIONS
    assert demo.job.headline.date == demo.job.scheme.valuation_date


def test_the_last_valuation_leads_to_this_one(demo):
    shares = surplus(demo).table("surplus").frame.set_index("line")["share"]
    assert abs(shares["untraced"]) < 0.001
    assert shares.drop(["untraced", "benefits"]).abs().min() > 0.0002


def test_the_written_demo_has_the_same_surplus(tmp_path):
    small = demo_scheme(600)
    write_demo(small, tmp_path)
    assert len((tmp_path / JOB_FILE).read_text().splitlines()) < 400
    read, held = (surplus(each).table("surplus").frame["amount"] for each in (open_job(tmp_path / JOB_FILE), small))
    assert read.tolist() == pytest.approx(held.tolist())


def test_actives_and_deferreds_die_leave_retire_and_transfer(demo):
    moved = RECONCILIATION.result(demo).table("reconciliation").frame.set_index("movement")
    yearly = -moved / moved.loc["Opening"] / 3
    for status in ("active", "deferred"):
        assert 0.002 < yearly.loc["Deaths", status] < 0.006
        assert 0.03 < yearly.loc["Retirements", status] < 0.06
    assert 0.015 < yearly.loc["Other changes of status", "active"] < 0.05
    assert 0.005 < yearly.loc["Exits", "deferred"] < 0.02
    assert not moved.loc[["Unexplained arrivals", "Unexplained departures"]].any(axis=None)


def test_its_deaths_postcodes_basis_and_proposal_agree(demo):
    for row in proposal(demo).rows:
        seen = row.evidence
        multipliers = seen.studied.multiplier, seen.postcode, seen.assumption.multiplier, row.proposed
        assert max(multipliers) - min(multipliers) < 0.12, row.group


def test_it_has_a_deficit_and_reaches_low_dependency(demo):
    assert surplus(demo).table("surplus").frame.set_index("line").loc["closing", "share"] < -0.05
    assert 1 <= journey(demo).table("low_dependency").frame["funding_level_then"].item() < 1.05
