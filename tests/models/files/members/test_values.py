from datetime import date, datetime, time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import InputError
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.date_spellings import read_date
from models.files.members.dates import parse_dates
from models.files.members.regular_dates import read_regular_dates

ORIGIN = date(1899, 12, 30)


def column(*cells):
    return RawColumn.of("Heading", np.array(cells, dtype=object))


def dates(*cells):
    return parse_dates({"field": column(*cells)}, ORIGIN)["field"]


@pytest.mark.parametrize(
    "cell",
    [
        *("1950-01-31", "1950/1/31", "19500131", "31011950", "31/01/1950", "31.1.1950", " 31-01-1950 ", "1/31/1950"),
        *("31-Jan-1950", "31JAN1950", "31st January 1950", "January 31, 1950", "Tuesday, 31 January 1950"),
        *("1950-01-31T00:00:00Z", "1950-01-31 23:59:59.5", "31/01/1950 11:30 PM", "31JAN1950:00:00:00"),
        *("18294", "18294.75", 18294.75, 19500131.0, date(1950, 1, 31), datetime(1950, 1, 31, 23, 59)),
    ],
)
def test_spellings_of_a_date(cell):
    assert dates(cell).values.tolist() == [date(1950, 1, 31)]


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("1950-02-30", "calendar"),
        ("29/02/1900", "calendar"),
        (1950.0, "year alone"),
        ("2950-01-31", "not between"),
        ("Jan 1950", "not a date"),
        ("01/1950", "not a date"),
        (65.0, "not a date"),
        ("deceased", "not a date"),
        ("unknown", "not a date"),
        (time(3), "before 1900"),
        ("#N/A", "spreadsheet error"),
    ],
)
def test_what_is_not_a_date_is_not_a_blank_either(cell, fault):
    result = dates(cell)
    ((rows, reason),) = result.faults
    assert fault in reason
    assert rows.all() and not result.blank.any()


@pytest.mark.parametrize("year", [0, 1599, 1600, 1900, 2000, 2023, 2200, 2201])
def test_the_fast_reading_of_dates_agrees_with_the_general_one(year):
    pairs = [(first, second) for first in range(33) for second in range(33)]
    texts = [text for a, b in pairs for text in (f"{year:04}-{a:02}-{b:02}", f"{a:02}/{b:02}/{year:04}")]
    regular, readings = read_regular_dates(np.array([*texts, "1950-01-311"], dtype=object))
    assert regular.tolist() == [True] * len(texts) + [False]
    assert readings[:-1].tolist() == [list(read_date(text, ORIGIN)) for text in texts]


def test_words_for_none_are_blanks_and_are_reported():
    result = dates("NULL", "", "n/a")
    assert result.blank.all() and not result.faults
    assert '"NULL", "n/a"' in result.notes[0].text


def test_one_value_settles_the_order_for_its_column():
    assert dates("01/02/1950", "13/02/1950").values[0] == date(1950, 2, 1)
    assert dates("01/02/1950", "02/13/1950").values[0] == date(1950, 1, 2)
    assert dates("01/02/1950", "13/02/1950").notes == ()


def test_an_unsettled_column_is_day_first_with_a_warning():
    result = dates("01/02/1950")
    assert result.values[0] == date(1950, 2, 1)
    assert result.notes[0].warning and "1 February 1950" in result.notes[0].text


def test_an_unsettled_column_follows_its_neighbour():
    both = parse_dates({"born": column("02/13/1950"), "died": column("01/02/2020")}, ORIGIN)
    assert both["died"].values[0] == date(2020, 1, 2)


def test_a_slip_in_the_order_is_a_fault_but_a_mixture_stops():
    ((rows, reason),) = dates(*["13/02/1950"] * 30, "02/13/1950").faults
    assert np.flatnonzero(rows).tolist() == [30] and "other way round" in reason
    with pytest.raises(InputError, match="Write them all one way"):
        dates("13/02/1950", "02/13/1950")


def test_dates_that_excel_half_converted_stop():
    with pytest.raises(InputError, match="swapped"):
        dates("02/13/1950", *(date(1950, 3, day) for day in range(1, 13)))


@given(
    st.lists(st.dates(date(1700, 1, 1), date(2100, 1, 1)), min_size=1),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%d %B %Y", "%b %d, %Y", "%Y%m%d", "%d.%m.%Y %H:%M"]),
)
def test_written_dates_read_back(days, spelling):
    assert dates(*(day.strftime(spelling) for day in days)).values.tolist() == days


@pytest.mark.parametrize(
    "cell", [1234.5, "1234.50", "£1,234.50", " £ 1 234.5", "1.234,50", "1234,5", "1\xa0234,50 £", "1.2345E+03"]
)
def test_spellings_of_an_amount(cell):
    assert parse_amounts(column(cell)).values.tolist() == [1234.5]


@pytest.mark.parametrize("cell", ["-5", "(5)", "-£5", "£-5", "5-", "−5"])
def test_a_minus_is_never_lost(cell):
    assert parse_amounts(column(cell)).values.tolist() == [-5]


@pytest.mark.parametrize("cell", ["tbc", "1,23,4", "5k", "$5", "5%", "inf", "1e999", "1_000", "(5", date(2020, 1, 1)])
def test_what_is_not_an_amount(cell):
    assert [reason for _, reason in parse_amounts(column(cell)).faults] == ["is not a number"]


def test_the_decimal_mark_is_decided_for_the_column():
    assert parse_amounts(column("1,234", "5.50")).values.tolist() == [1234, 5.5]
    assert parse_amounts(column("1.234", "5,50", 1.234)).values.tolist() == [1234, 5.5, 1.234]
    assert "decimal mark" in parse_amounts(column("1.50", "2.50", "3,50")).faults[0][1]
    unsettled = parse_amounts(column("1,234", "7"))
    assert unsettled.values.tolist() == [1234, 7] and unsettled.notes[0].warning


@given(st.lists(st.integers(0, 10**10), min_size=1), st.booleans())
def test_written_amounts_read_back(pence, continental):
    texts = [f"£{amount / 100:,.2f}".translate(str.maketrans(".,", ",.") if continental else {}) for amount in pence]
    assert parse_amounts(column(*texts)).values.tolist() == [amount / 100 for amount in pence]


@given(st.text("0123456789/-.,: £(%eJan²٣", max_size=12) | st.text(max_size=12) | st.floats())
def test_any_cell_is_exactly_one_of_read_blank_or_faulty(cell):
    for result in (dates(cell), parse_amounts(column(cell))):
        assert int(not np.isnan(result.values[0])) + int(result.blank[0]) + len(result.faults) == 1
