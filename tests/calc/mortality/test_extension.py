import numpy as np
import pytest

from calc.mortality.extension import ends_with_survivors, extended
from calc.mortality.tables import BaseTable


def test_a_table_cut_from_kannistos_curve_is_restored():
    odds = 0.01 * np.exp(0.12 * np.arange(60))
    q = 1 - np.exp(-odds / (1 + odds))
    cut = BaseTable(60, q[:36])
    assert ends_with_survivors(cut)
    assert extended(cut).rates == pytest.approx([*q, 1])
    assert not ends_with_survivors(extended(cut))


def test_extended_rates_never_fall():
    assert extended(BaseTable(95, np.linspace(0.9, 0.7, 6))).rates[6:] == pytest.approx([0.7] * 19 + [1])
