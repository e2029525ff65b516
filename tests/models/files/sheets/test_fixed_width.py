import random
import re

import pytest

from models.errors import InputError
from models.files.members import read_members
from models.files.sheets import sheet_from_text

REPORT = """\
                 INVENTED PENSION SCHEME                         Page 1
Members at 31/12/2025, by number

                                                    Annual
Member no  Name              Sex  Date of birth    pension  Date of death
-------------------------------------------------------------------------
A1         Surname, A B      M    07 Jul 1957     4,414.80
A2         De la Name, C     F    30 Dec 1947    13,712.40  01 Feb 2024
A3         Other, D          M    31 Jan 1956       446.00
\f                 INVENTED PENSION SCHEME                         Page 2
Members at 31/12/2025, by number
Member no  Name              Sex  Date of birth    pension  Date of death
A4         Fourth, E         F    19 Dec 1945    14,523.60
A5                           M    25 Oct 1950     5,740.80
Total                                            38,837.60

* Amounts are before tax, and include the increase of 1 April 2025.
"""


def filled(text):
    return [[cell for cell in row if cell] for row in sheet_from_text(text).cells.tolist()]


def test_a_printed_report():
    rows = sheet_from_text(REPORT).cells.tolist()
    assert rows[3] == ["", "", "", "", "Annual", ""]
    assert rows[4] == rows[11] == ["Member no", "Name", "Sex", "Date of birth", "pension", "Date of death"]
    assert rows[7] == ["A2", "De la Name, C", "F", "30 Dec 1947", "13,712.40", "01 Feb 2024"]
    assert rows[13:15] == [["A5", "", "M", "25 Oct 1950", "5,740.80", ""], ["Total", "", "", "", "38,837.60", ""]]
    for row in (0, 1, 5, 9, 10, 16):
        assert rows[row] == [REPORT.split("\n")[row].strip(), *[""] * 5]


def test_a_printed_report_gives_its_members(tmp_path):
    (path := tmp_path / "report.txt").write_text(REPORT, newline="\r\n")
    members = read_members(path)
    assert members.frame["pension"].tolist() == [4414.8, 13712.4, 446, 14523.6, 5740.8]
    assert members.rejects.empty


def invented(seed):
    """A table, and the same as fixed-width text in some house style."""
    pick = random.Random(seed)
    count, gap = pick.choice([4, 12, 400]), " " * pick.choice([1, 1, 2, 4])
    money, day = (
        pick.choice(["{:.2f}", "{:,.2f}", "£{:,.0f}"]),
        pick.choice(["{:02}/03/19{}", "{:02} Mar 19{}", "{:02}03{}"]),
    )
    columns = {
        pick.choice(["MEMBER NO", "Ref", "Membership number"]): lambda row: f"A{row + 95}",
        pick.choice(["Name", "Full name"]): lambda row: pick.choice(
            ["Name, A", "Le Name, B C", "Longer-Name, D", "Nm, E"]
        ),
        "Sex": lambda row: pick.choice("MF"),
        pick.choice(["DOB", "Date of birth", "Birth date"]): lambda row: day.format(
            pick.randint(1, 28), pick.randint(35, 70)
        ),
        "Status": lambda row: pick.choice(["Deferred", "In payment", "Widow"]),
        pick.choice(["Pension", "Total annual pension"]): lambda row: money.format(
            [950, 21_000][row % 2] * pick.uniform(0.6, 1)
        ),
        pick.choice(["Died", "Date of death"]): lambda row: day.format(3, 99) if row % 7 == 2 else "",
    }
    headings = pick.sample(list(columns), len(columns)) if pick.random() < 0.5 else list(columns)
    table = [headings, *([columns[heading](row) for heading in headings] for row in range(count))]
    widths = [max(map(len, column)) + pick.choice([0, 0, 3]) for column in zip(*table, strict=True)]
    pads = [str.rjust if "ension" in heading and pick.random() < 0.8 else str.ljust for heading in headings]
    if pick.random() < 0.3:
        table.insert(1, ["-" * width for width in widths])
    lines = [gap.join(pad(*each) for pad, *each in zip(pads, row, widths, strict=True)) for row in table]
    title, note = "Invented scheme: monthly pensions at 31/12/2025", "Note: 2 members, both in payment, are abroad."
    wanted = [[line.strip()] if line.startswith("-") else row for line, row in zip(lines, table, strict=True)]
    return [[title], *wanted, [note]], "\n".join([title, *lines, note])


def test_random_layouts_read_back():
    for seed in range(150):
        table, text = invented(seed)
        assert sheet_from_text(text).cells.tolist() == [(row + [""] * 7)[:7] for row in table], text[:900]


LINES = [
    "Id   Name      Sex  Born        Pension",
    *(f"A{n}   Name {n}    M    0{n}/01/1950  1{n}00.00" for n in range(1, 9)),
]


def test_a_line_that_was_pushed_along_is_read_or_named():
    pushed = "A9   A much longer name  M    09/01/1950  1900.00"
    assert filled("\n".join([*LINES, pushed]))[-1] == ["A9", "A much longer name", "M", "09/01/1950", "1900.00"]
    with pytest.raises(InputError, match="row 10 doesn't line up"):
        sheet_from_text("\n".join([*LINES, pushed.replace("name  ", "name ")]))


def test_a_block_with_other_headings_has_its_own_columns():
    block = [
        "Deferreds",
        "Id   Sex  DOB         Left        Pension at leaving",
        "B1   F    07/07/1977  01/01/2001             4414.80",
        "B2   M    30/12/1978  01/01/2002              712.40",
    ]
    assert filled("\n".join([*LINES, *block])) == [re.split("  +", line) for line in [*LINES, *block]]


def test_a_further_element_stays_under_its_heading():
    assert sheet_from_text("\n".join([*LINES, f"{'250.00':>39}"])).row_text(9) == ["", "", "", "", "250.00"]


@pytest.mark.parametrize("separator", [",", ", ", " , ", ";", " | ", "\t"])
def test_delimited_text_that_happens_to_line_up_is_still_delimited(separator):
    rows = [
        ["Id ", "Name      ", "Born       ", "Sex"],
        *[[f"A{n} ", "Mr A B Name", f"0{n} Jan 1950", "M"] for n in range(1, 9)],
    ]
    sheet = sheet_from_text("\n".join(map(separator.join, rows)))
    assert [sheet.row_text(row) for row in range(9)] == [[cell.strip() for cell in row] for row in rows]
