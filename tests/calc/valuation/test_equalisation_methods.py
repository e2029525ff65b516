import numpy as np
import pytest

from calc.valuation.equalisation import method_b, method_c2


def pasa_pensions():
    """The second example of PASA's guidance on methods, September 2019: a man's five years, and his twin's."""
    excess, gmp = np.cumprod([1, 1.024, 1.042, 1.041, 1.001]), np.cumprod([1, 1.027, 1.03, 1.03, 1.03])
    return 6046.79 * excess, 4237.24 * excess + 1806.04 * gmp


def test_pasas_example():
    own, twin = pasa_pensions()
    assert own - twin == pytest.approx([3.51, -1.83, 20.35, 42.20, -14.82], abs=0.011)
    assert method_b(own, twin).sum() == pytest.approx(16.65, abs=0.011)
    assert not method_c2(own, twin).any()


def test_c2_pays_once_earlier_gains_are_used_up():
    assert method_c2(np.array([13.0, 10, 10, 12]), np.array([10.0, 12, 14, 10])).tolist() == [0, 0, 3, 0]
