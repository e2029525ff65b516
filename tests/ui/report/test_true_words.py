"""The report's words are true of what was really valued."""

import re
from dataclasses import replace

import pytest

from models import api
from models.analyses.bases.actives import actives
from models.analyses.bases.assumptions import assumptions
from models.analyses.bases.benefit_rules import not_valued
from models.analyses.gains.surplus import surplus
from models.analyses.members.revalued import revalued_note
from models.analyses.narrative import answers
from models.analyses.narrative.purpose import purpose
from models.analyses.payments import payments
from models.analyses.postcodes.postcode_rating import foundation
from models.analyses.risk.risk_summary import risk_summary
from models.analyses.study.verdict import verdict_on
from models.analyses.valuation.journey import journey
from models.analyses.valuation.maturity import maturity
from models.analyses.valuation.sensitivities import sensitivities
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.exports.pack import valuation_title
from models.exports.sections import pack_results
from models.exports.sign_off import sign_off
from models.result import Chart, Shown
from models.scheme.edits import replace_basis


@pytest.fixture(scope="module")
def demo():
    return demo_scheme(200)


@pytest.fixture
def bare(example):
    return api.load(example.parent / "messy" / "admin-extract.xlsx")


def changing(scheme, name, **changes):
    return replace_basis(scheme, name, scheme.job.basis(name).changed(**changes))


def to_trustees(result):
    return " ".join(note.text for note in result.notes_for(Shown.WORKBOOK))


def differences(scheme):
    return dict(assumptions(scheme).table("other_bases_in_brief").frame.to_numpy())


def test_a_hoped_for_return_has_the_discount_rate_beside_it(demo):
    def levels(earned):
        return [each.value for each in journey(demo.changed(funding_code={"asset_return": earned})).figures[1:]]

    (plain,), (hoped, beside) = levels(None), levels(0.07)
    assert hoped > beside == pytest.approx(plain)
    assert levels(demo.job.headline.discount) == pytest.approx([plain])


def test_trustees_get_the_duration_used_and_only_the_actuary_its_source(demo):
    result = maturity(demo)
    assert "10 years, which is the code's figure except" in to_trustees(result)
    assert "secondary" not in to_trustees(result)
    assert any("secondary" in note.text for note in result.notes_for(Shown.SCREEN))
    assert "8 years, as entered" in to_trustees(maturity(demo.changed(recovery=demo.job.recovery.changed(duration=8))))


def test_what_is_left_out_is_said_only_when_it_is(demo, bare):
    assert ["GMP equalisation" in not_valued(each) for each in (demo, bare)] == [True, False]
    assert ["No spouses' pensions" in not_valued(each) for each in (demo, bare)] == [False, True]
    assert "GMP" not in not_valued(changing(demo, "2026", equalisation_pensioner=0.01))


def test_another_basis_is_described_as_it_is_valued(demo):
    said = differences(demo)
    for words in ("under pension age: 90%", "at most 2.5%", "Spouse's pension: 50%", "Actives leave at once: Yes"):
        assert words in said["Section 179"]
    assert "Pension increases" not in said["Section 179"]
    assert not any("Source" in text for text in said.values())
    assert "Not used: Salary growth" in said["Solvency"]
    solvency = demo.job.basis("Solvency")
    assert value(demo, solvency.changed(salary_growth=0.1)).liability == value(demo, solvency).liability


def test_a_default_that_counts_is_stated_and_one_that_does_not_is_left_out(demo):
    scheme = changing(demo, "2026", married_at="death")
    assert "Proportion married applies: At the valuation date" in differences(scheme)["Accounting"]
    brief = assumptions(scheme).table("assumptions_in_brief").frame.set_index("assumption")
    assert brief["old"]["Proportion married applies"] == "At the valuation date"
    assert not brief.index.str.startswith("Revaluation").any()


def test_sensitivities_say_what_moves(demo, bare):
    own, flat = (set(sensitivities(each).blocks[2].frame["label"]) for each in (demo, bare))
    assert {"Long-term rate ±0.25%", "Multiplier ±10% of itself", "Married ±10 points"} <= own
    assert "Improvements, past and future ±0.25%" in flat


def test_placeholders_get_no_certificate(demo, bare):
    assert ["certificate" in to_trustees(sign_off(each)) for each in (demo, bare)] == [True, False]


def test_the_payments_not_drawn_are_sized(bare):
    drawn = payments(bare).blocks[0].data
    share = 1 - drawn.frame["amount"].sum() / value(bare, bare.job.headline).cashflows.sum()
    assert f"hold {share:.0%} of all payments" in drawn.note


def test_the_accounts_are_given_unless_one_amount_is_a_members_own(demo, monkeypatch):
    def given(is_personal):
        monkeypatch.setattr("models.analyses.gains.surplus.is_personal", lambda _: is_personal)
        return surplus(demo).table("surplus_inputs").frame.set_index("item")

    assert given(False)["amount"]["Benefits paid"] == demo.job.surplus.benefits_paid
    known = ["Assets last time", "Assets now", "Deficit contributions", "Expenses paid", "Actual RPI", "Actual CPI"]
    assert list(given(True).index) == known


def test_members_with_no_pensions_get_a_review_of_mortality(tmp_path):
    rows = "".join(f"{n},{'MF'[n % 2]},{1940 + n}-03-{n + 2:02}\n" for n in range(12))
    (path := tmp_path / "lives.csv").write_text(f"id,sex,date_of_birth\n{rows}")
    scheme = api.load(path)
    scheme = changing(scheme, "Starter", mortality={"Men": "PA90(m)", "Women": "PA90(f)"})
    results = pack_results(scheme)
    said = " ".join([valuation_title(scheme), *map(to_trustees, results)])
    assert said.startswith("Review of mortality at")
    assert not re.search("[Vv]aluation|£1|may cost", said)
    assert "has no improvements" in said
    (chart,) = (b for each in results for b in each.blocks if isinstance(b, Chart) and b.name == "charted_by_year")
    assert len(chart.series) == 2


def test_compensation_rises_on_earlier_service_only_as_the_basis_says(demo):
    def said(**changes):
        return differences(changing(demo, "Section 179", **changes))["Section 179"]

    assert "from 1997, and from January 2027 on earlier service." in said()
    assert "on 40% of that for earlier service." in said(pre_1997_share=0.4)
    assert "earlier service" not in said(pre_1997_increases=False)


def test_money_paid_is_said_to_carry_interest(demo):
    table = surplus(demo).table("surplus")
    assert table.frame.set_index("line")["amount"]["deficit_contributions"] > demo.job.surplus.deficit_contributions
    assert "includes interest" in table.note and "reserve" not in table.note
    assert "deficit contributions with interest" in answers.movement(demo, {"surplus": table})
    assert "reserve" in surplus(changing(demo, "2023", expenses=0.02)).table("surplus").note


def test_the_multipliers_stress_is_given_from_the_estimate_too(demo):
    table = risk_summary(demo.changed(risk={"simulations": 1000})).table("risks_in_brief")
    row = table.frame.set_index("source").loc["multiplier"]
    assert f"adds {row['from_median']:.1%} to the value on the best estimate" in table.note
    assert f"hence {row['extra_capital']:.1%}" in table.note and "compared with the scenarios" in table.note


def test_maturity_assumes_no_accrual_only_where_there_are_actives(demo):
    frame = demo.members.frame
    closed = replace(demo, members=replace(demo.members, frame=frame[frame["status"] != "active"]))
    assert answers.funding_code(demo, {}).startswith("With no future accrual or new members, the scheme is expected")
    assert answers.funding_code(closed, {}).startswith("The scheme is")


def test_a_gmp_is_revalued_only_to_gmp_age(demo):
    result = assumptions(demo)
    for name in ("benefits_in_brief", "tranche_rates"):
        assert "only to GMP age (65 for men, 60 for women), and then gains 1/7%" in result.table(name).note
    rules = demo.job.benefits
    others = demo.changed(benefits=rules.changed(tranches=[t for t in rules.tranches if not t.revaluation.is_gmp]))
    assert not re.search("GMP|Contracted", assumptions(others).table("tranche_rates").note)


def test_deferred_pensions_are_said_to_be_current_where_that_is_assumed(demo, bare):
    assert ["already revalued" in revalued_note(each) for each in (demo, bare)] == [False, True]


@pytest.mark.parametrize(("pension", "why"), [(1.0, "give no pensions"), (500.0, "are all equal")])
def test_a_study_by_lives_says_why(bare, pension, why):
    scheme = replace(bare, members=replace(bare.members, frame=bare.members.frame.assign(pension=pension)))
    assert why in verdict_on(scheme, 20, 20.0, 0.6, 1.5, None)


def test_sensitivities_own_up_to_another_basis_and_a_step_cut_short(demo):
    asked = dict.fromkeys(
        ("discount", "inflation", "volatility", "salaries", "multiplier", "long_term_rate", "life"), 0
    )
    usual = to_trustees(sensitivities(demo.changed(sensitivities=asked)))
    other = to_trustees(sensitivities(demo.changed(sensitivities=asked | {"basis": "Accounting", "married": 0.3})))
    for words in ('on the basis "Accounting"', "stops at 0% or 100%"):
        assert words in other and words not in usual


def test_future_service_is_by_projected_unit_only_if_actives_stay(demo):
    schemes = demo, changing(demo, "2026", actives_leave=True)
    assert ["projected unit" in actives(each).table("future_service").note for each in schemes] == [True, False]


def test_the_benefits_in_brief_give_a_tranches_own_age_and_where_death_in_service_counts(demo):
    first, *others = demo.job.benefits.tranches
    scheme = demo.changed(benefits=demo.job.benefits.changed(tranches=[first.changed(retirement_age=60), *others]))
    rules = dict(assumptions(scheme).table("benefits_in_brief").frame.to_numpy())
    assert rules[f"Tranche: {first.name}"].endswith("Due at 60.")
    assert "only in the cost of future service" in rules["Death in service"]
    uncovered = demo.changed(benefits=demo.job.benefits.changed(death_in_service=0))
    assert value(uncovered, uncovered.job.headline).liability == value(demo, demo.job.headline).liability


def test_what_was_entered_is_not_passed_off_as_published_or_as_given(demo):
    own = demo.changed(
        statutory={"september_inflation": {2025: 0.03}},
        rating={"level": 0.9},
        scheme=demo.job.scheme.changed(exclude_repeats=True),
    )
    for scheme in (demo, own):
        assert ("published or entered" in assumptions(scheme).table("tranche_rates").note) == (scheme is own)
        assert ("90%, as entered" in foundation(scheme).text) == (scheme is own)
        assert ("corrections" in to_trustees(purpose(scheme, ()))) == (scheme is own)


def test_a_study_by_age_rating_gives_trustees_the_rating_that_its_note_explains(demo):
    results = pack_results(demo.changed(study=demo.job.study.changed(adjustment="rating")), ["Experience"])
    (table,) = (block for each in results for block in each.blocks if block.name == "experience_by_amounts")
    assert "age rating" in table.note and "rating" in table.frame
