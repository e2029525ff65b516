"""Men of 115 on PA(90) are paid three times at most, so the order of priority can be worked by hand."""

import numpy as np
import pytest

from models.analyses.valuation.asset_classes import asset_classes
from models.analyses.valuation.solvency import solvency
from models.analyses.warnings.gathering import concerns
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.scheme.edits import change_details
from models.scheme.role_names import Role
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.test_worked_cases import Q115, Q116

CLASSES = [{"name": "Gilts", "amount": 600}, {"name": "Equities", "amount": 400}]


def annuity(increase):
    v = (1 + increase) / 1.05
    return 1000 * (1 + (1 - Q115) * v + (1 - Q115) * (1 - Q116) * v**2)


def winding_up(assets, **basis):
    """One man's pension rises by 5%, above compensation's 2%. The other's is level, and so below it."""
    tranches = [
        {"name": "Rising", "where": {"section": "A"}, "increase": 0.05},
        {"name": "Level", "where": {"section": "B"}, "increase": {"index": "none"}},
    ]
    rows = [aged(115, section="A", spouse_fraction=0), aged(115, section="B", spouse_fraction=0)]
    basis = {"kind": "solvency", "cpi": 0.02, "fixed_expenses": 100} | basis
    return change_details(scheme_of(rows, {"tranches": tranches}, **basis), assets=assets)


def warnings(result):
    return " ".join(note.text for note in result.notes if note.warning)


PROTECTED, REST = annuity(0.02) + annuity(0), annuity(0.05) - annuity(0.02)


@pytest.mark.parametrize(
    ("assets", "cover"),
    [
        (40, [0.4, 0, 0]),
        (100 + PROTECTED / 2, [1, 0.5, 0]),
        (100 + PROTECTED + REST / 4, [1, 1, 0.25]),
        (9000, [1] * 3),
    ],
)
def test_the_assets_go_to_expenses_then_compensation_then_the_rest(assets, cover):
    result, cost = solvency(winding_up(assets)), 100 + PROTECTED + REST
    found = result.table("solvency_cover").frame
    assert found["liability"].tolist() == pytest.approx([100, PROTECTED, REST, cost])
    assert found["cover"].tolist() == pytest.approx([*cover, min(1, assets / cost)])
    assert result.table("solvency").frame["surplus"][0] == pytest.approx(assets - cost)
    assert result.figures[1].label == ("Excess" if assets > cost else "Shortfall")
    assert "earned before April 1997" in warnings(result)


def test_it_adds_up_with_two_rates_and_equalisation_and_has_section_179_beside_it():
    scheme = demo_scheme(300)
    basis = scheme.job.basis_for(Role.SOLVENCY).changed(pre_retirement_discount=0.04, equalisation_deferred=0.02)
    scheme = scheme.changed(bases=[basis if each.name == basis.name else each for each in scheme.job.bases])
    result, valuation = solvency(scheme), value(scheme, basis)
    found = result.table("solvency_cover").frame
    assert (found["liability"] > 0).all()
    assert found["liability"][1:3].sum() == pytest.approx(np.nansum(valuation.member_values(len(scheme.members))))
    assert found["liability"][3] == pytest.approx(valuation.liability, rel=1e-12)
    assert found["covered"][3] == pytest.approx(scheme.job.scheme.assets, rel=1e-12)
    ppf = value(scheme, scheme.job.basis_for(Role.SECTION_179))
    assert result.table("solvency").frame["liability"].tolist() == [valuation.liability, ppf.liability]


def test_what_it_lacks_is_said():
    assert "has no expenses" in warnings(solvency(winding_up(1000, fixed_expenses=0)))
    assert "none has it" in warnings(solvency(winding_up(1000, kind="funding")))
    assert "follows CPI, but there is none" in warnings(solvency(winding_up(1000, cpi=None)))
    assert "needs the scheme's assets" in solvency(winding_up(None)).notes[0].text
    assert "more than the scheme has" in warnings(solvency(winding_up(10).changed(solvency={"assets_left_out": 11})))


def test_classes_give_the_assets_unless_those_are_entered():
    scheme = change_details(winding_up(None), asset_classes=CLASSES)
    assert scheme.job.scheme.assets == 1000
    assert asset_classes(scheme).table("asset_classes").frame["share"].tolist() == [0.6, 0.4, 1]
    assert change_details(scheme, asset_classes=CLASSES[:1]).job.scheme.assets == 600
    entered = change_details(change_details(scheme, assets=900), asset_classes=CLASSES[:1])
    assert any("come to £600, but the figures use the £900" in each.note.text for each in concerns(entered))
    with pytest.raises(InputError, match="less than nothing"):
        change_details(scheme, asset_classes=[{"name": "Loan", "amount": -1}])
