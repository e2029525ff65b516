"""What is said of a contracted-out scheme's data, as an administrator holds it."""

from models.analyses.bases.benefit_rules import benefit_rules
from models.analyses.members.data_checks import data_checks
from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.scheme.contracted_out import USUAL_TRANCHES, set_up_contracted_out
from tests.models.analyses.benefits.making import aged, scheme_of

SIXTIETHS = {"designs": [{"name": "Sixtieths", "accrual_rate": 1 / 60}]}
FROM_PAY = aged(55, "active", pension=0, salary=30000, date_joined="1992-01-01", post88_gmp=400)


def test_an_active_with_pay_and_service_needs_no_pension():
    checks = data_checks(scheme_of([FROM_PAY, aged(70, pension=0), aged(71)], SIXTIETHS))
    assert "nil pension (1)" in " ".join(note.text for note in checks.notes)


def test_the_set_up_says_where_a_pension_from_pay_goes_and_the_tranches_keep_their_order():
    scheme = scheme_of([FROM_PAY, aged(70, post88_gmp=400, pre97_excess=600)], SIXTIETHS)
    done = set_up_contracted_out(scheme, ["post88_gmp", "pre97_excess"])
    assert any("For 1 active member" in each and '"From April 2009"' in each for each in done.checks)
    names = [name for name in benefit_rules(done.scheme).blocks[-1].frame["name"] if name != "Sixtieths"]
    assert len(names) > 2 and names == [each.name for each in USUAL_TRANCHES if each.name in names]


def test_the_checks_say_that_amounts_at_leaving_are_not_revalued():
    left = aged(55, "deferred", date_left_service="2001-01-01")
    benefits = {"tranches": [{"name": "All", "revaluation": {"index": "statutory", "cap": 0.05}}]}
    for footing in ("at-leaving", "current"):
        note = data_checks(scheme_of([left | {"deferred_amounts": footing}], benefits)).blocks[-1].note
        assert ("not revalued" in note) == (footing == "at-leaving")


def test_an_index_that_is_needed_but_not_given_is_not_said_to_have_no_effect():
    scheme = scheme_of([aged(70)], {"tranches": [{"name": "All", "increase": {"index": "cpi"}}]})
    idle = {each.path for each in idle_settings(Reach.of(scheme, scheme.job.headline))}
    assert "rpi" in idle and "cpi" not in idle
