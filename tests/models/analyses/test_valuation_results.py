"""Men of 115 on PA(90), who can be paid three times at most, so that every figure can be worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from calc.valuation.indices import Index
from calc.valuation.run_off import Contributions, first_fall_to
from calc.valuation.timing import TIMINGS
from models.analyses.valuation.breakdown import breakdown
from models.analyses.valuation.cashflows import cashflows
from models.analyses.valuation.liabilities import liabilities
from models.analyses.valuation.maturity import maturity
from models.analyses.valuation.recovery_plan import recovery_plan
from models.analyses.valuation.sensitivities import sensitivities
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.valuation.liabilities import value
from models.engine.valuation.run_off import run_off
from models.engine.valuation.sensitivities import _living_longer
from models.exports.disclosure import protect_table
from models.files.job_file import open_job
from models.result import Shown
from models.scheme.mortality.rates import mortality_for
from tests.models.analyses.small_scheme import SPOUSES, basis, flat, scheme_on
from tests.models.analyses.test_worked_cases import JOB, Q115, Q116

OLD = "M,1910-12-31,pensioner,1000"


def worth(discount=0.05, increase=0.0, scale=1.0):
    v, p, p2 = (1 + increase) / (1 + discount), 1 - scale * Q115, 1 - scale * Q116
    return 3000 * (1 + p * v + p * p2 * v**2)


@pytest.fixture
def old(tmp_path):
    def build(more="", assets=None, others=()):
        rows = [f"{number},{row}" for number, row in enumerate([OLD] * 3 + list(others))]
        (tmp_path / "members.csv").write_text("\n".join(["id,sex,date_of_birth,status,pension", *rows]))
        (tmp_path / "job.toml").write_text(JOB + more)
        scheme = open_job(tmp_path / "job.toml")
        return scheme.changed(scheme=scheme.job.scheme.changed(assets=assets))

    return build


def rows(result, name, key):
    return result.table(name).frame.set_index(key)


def test_expenses_have_a_row_that_the_total_includes(old):
    found = rows(liabilities(old("expenses = 0.02\nfixed_expenses = 100")), "liabilities", "status").liability
    wanted = {"pensioner": worth(), "expenses": 0.02 * worth() + 100, "all": 1.02 * worth() + 100}
    assert found.to_dict() == pytest.approx(wanted)


def test_expenses_are_no_cover_for_a_withheld_figure(old):
    result = liabilities(old("fixed_expenses = 100", others=["M,1970-01-01,deferred,500"]))
    found = protect_table(result.table("headline_liabilities")).frame.liability
    assert list(found[:3]) == ["*", "*", 100]


def test_discounting_is_put_in_words(old):
    scheme = old('kind = "funding"\npre_retirement_discount = 0.06\nyield_curve = { 1 = 0.04 }\ncurve_margin = 0.005')
    found = liabilities(scheme).table("funding").frame.iloc[0]
    assert (found["type"], found.discounting) == ("Funding", "6.00% to retirement, then curve + 0.50%")


def test_real_payments_are_level_when_pensions_follow_prices(old):
    found = cashflows(old("increase = 0.03\ncpi = 0.03")).table("cashflows").frame
    assert list(found["real"]) == pytest.approx([3000, 3000 * (1 - Q115), 3000 * (1 - Q115) * (1 - Q116)])


def test_each_breakdown_adds_up():
    frame = breakdown(scheme := scheme_on(basis("A", "PA90M", **SPOUSES))).table("liability_breakdown").frame
    assert list(frame.groupby("by").liability.sum()) == pytest.approx([value(scheme, scheme.job.headline).benefits] * 3)


def test_groups_are_withheld_if_subtraction_would_give_one_persons_figure(old):
    women = ["F,1950-01-01,dependant,100"] * 3
    assert breakdown(old(others=women)).blocks_for(Shown.WORKBOOK)
    assert not breakdown(old(others=[*women, "F,1950-01-01,pensioner,900"])).blocks_for(Shown.WORKBOOK)


def test_duration_year_by_year(old):
    second, third = (1 - Q115) / 1.05, (1 - Q116) / 1.05
    wanted = [(second + 2 * second * third) / (1 + second + second * third), third / (1 + third), 0]
    assert list(maturity(old()).table("duration_by_year").frame.duration) == pytest.approx(wanted)
    assert [first_fall_to(np.array([12, 11, 9.0]), level) for level in (13, 10, 8)] == [0, 1.5, None]


def test_one_rate_stands_for_two(old):
    scheme = old("pre_retirement_discount = 0.07", others=["M,1970-01-01,deferred,500"])
    valuation = value(scheme, scheme.job.headline)
    assert run_off(valuation).liabilities()[0] == pytest.approx(valuation.benefits)
    assert 0.05 < run_off(valuation).discount.rates[0] < 0.07


def test_contributions_against_annuities_certain():
    paying = Contributions(Index.of(0.05), TIMINGS["annual-arrears"], 0.0)
    assert paying.needed(1000, 10) == pytest.approx(1000 / 7.721735)
    assert [paying.years_taken(1000, each) for each in (paying.needed(1000, 10), 129, 50, 0)] == [10, 11, None, None]
    assert replace(paying, growth=0.05).needed(1000, 10) == pytest.approx(105)
    paid, deficits = paying.schedule(1000, 600, 3)
    assert [*paid, *deficits] == pytest.approx([600, 472.5, 0, 1000, 450, 0, 0])


def test_the_plan_rolls_the_assets_forward(old):
    result = recovery_plan(old('[recovery]\nyears = 2\ntiming = "annual-advance"', assets=3500))
    needed = (worth() - 3500) / (1 + 1 / 1.05)
    assert result.figures[1].value == pytest.approx(needed)
    found = result.table("recovery_given_years").frame
    assert (found.assets[1], found.funding_level[2]) == pytest.approx(((3500 + needed - 3000) * 1.05, 1))


def test_plans_with_a_surplus_no_assets_or_too_little(old):
    assert "no recovery plan is needed" in recovery_plan(old(assets=9000)).notes[0].text
    assert "needs the scheme's assets" in recovery_plan(old()).notes[0].text
    result = recovery_plan(old("[recovery]\ncontribution = 1", assets=0))
    assert result.figures[1].value == "Never"
    assert "run out in year 1" in result.notes[0].text


@pytest.mark.parametrize("more", ["", "yield_curve = { 1 = 0.04 }\ncurve_margin = 0.01"])
def test_discount_and_multiplier(old, more):
    found = rows(sensitivities(old(more)), "sensitivities", "assumption")
    assert list(found.index) == ["discount", "multiplier", "life"]
    assert [found.down.discount, found.up.discount] == pytest.approx([worth(0.045) - worth(), worth(0.055) - worth()])
    assert found.up.multiplier == pytest.approx(worth(scale=1.1) - worth())


def test_inflation_stops_at_a_cap_and_leaves_fixed_increases(old):
    tranche = 'cpi = 0.024\n[[benefits.tranches]]\nname = "All"\nincrease = '
    found = rows(sensitivities(old(tranche + '{ index = "cpi", cap = 0.025 }')), "sensitivities", "assumption")
    wanted = [worth(increase=rate) - worth(increase=0.024) for rate in (0.019, 0.025)]
    assert [found.down.inflation, found.up.inflation] == pytest.approx(wanted)
    assert "inflation" not in rows(sensitivities(old(tranche + '"3%"')), "sensitivities", "assumption").index


def test_salaries_move_only_the_years_to_retirement(old):
    scheme = old(others=["M,1970-12-31,active,500"])
    active = value(scheme, scheme.job.headline).by_status()["active"].liability
    result = sensitivities(scheme)
    assert rows(result, "sensitivities", "assumption").up.salaries == pytest.approx(active * (1.005**10 - 1))
    assert "Salary" not in str(result.blocks_for(Shown.WORKBOOK)[1].frame.label.tolist())


def test_the_demographic_steps_match_bases_written_out():
    def on(rate=0.01, scale=1, married=SPOUSES["married"]):
        mortality = flat("PA90M", rate, multiplier=0.9 * scale, bands={80: 1.2 * scale})
        return scheme_on(basis("A", mortality, spouse_fraction=0.5, married=married, kind="accounting"))

    start, result = on(), sensitivities(on())
    found = rows(result, "sensitivities", "assumption")
    moved = {"long_term_rate": on(0.0125), "multiplier": on(scale=1.1), "married": on(married={"M": 0.9, "F": 0.8})}
    for key, scheme in moved.items():
        assert found.liability[key] + found.up[key] == pytest.approx(value(scheme, scheme.job.headline).liability)
    men, day = start.job.headline.mortality["Men"], start.job.scheme.valuation_date
    before, after = (now_and_later(mortality_for(each), day) for each in (men, _living_longer(start, men, 1)))
    assert after[0] - before[0] == pytest.approx(1)
    assert tuple(rows(result, "disclosed_life_expectancies", "sex").loc["Man", ["now", "later"]]) == before
