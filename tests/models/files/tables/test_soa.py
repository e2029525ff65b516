"""Invented rates, in the layout of an export from mort.soa.org."""

import csv
import io

import pytest

from models.errors import InputError
from models.files.sheets import sheet_from_text
from models.files.tables.candidates import blocks_of
from models.files.tables.drafts import drafts_of, has_grids

AGES = range(60, 101)
Q = [round(0.005 * 1.11 ** (age - 60), 5) for age in AGES]
HALF = [q / 2 for q in Q]
AXIS = "Row, Column (if applicable)->"
DATED = "base_date = 2020-01-01\n"


def part(*columns, by=("Age",), heads=(1,), factor=0, described="Invented lives (80% male)"):
    second = len(by) - 1
    return [
        ("Table # ", 1),
        ("Table Description:", described),
        ("Scaling Factor:", factor),
        (f"{AXIS}id:", *by),
        (f"{AXIS}MinScaleValue:", 60, *heads[:second]),
        (f"{AXIS}MaxScaleValue:", 100, *heads[-1:] * second),
        (f"{AXIS}Increment:", *[1] * len(by)),
        (),
        ("Row\\Column", *heads),
        *zip(AGES, *columns, strict=True),
        (),
    ]


def export(*parts, content="Annuitant Mortality"):
    comments = "μx was graduated by year of birth, and loaded by 0.75 per 1,000.\nSee also S3PFA."
    rows = [("Table Name:", "Invented, 2020"), ("Content Type:", content), ("Comments:", comments), ()]
    csv.writer(text := io.StringIO()).writerows(rows + [row for each in parts for row in each])
    return text.getvalue()


BY_DURATION = ("Age", "Duration")
SELECT = part(HALF, HALF, by=BY_DURATION, heads=(1, 2))
EXPORTS = {
    "one table": (export(part(Q)), "B14"),
    "select and ultimate": (export(SELECT, part(Q)), "ultimate rates"),
    "one year's selection": (export(part(HALF, by=BY_DURATION), part(Q, by=BY_DURATION, heads=(2,))), "ultimate rates"),
    "a scaling factor": (export(part([f"{q * 1000:.2f}" for q in Q], factor=3)), "per thousand"),
    "a workbook": ({"Export": list(csv.reader(io.StringIO(export(part(Q)))))}, "B14"),
}


@pytest.mark.parametrize("form", EXPORTS)
def test_each_form_gives_the_rates_and_says_how(imported, form):
    content, said = EXPORTS[form]
    table = imported(content, DATED, name="Ours")
    assert (table.rates.first_age, table.rates.rates.tolist()) == (60, Q)
    assert table.source.endswith(said)


def test_one_of_several_tables_is_asked_for(imported):
    content = export(part(HALF, described="Employees"), part(Q, described="Annuitants"))
    with pytest.raises(InputError, match=r"B14 \(Employees\), B65 \(Annuitants\)"):
        imported(content, DATED, name="Ours")
    assert imported(content, DATED + 'column = "B65"', name="Ours").rates.rates.tolist() == Q


REFUSALS = {
    "only select rates": export(SELECT),
    "are by duration": export(part(Q, by=("Duration",))),
    'content is "Remarriage"': export(part(Q), content="Remarriage"),
    "Import it as an improvement grid": export(part(Q), content="Projection Scale"),
    "from 60 to 100, but it has 60 to 95": export(part(Q)[:-6]),
    'scaling factor is "12"': export(part(Q, factor=12)),
    "look like fractions": export(part(Q, factor=3)),
    '"7O" is not a whole age': export(part(Q)).replace("\n70,", "\n7O,"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_what_is_no_base_table_is_refused(imported, message):
    with pytest.raises(InputError, match=message):
        imported(REFUSALS[message], DATED, name="Ours")


def test_projection_scales_are_grids(imported):
    def grid(*parts, content="Projection Scale"):
        return imported(export(*parts, content=content), name="Ours", section="improvement_tables").grid

    by_year = grid(part([0.01] * 41, [-0.002] * 41, by=("Age", "Year"), heads=(2020, 2021)))
    assert (by_year.first_year, by_year.rates.tolist()) == (2020, [[0.01, -0.002]] * 41)
    assert grid(part([0.015] * 41)).rates.tolist() == [[0.015]] * 41
    with pytest.raises(InputError, match="Import it as a base table"):
        grid(part(Q), content="Annuitant Mortality")


def test_the_window_offers_an_export_under_its_own_name_and_kind():
    blocks = blocks_of([sheet_from_text(export(part([0.015] * 41), content="Projection Scale"))])
    assert has_grids(blocks)
    assert [draft.outcome.name for draft in drafts_of("t1.csv", blocks, grids=True)] == ["Invented, 2020"]
