"""GMP equalisation: the loading, and method B by hand and against the slow reference."""

import random
from datetime import timedelta
from math import prod

import numpy as np
import pytest

from models.analyses.valuation.breakdown import breakdown
from models.analyses.valuation.cashflows import cashflows
from models.analyses.valuation.liabilities import liabilities
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.engine.valuation.run_off import run_off
from models.errors import InputError
from tests.models.analyses.benefits.making import ON, aged, scheme_of
from tests.models.analyses.benefits.reference import YEARS, Life, growing
from tests.models.analyses.benefits.test_by_hand import IMMORTAL
from tests.models.analyses.simulated_period import BASIS, simulate

GMP = {"name": "GMP", "column": "gmp", "increase": "none", "revaluation": "gmp-fixed", "twin_column": "twin_gmp"}
EXCESS = {"name": "Excess", "increase": "10%", "revaluation": "none", "twin_column": "twin_excess"}
RULES = {"tranches": [GMP, EXCESS]}
SPLIT = {"gmp": 400, "twin_gmp": 600, "twin_excess": 450}


def extra_paid(row, benefits=RULES):
    scheme = scheme_of([row], benefits, mortality=IMMORTAL)
    found = value(scheme, scheme.job.headline)
    return found.equalisation_payments[0]["own"].sum(axis=1)


def test_the_higher_is_paid_each_year():
    # 400 + 600 against 600 + 450, with only the excess rising.
    assert extra_paid(aged(70, **SPLIT))[:5] == pytest.approx([50, 35, 18.5, 0.35, 0], rel=5e-4)


def test_each_gmp_is_revalued_to_its_own_age():
    """A woman of 58 retires at 60. Her GMP has one more revaluation. Her twin's has two by then, and six by 65."""
    row = aged(58, "deferred", sex="F", retirement_age=60, date_left_service="2000-01-01")
    row |= {"pension": 400, "gmp": 400, "twin_gmp": 400, "twin_excess": 0}
    own, early, late = (400 * 1.0625**years for years in (1, 2, 6))
    assert extra_paid(row)[:9] == pytest.approx([0, 0, *[early - own] * 5, late - own, late - own], rel=5e-4)


def test_both_lines_add_up_in_every_table():
    rows = [aged(70, **SPLIT), aged(50, "deferred", **SPLIT), aged(80, gmp=400)]
    scheme = scheme_of(rows, RULES, equalisation_deferred=0.02, expenses=0.1)
    found, result = value(scheme, scheme.job.headline), liabilities(scheme)
    lines = result.table("headline_liabilities").frame.set_index("status")["liability"]
    assert lines["GMP equalisation loading"] == pytest.approx(0.02 * lines["Deferred"])
    assert lines["GMP equalisation, method B"] > 0
    assert lines.iloc[:-1].sum() == pytest.approx(lines["All"])
    paid = lines["All"] / 1.1
    assert found.member_values(3).sum() == pytest.approx(paid)
    assert found.cashflows @ 1.05 ** -np.arange(len(found.cashflows)) == pytest.approx(paid)
    assert run_off(found).yearly_values().sum() == pytest.approx(paid)
    stacked = cashflows(scheme).blocks[1].data.frame
    assert stacked.iloc[:, 1:].sum(axis=1).tolist() == pytest.approx(found.cashflows)
    by_tranche = breakdown(scheme).table("liabilities_by_tranche").frame["basis_0"]
    assert by_tranche.iloc[:-1].sum() == pytest.approx(lines["All"])
    said = " ".join(note.text for note in result.notes)
    assert all(words in said for words in ("arrears are not", "nothing for 1 member", "counted twice"))


def test_the_surplus_traces_the_reserve():
    def lines(**loading):
        scheme = simulate(200).changed(bases=[BASIS | loading])
        found = analyse(scheme, scheme.job.headline)
        return found.closing - found.opening - sum(each.gain for each in found.lines.values()), found.lines

    (plain, _), (left, loaded) = lines(), lines(equalisation_pensioner=0.05)
    assert abs(loaded["equalisation"].gain) > 1000
    assert left == pytest.approx(plain, abs=1)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"twin_column": "missing"}, "no such column"), ({"equalised_column": "twin_gmp"}, "more than all")],
)
def test_a_bad_column_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        scheme_of([aged(70, **SPLIT)], {"tranches": [GMP | change, EXCESS]})


class Promised(Life):
    """What the reference would pay in each year to someone who lived through it."""

    def _project(self, n, growth, deferred, increase, *, pension=0, **_):
        serving = self.status == "active"
        at_start, risen = pension * growing(growth if serving else deferred)(n), growing(increase)
        for k in range(YEARS):
            rate = at_start * self.mean_level[k] * (risen(k) / risen(n) if k >= n else 1)
            self.cashflows[k] += rate * min(1, max(0, k + 1 - n))


def test_method_b_agrees_with_a_life_by_life_reference():
    dice = random.Random(1)

    def member(status, youngest, oldest):
        born = ON - timedelta(days=dice.randrange(365 * youngest, 365 * oldest))
        row = aged(0, status, sex=dice.choice("MF"), retirement_age=dice.choice([60, 62, 65]), section="")
        row |= {"date_of_birth": str(born), "gmp": 400, "twin_gmp": dice.randrange(300, 500), "twin_excess": 620}
        return row | ({"date_left_service": f"{dice.randrange(1998, 2015)}-06-30"} if status == "deferred" else {})

    ages = [("deferred", 50, 66)] * 8 + [("active", 50, 60), ("pensioner", 60, 80)] * 2
    rows = [member(*each) for each in ages]
    benefits = {"tranches": [GMP | {"increase": "2%"}, EXCESS | {"increase": "3%", "revaluation": "statutory"}]}
    basis = {"cpi": 0.025, "salary_growth": 0.04, "spouse_fraction": 0.5, "married": {"M": 0.8, "F": 0.7}}
    scheme = scheme_of(rows, benefits | {"increase_month": 4}, **basis)

    def by_hand(row):
        other = {"sex": "MF".replace(row["sex"], ""), "gmp": row["twin_gmp"], "pension": row["twin_gmp"] + 620}
        own, twin, total = Promised(row, scheme), Promised(row | other, scheme), 0
        for k in range(YEARS):
            alive = prod(own.usual[:k])
            chance = alive + own.share * basis["married"][row["sex"]] * (1 - alive) * prod(own.spouse[:k])
            total += max(0, twin.cashflows[k] - own.cashflows[k]) * chance / 1.05**k
        return total

    found = value(scheme, scheme.job.headline)
    extra = found.member_values(len(rows)) - found.only(lambda _: True).member_values(len(rows))
    assert extra == pytest.approx([by_hand(row) for row in rows], rel=1e-8, abs=1e-8)
