import math

import pytest

from models.formats import COUNT, PERCENT, POUNDS, PROBABILITY, WHOLE
from models.ticks import Ticks, linear_labels, log_labels, with_room


@pytest.mark.parametrize(
    ("low", "high", "format", "labels"),
    [
        (0, 1.7e6, POUNDS, "£0.0m £0.5m £1.0m £1.5m"),
        (-2e5, 5e5, POUNDS, "−£200,000 £0 £200,000 £400,000"),
        (0.1, 0.3, PERCENT, "10% 15% 20% 25% 30%"),
        (0, 0.02, PERCENT, "0.0% 0.5% 1.0% 1.5% 2.0%"),
        (0, 2, COUNT, "0 1 2"),
        (2019, 2051, WHOLE, "2020 2030 2040 2050"),
    ],
)
def test_ticks_are_round_with_just_the_places_that_they_need(low, high, format, labels):
    assert list(linear_labels(low, high, 4, format).values()) == labels.split()


@pytest.mark.parametrize(
    ("low", "high", "labels"),
    [(0.009, 0.11, "0.01 0.02 0.05 0.1"), (0.0009, 0.6, "0.001 0.01 0.1"), (0.19, 0.51, "0.2 0.3 0.4 0.5")],
)
def test_a_logarithmic_axis_thins_its_ticks_as_it_lengthens(low, high, labels):
    found = log_labels(math.log10(low), math.log10(high), 4, PROBABILITY)
    assert list(found.values()) == labels.split()
    assert [10**place for place in found] == pytest.approx([float(label) for label in labels.split()])


def test_the_ends_of_an_axis_take_in_its_figures_and_no_more():
    assert Ticks.every(0.1, PERCENT).around(0.3, 0.61) == (0.3, 0.7)


def test_figures_that_are_all_the_same_have_room():
    assert (with_room(200, 200, POUNDS), with_room(0, 0, PERCENT)) == ((190, 210), (0, 0.01))
