"""The rates here are invented: they follow Gompertz's law, for which q and μ are both known exactly."""

from datetime import date

import numpy as np
import pytest

from models.errors import InputError

AGES = list(range(60, 121))
MU = [float(0.005 * np.exp(0.09 * (age - 60))) for age in AGES]
EXACT_Q = [float(-np.expm1(-mu * np.expm1(0.09) / 0.09)) for mu in MU]
Q = [round(q, 6) for q in EXACT_Q[:-1]] + [1]
HALF = [q / 2 for q in Q]
PLAIN = [("Age", "qx"), *zip(AGES, Q, strict=True)]


def rows(headings, *columns, ages=AGES):
    return [*headings, *zip(ages, *columns, strict=True)]


def text(table, separator=","):
    return "\r\n".join(separator.join(map(str, row)) for row in table)


def spoiled(place, row):
    return [*PLAIN[:place], *([row] if row else []), *PLAIN[place + 1 :]]


LAYOUTS = {
    "no headings": PLAIN[1:],
    "titles and notes": [("S3PMA",), ("Issued", 2018), (), *PLAIN, (), ("Copyright", "someone")],
    "q beside mu": rows([("Age x", "μx", "qx")], MU, Q),
    "q beside mu in the Symbol font": rows([("Age x", "mx", "qx")], MU, Q),
    "side by side": rows([("Age", "S3PMA_L", "S3PMA", "S3PFA")], HALF, Q, HALF),
    "merged names": rows([("", "S3PFA", "", "S3PMA", ""), ("Age", "mu", "q", "mu", "q")], MU, HALF, MU, Q),
    "own ages": rows([("S3PMA_H", "", "", "S3PMA"), ("x", "q", "", "x", "q")], HALF, [""] * 61, AGES, Q),
    "stacked": [("S3PFA",), *rows([("Age", "q")], HALF), (), ("S3PMA",), *PLAIN],
    "a sheet each": {"Notes": [(1, "a"), (2, "b"), (3, "c")], "S3PFA": rows([], HALF), "S3PMA": PLAIN},
    "a sheet for q": {"mu": rows([("Age", "S3PMA")], MU), "q": rows([("Age", "S3PMA")], Q)},
    "starts later": [("Age", "S3PMA", "S3PFA"), (58, "", 0.1), (59, "-", 0.1), *rows([], Q, HALF)],
    "ages across": list(zip(*PLAIN, strict=True)),
    "oldest first": [PLAIN[0], *PLAIN[:0:-1]],
    "ages last": [row[::-1] for row in PLAIN],
    "row numbers": [("", "age", "q"), *zip(range(61), AGES, Q, strict=True)],
    "blank rows": [*PLAIN[:20], (), *PLAIN[20:]],
    "repeated headings": [*PLAIN[:20], PLAIN[0], *PLAIN[20:]],
    "a total": [*PLAIN, ("Total", 14.2)],
    "per thousand": rows([("Age", "1000 qx")], [f"{q * 1000:.3f}" for q in Q]),
    "per thousand in a title": rows([("Deaths per 1000",), ("Age", "Rate")], [f"{q * 1000:.3f}" for q in Q]),
    "a radix in the title": [("Survivors per 100000 births",), *PLAIN],
    "spaces, and a scale with a comma": text(rows([("Age", "q per 100,000")], [f"{q * 1e5:.1f}" for q in Q]), "   "),
    "percent signs": rows([("Age", "q")], [f"{q * 100:.4f}%" for q in Q]),
    "percent heading": rows([("Age", "q (%)")], [f"{q * 100:.4f}" for q in Q]),
    "decimal commas": text(PLAIN, ";").replace(".", ","),
    "spaces": text(PLAIN, "  "),
    "spaces, and survivors": text(rows([("Age", "qx", "lx")], [f"{q:.6f}" for q in Q], range(99_000, 0, -1_630)), " "),
    "UTF-16": text(PLAIN, "\t").encode("utf-16"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_table(imported, layout):
    table = imported(LAYOUTS[layout])
    assert (table.rates.first_age, table.rates.rates.tolist()) == (60, Q)
    assert table.base_date == date(2013, 1, 1)


SCALES = {
    "percent": (2, ["per cent", "per 100", "x 100"]),
    "per thousand": (3, ["per 1,000", "per mille", "‰", "× 10³", "per 1 000 lives", "per_1000"]),
    "per 10,000": (4, ["per 10,000", "per ten thousand", "x 10^4", "in basis points"]),
    "per 100,000": (5, ["per 100,000", "/100000", "per 100\xa0000", "per hundred thousand", "per 100k", "×10⁵"]),
    "per million": (6, ["per 1,000,000", "per million"]),
}


@pytest.mark.parametrize(("scale", "words"), [(scale, each) for scale in SCALES for each in SCALES[scale][1]])
def test_a_scale_in_a_heading_or_title_is_used_and_said_back(imported, scale, words):
    figures = [f'"{q * 10 ** SCALES[scale][0]:,.4f}"' for q in Q]
    for headings in ([("Age", f'"qx {words}"')], [(f'"Mortality {words}"',), (), ("Age", "Rate")]):
        table = imported(rows(headings, figures))
        assert table.rates.rates.tolist() == Q
        assert table.source.endswith(f", {scale}")


def test_the_force_of_mortality_and_the_central_rate_become_q(imported):
    assert imported(rows([("Age", "μ")], MU)).rates.rates == pytest.approx(EXACT_Q, rel=1e-7)
    assert imported(rows([("Age", "mx")], MU), 'holds = "m"').rates.rates[0] == pytest.approx(1 - np.exp(-0.005))


REFUSALS = [
    (spoiled(11, None), "Cell A12: The ages jump from 69 to 71"),
    (spoiled(11, (69, 0.01)), "Cell A12: Age 69 is given twice"),
    (spoiled(11, (70, "")), "Cell B12: The cell is empty"),
    (spoiled(1, (60, "")), "Cell B2: The cell is empty"),
    (spoiled(11, (70, "#N/A")), 'Cell B12: "#N/A" is not a number'),
    (spoiled(11, (70, 1.2)), "Cell B12: 1.2 can't be q"),
    (spoiled(11, (70, -0.01)), "Cell B12: -0.01 can't be q"),
    (spoiled(11, ("7O", 0.01)), 'Cell A12: "7O" is not a whole age'),
    (spoiled(1, ("6O", 0.01)), 'Cell A2: "6O" is not a whole age'),
    (spoiled(2, ("6l", 0.01)), 'Cell A3: "6l" is not a whole age'),
    (spoiled(61, ("", 1)), "Cell A62: The age is missing"),
    (rows([("Age", "q")], [q * 1000 for q in Q]), 'scale: .*Set scale to "fraction", "percent", .* or "per million"'),
    (rows([("Age", "q per 100000")], [q * 1000 for q in Q]), "scale: .* the rate at age 90 only 0.00075"),
    (rows([("Age", "q %")], Q), "scale: The headings say percent"),
    (rows([("Age", "?x")], MU), "holds: It isn't clear"),
    (rows([("Values of q and μ",), ("Age", "Rate")], MU), "holds: It isn't clear"),
    (rows([("Age", "Men", "Women")], Q, HALF), r"column: .*B2 \(Men\), C2 \(Women\)"),
    (rows([("Age", "S3PMA_L")], Q), "column: The file calls these rates S3PMA_L"),
    (rows([("Age", "Females")], Q), "column: The file says that these rates are for women"),
    (rows([("Age", "lx")], Q), "No column is headed as rates"),
    (text(PLAIN).replace(".", ","), "column: There are several"),
    ({"One": PLAIN, "Two": PLAIN}, 'sheet: Several sheets have rates: "One", "Two"'),
    ([("Base date", "1/7/2013"), *PLAIN], "base_date: The file says 1 July 2013"),
    ("name,pension\nA,100", "No rates by age were found"),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=[message[:30] for _, message in REFUSALS])
def test_a_fault_names_its_cell_and_a_doubt_names_its_key(imported, content, message):
    with pytest.raises(InputError, match=r'job.toml: \[\[tables\]\] "S3PMA".*' + message):
        imported(content)


@pytest.mark.parametrize("column", ["C", "men", "C2"])
def test_keys_settle_the_doubts(imported, column):
    sheets = {"One": PLAIN, "Two": rows([("Age", "Women", "Men")], HALF, [f"{q * 1000:.3f}" for q in Q])}
    keys = f'sheet = "two"\ncolumn = "{column}"\nscale = "per thousand"\nbase_date = 2020-07-01'
    table = imported(sheets, keys, name="Ours")
    assert (table.rates.rates.tolist(), table.base_date) == (Q, date(2020, 7, 1))


@pytest.mark.parametrize(("name", "message"), [("Ours", "base_date: The date"), ("s1pma", "name: .* is built in")])
def test_other_names_need_a_date_and_must_not_be_standard(imported, name, message):
    with pytest.raises(InputError, match=message):
        imported(PLAIN, name=name)


def test_an_ons_life_table_gives_its_published_expectancy_once_extended(imported, shared):
    content = (shared / "data/population/ons_national_life_tables_uk_1980_2023.xlsx").read_bytes()
    table = imported(content, 'sheet = "2021-2023"\ncolumn = "Females"\nextend = true', name="UK")
    q = table.rates.rates
    assert (table.base_date, q[0], q[100], q[120]) == (date(2022, 1, 1), 0.003576, 0.354972, 1)
    assert np.cumprod(1 - q).sum() + 0.5 == pytest.approx(82.77, abs=0.01)
    assert np.cumprod(1 - q[100:]).sum() + 0.5 == pytest.approx(2.08, abs=0.1)
