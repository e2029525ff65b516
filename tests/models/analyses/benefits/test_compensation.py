"""PPF compensation, by hand and against the slow reference."""

import numpy as np
import pytest

from models.analyses.bases.assumptions import assumptions
from models.analyses.settings.compensation_notes import compensation_gaps
from models.analyses.valuation.liabilities import liabilities
from models.analyses.valuation.member_build_up import member_build_up
from models.engine.valuation.compensation import compensation_values, hampshire_shortfalls
from models.engine.valuation.liabilities import value
from models.scheme.basis_types import starting_point
from models.scheme.benefits import Rule
from tests.models.analyses.benefits.making import ON, aged, scheme_of
from tests.models.analyses.benefits.reference import Life, growing, level, prices, rises, to_the_month
from tests.models.analyses.benefits.test_by_hand import IMMORTAL, SPOUSE, WIDOW
from tests.models.analyses.benefits.test_reference import random_scheme

OLD, GMP = {"before_1997": True, "increase": "5%"}, {"revaluation": "gmp-fixed", "retirement_age": 64}
NEW = {"revaluation": {"index": "statutory", "cap": 0.025}}
LEFT = {"date_left_service": "2000-01-01", "deferred_amounts": "at-leaving"}
RISING = {"pre_1997_increases": True}
# The member, their one tranche, the basis, and the first years' payments with CPI at 4%.
CASES = {
    "over pension age": (aged(70), {}, {}, [1000, 1025, 1050.625]),
    "retired early": (aged(60), {}, {}, [900, 922.5]),
    "retired ill": (aged(52, start_date="2024-01-01"), {}, {}, [1000, 1025]),
    "a survivor": (aged(50, "dependant"), OLD, {}, [1000, 1000]),
    "increases from 2027": (aged(70), OLD, RISING, [1000, 1025]),
    "on a share": (aged(70), OLD, RISING | {"pre_1997_share": 0.4}, [1000, 1010, 600 + 400 * 1.025**2]),
    "an active leaves": (aged(63, "active"), {}, {"salary_growth": 0.1}, [0, 0, 900 * 1.04**2]),
    "service from 2009": (aged(63, "deferred"), NEW, {}, [0, 0, 900 * 1.025**2]),
    # Prices rise by 8% and then fall, to 4% a year over both. A yearly cap would give less.
    "a cap on the whole": (aged(63, "deferred"), {}, {"cpi_curve": {1: 0.08, 2: 0.04}}, [0, 0, 900 * 1.04**2]),
    "a lump sum": (aged(64, "deferred", lump_sum=3000), OLD, {}, [0, 3600 * 1.04, 900 * 1.04]),
    # 26 revaluations at 6.25% to date, then CPI, and nothing more at GMP age.
    "a GMP at leaving": (aged(63, "deferred", **LEFT), GMP, {}, [0, *[900 * 1.0625**26 * 1.04] * 3]),
}


def compensating(rows, tranche, **basis):
    benefits = {"tranches": [{"name": "All", **tranche}], "guarantee_years": 5, "death_grant": 9000}
    return scheme_of(rows, benefits, **{"mortality": IMMORTAL, "cpi": 0.04, "compensation": True} | basis)


@pytest.mark.parametrize("name", CASES)
def test_a_case_worked_by_hand(name):
    row, tranche, basis, paid = CASES[name]
    scheme = compensating([row], tranche, **basis)
    assert value(scheme, scheme.job.headline).cashflows[: len(paid)] == pytest.approx(paid, rel=5e-4)


def test_pre_1997_increases_wait_for_january_2027():
    scheme = compensating([aged(70)], OLD, **RISING)
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date="2024-07-01"))
    # The third year has the first rise, half way through.
    paid = [1000, 1000, 1012.5, 1012.5 * 1.025]
    assert value(scheme, scheme.job.headline).cashflows[:4] == pytest.approx(paid, rel=5e-4)


def test_a_spouse_has_half_whatever_the_scheme_gives():
    scheme = compensating([aged(115, spouse_fraction=0.8)], OLD, **SPOUSE | {"married": {"M": 1}})
    alone = compensating([aged(115, spouse_fraction=0)], OLD, **SPOUSE | {"married": {"M": 1}})
    paid = [value(each, each.job.headline).cashflows[1] for each in (scheme, alone)]
    assert paid[0] - paid[1] == pytest.approx(WIDOW / 2)


def test_the_starting_point_follows_later_edits_to_the_benefits():
    scheme = compensating([aged(70)], {}, compensation=False)
    ppf = starting_point(scheme, "ppf")
    edited = scheme.changed(benefits={"tranches": [{"name": "All", **OLD}]})
    assert [value(each, ppf).cashflows[1] for each in (scheme, edited)] == pytest.approx([1025, 1000], rel=5e-4)


def test_the_hampshire_guarantee_is_tested_for_each_member():
    scheme = compensating([aged(56), aged(100, "dependant")], OLD | {"increase": "9%"}, mortality=SPOUSE["mortality"])
    basis, scheme_basis = scheme.job.headline, scheme.job.headline.changed(compensation=False)
    half, paid = value(scheme, scheme_basis).member_values(2) / 2, compensation_values(scheme, scheme_basis)
    assert half[0] > paid[0]
    assert hampshire_shortfalls(scheme, basis) == pytest.approx([half[0] - paid[0], 0])
    assert any("for 1 member is worth less" in note.text and note.warning for note in liabilities(scheme).notes)


def test_what_the_tranches_cannot_tell_is_said():
    def gaps(tranche, **basis):
        scheme = compensating([aged(60, "deferred")], tranche, **basis)
        return " ".join(compensation_gaps(scheme, scheme.job.headline))

    assert "before_1997" in gaps(NEW)
    assert "2009" not in gaps(NEW)
    assert "2009" in gaps(OLD)
    assert "before_1997" not in gaps(OLD)
    assert "Enter CPI" in gaps(OLD, cpi=None)
    assert "prescribed fraction" in gaps(OLD | {"increase": "none"}, **RISING)
    stated = assumptions(compensating([aged(70)], OLD)).table("financial_assumptions")
    assert "Value PPF compensation" in list(stated.frame["assumption"])
    assert '"Guarantee"' in stated.note


def test_a_members_steps_reach_their_compensation():
    scheme = compensating([aged(63, "deferred", **LEFT)], GMP)
    steps = member_build_up(scheme, "m2").table("member_steps_1").frame.set_index("step")
    assert list(steps.loc[["At leaving", "PPF share"], "amount"]) == pytest.approx([1000, 900])
    assert steps.loc["PPF revaluation", "factor"] == pytest.approx(1.04)
    assert steps.loc["At retirement", "amount"] == pytest.approx(900 * 1.0625**26 * 1.04)


class Compensated(Life):
    """Given a scheme whose other settings are already those of compensation."""

    def _tranche(self, tranche, amount, growth, grant):
        self.written, rule = tranche, tranche.revaluation
        early = tranche.before_1997 or rule.is_gmp
        cap = 0.025 if rule.cap == 0.025 and not early else 0.05
        rising = self.basis.pre_1997_share * self.basis.pre_1997_increases if early else 1
        lump = self.row.get("lump_sum", 0)
        for share, increase in ((rising, Rule(index="cpi", floor=0, cap=0.025)), (1 - rising, Rule(index="none"))):
            paid = tranche.changed(increase=increase, revaluation=Rule(index="statutory", cap=cap), known_increases={})
            self.row = self.row | {"lump_sum": lump * share}
            if share:
                super()._tranche(paid, amount * share, growth, grant)
        self.row = self.row | {"lump_sum": lump}

    def _revalued(self, tranche, to, increase):
        if self.retired_at:
            return 1
        years = to_the_month((to - ON).days / 365.25)
        future = growing(prices("cpi", self.basis, level(self.basis.revaluation)))(years)
        so_far = super()._revalued(self.written, ON, self._own_increases())
        return (so_far or 1) * max(1, min(future, (1 + tranche.revaluation.cap) ** years))

    def _own_increases(self):
        return rises(self.written.increase, self.basis, level(self.basis.increase))


@pytest.mark.parametrize("seed", range(4))
def test_compensation_agrees_with_a_life_by_life_reference(seed):
    rows, scheme = random_scheme(seed)
    basis = scheme.job.headline.changed(compensation=True, pre_1997_increases=seed > 1, pre_1997_share=seed / 3)
    unpaid = dict.fromkeys(("guarantee_years", "commuted", "death_before_retirement", "death_grant"), 0)
    benefits = scheme.job.benefits.changed(**unpaid, share_under_pension_age=0.9, increase_month=1)
    by_hand = basis.changed(compensation=False, actives_leave=True, retire_at=None, spouse_fraction=0.5)
    by_hand = scheme.changed(benefits=benefits.changed(published_increases=False), bases=[by_hand])
    scheme = scheme.changed(benefits=scheme.job.benefits.changed(published_increases=False))

    def halved(row):
        own = {key: held for key, held in row.items() if key not in ("spouse_fraction", "spouse_pension")}
        for_life = row["pension"] - row["bridge"] * bool(benefits.tranches)
        return own | ({"spouse_fraction": 0} if row.get("spouse_pension") == 0 and for_life else {})

    values = [Compensated(halved(row), by_hand).value for row in rows]
    assert np.nan_to_num(value(scheme, basis).member_values(len(rows))) == pytest.approx(values, rel=1e-9)
