import math

from hypothesis import given
from hypothesis import strategies as st

from models.exports.disclosure import WITHHELD, protect_chart, protect_table
from models.formats import COUNT, POUNDS
from models.result import Chart, Column, Series, Shown, Table

COLUMNS = [
    Column("group", "Group"),
    Column("lives", "Lives", COUNT, shown=Shown.TO_ACTUARY),
    Column("pension", "Pension", POUNDS, lives="lives"),
]


def pensions(lives, amounts, total_rows=0, note=""):
    data = {"group": [f"G{row}" for row in range(len(lives))], "lives": lives, "pension": amounts}
    return Table.of("pensions", "Pensions", COLUMNS, data, total_rows=total_rows, note=note)


def with_total(lives, amounts):
    return pensions([*lives, sum(lives)], [*amounts, sum(amounts)], total_rows=1)


def shown(table, key="pension"):
    return list(protect_table(table).frame[key])


def test_a_table_with_enough_lives_is_left_alone():
    table = with_total([3, 0, 40], [300, 0, 4000])
    assert protect_table(table) is table


def test_figures_on_one_or_two_lives_are_withheld_and_the_note_says_so():
    table = pensions([1, 2, 3, 0], [10, 20, 30, 0], note="A year.")
    assert shown(table) == [WITHHELD, WITHHELD, 30, 0]
    assert protect_table(table).note.startswith("A year. Figures marked * are withheld")
    assert list(table.frame["pension"]) == [10, 20, 30, 0]


def test_the_next_smallest_goes_too_where_there_is_a_total():
    table = with_total([50, 1, 7, 20], [500, 10, 70, 200])
    assert shown(table) == [500, WITHHELD, WITHHELD, 200, 780]
    assert "from a total" in protect_table(table).note


def test_empty_and_nil_rows_are_no_cover():
    assert shown(with_total([0, 1, 5, 20, 30], [0, 10, 0, 200, 300])) == [0, WITHHELD, 0, WITHHELD, 300, 510]


def test_two_single_lives_do_not_cover_each_other_but_three_lives_do():
    assert shown(with_total([1, 1, 5, 9], [10, 20, 50, 90])) == [WITHHELD, WITHHELD, WITHHELD, 90, 170]
    assert shown(with_total([1, 2, 5, 9], [10, 20, 50, 90])) == [WITHHELD, WITHHELD, 50, 90, 170]


def test_the_total_goes_when_nothing_else_can_cover():
    assert shown(with_total([1, 8], [10, 0])) == [WITHHELD, 0, WITHHELD]


def test_subtotals_go_because_their_rows_are_unknown():
    table = pensions([1, 30, 5, 40, 31, 45, 76], [10, 300, 50, 400, 310, 450, 760], total_rows=3)
    assert shown(table) == [WITHHELD, 300, WITHHELD, 400, WITHHELD, WITHHELD, 760]


def test_an_average_goes_with_its_amount():
    columns = [*COLUMNS, Column("average", "Average", POUNDS, lives="lives")]
    data = {"group": list("abcT"), "lives": [1, 4, 5, 10], "pension": [9, 40, 50, 99], "average": [None, 10, 10, 9.9]}
    assert shown(Table.of("t", "T", columns, data, total_rows=1), "average")[1:] == [WITHHELD, 10, 9.9]


def test_a_chart_has_gaps_instead():
    chart = protect_chart(Chart(pensions([2, 9], [20, 90]), "Pension", (Series("pension"),)))
    assert list(chart.data.frame["pension"]) == [None, 90]
    assert "left out" in chart.data.note


@given(st.lists(st.integers(0, 6), min_size=1, max_size=8))
def test_subtraction_never_gives_a_figure_for_fewer_than_three_lives(lives):
    *body, total = shown(with_total(lives, [100 * count for count in lives]))
    if total != WITHHELD and WITHHELD in body:
        assert body.count(WITHHELD) >= 2
        assert total - math.fsum(value for value in body if value != WITHHELD) >= 300
    assert not {100, 200} & {*body, total}
