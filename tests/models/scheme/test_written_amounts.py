"""Plain amounts are read all at once, and must be just what Python reads one by one."""

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from models.scheme.written_amounts import both_readings


@settings(derandomize=True, deadline=None)
@given(st.lists(st.from_regex(r"[0-9]{1,15}(\.[0-9]{1,2})?", fullmatch=True) | st.just("x")))
@example(["007", "0.1", "5", "1.2", "6", "9999999999999.99", "99999999999999.99", "4294967296.01", "08.09"])
def test_plain_amounts_are_read_to_the_last_bit(written):
    texts = np.array(written, dtype=object)
    with_point, with_comma = both_readings(texts, texts).T
    np.testing.assert_array_equal(with_point, [np.nan if text == "x" else float(text) for text in written])
    np.testing.assert_array_equal(with_comma, [float(text) if text.isdigit() else np.nan for text in written])


def test_a_number_from_a_workbook_has_no_decimal_mark():
    values, texts = np.array([1.5, "2.5", 3.0], dtype=object), np.array(["1.5", "2.5", "3"], dtype=object)
    np.testing.assert_array_equal(both_readings(values, texts), [[1.5, 1.5], [2.5, np.nan], [3, 3]])
