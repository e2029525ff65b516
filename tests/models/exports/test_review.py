import os
import re
import shutil
import subprocess
from itertools import compress
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from models.analyses.valuation.benefit_names import benefit_names
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.exports.review import export_review
from models.exports.review.checks import AGREES, CHANGED, INPUTS_ROW
from models.files.opening import open_scheme
from models.scheme.edits import replace_basis
from models.scheme.mortality.assumption import Assumption
from models.scheme.scheme import Scheme
from tests.models.analyses import contracted_out
from tests.models.analyses.benefits.making import members_of
from tests.models.analyses.benefits.test_reference import random_scheme
from tests.models.analyses.small_scheme import SPOUSES
from tests.models.analyses.test_proposal import blended

TOPICS = ("Liability", "Life expectancy", "Annuities", "Specimens", "Experience", "Blend")
BOOKS, MOVED = ("demo", "awkward", "plain", "leaving", "unrated"), ("demo", "awkward", "serving")
TRAP = '=HYPERLINK("x")'


def read(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def figures(sheets, heading, topics=TOPICS):
    found = []
    for rows in (sheets[name] for name in topics if name in sheets):
        found += [row[rows[3].index(heading)] for row in rows[4:] if row[2] != ""]
    return found


def awkward(example):
    """Ratings, bands, closed-form improvements, frozen rates, a curve, lump sums and limited fluctuation."""
    scheme = open_scheme(example / "valuation.toml")
    basis = scheme.job.headline
    kinds = [
        {"table": "PMA92", "rating": -1.5, "bands": {80: 1.1}, "improvement": "92"},
        {"table": "S1PFA", "rating": 2, "improvement": {"model": "flat", "rate": 0.01}, "use": "C", "use_year": 2020},
    ]
    tranches = [{"name": TRAP, "increase": "cpi"}, {"name": "Bridge", "column": "bridge", "ends_at_age": 68}]
    scheme.members.frame["bridge"] = "0"
    benefits = {"guarantee_years": 5.5, "commuted": 0.2, "commutation_factors": {65: 15}, "tranches": tranches}
    benefits |= {"death_before_retirement": 2, "death_grant": 1000, "early_reduction": 0.04}
    basis = basis.changed(
        mortality={name: Assumption.read(kinds[place % 2]) for place, name in enumerate(basis.mortality)},
        yield_curve={1: 0.03, 10: 0.04, 20: 0.045},
        cpi_curve={1: 0.04, 10: 0.02},
        pre_retirement_discount=0.06,
        retire_at=62,
        timing="annual-arrears",
        benefits=benefits,
    )
    return replace_basis(scheme, basis.name, basis).changed(
        study=scheme.job.study.changed(basis=basis.name, age="nearest", exposure="initial"),
        blend={"method": "limited-fluctuation", "percentile": 0.25, "margin": 0.01, "round_to": 0.05},
    )


def plain(example):
    """No study and no spouses, with a table of improvements and one year of birth."""
    scheme = open_scheme(example / "valuation.toml").changed(study=None)
    held = {"table": "PA90M", "improvement": {"model": "table", "name": "MP-2020 M"}, "use": "B", "use_year": 1935}
    basis = scheme.job.headline
    basis = basis.changed(spouse_fraction=0, mortality=dict.fromkeys(basis.mortality, held))
    return replace_basis(scheme, basis.name, basis)


def at_leaving():
    """Each kind of revaluation from leaving, with step-ups for a man, late GMP for a woman, and a lump sum."""
    others = [{"name": index, "share": 0.1, "revaluation": {"index": index}} for index in ("gmp-section-148", "none")]
    benefits = {"tranches": [*others, *contracted_out.TRANCHES]}
    return contracted_out.scheme_of(benefits=benefits, salary_growth=0.04, inflation_volatility=0.015, **SPOUSES)


def limited():
    gmp = {"name": "GMP", "column": "gmp", "revaluation": {"index": "gmp-limited"}}
    rows = [row | {"date_left_service": "1995-06-30"} for row in contracted_out.rows_of(1)]
    return contracted_out.scheme_of(rows, {"tranches": [gmp, contracted_out.TRANCHES[1]]}, salary_growth=0.04)


def serving(**changes):
    """Every design, decrement and kind of expense, on a curve, with both kinds of GMP equalisation."""
    rows, scheme = random_scheme(1, everything=True)
    benefits = scheme.job.benefits
    gmp, rest, _ = benefits.tranches
    designs = [each.changed(growth="4%") if each.annuity_factor else each for each in benefits.designs]
    benefits = benefits.changed(designs=designs, tranches=[gmp.changed(twin_column="twin"), rest])
    settings = {"pre_retirement_discount": None, "equalisation_active": 0.01, "equalisation_pensioner": 0.02}
    basis = scheme.job.headline.changed(**settings | changes)
    job = scheme.job.changed(benefits=benefits, bases=[basis], scheme=scheme.job.scheme.changed(assets=2e6))
    return Scheme(job, members_of([row | {"twin": row["gmp"] * 1.2, "lump_sum": 900} for row in rows]))


def moved(scheme, times=1.1):
    """Every multiplier so many times, and every rate of discount up by 1%."""

    def heavier(held):
        bands = {age: each * times for age, each in held.bands.points}
        return held.changed(multiplier=held.multiplier * times, bands=bands)

    def decrements(own):
        apart = {key: getattr(own, key) for key in ("mortality_before_retirement", "ill_health_mortality")}
        return own.changed(**{key: {sex: heavier(held) for sex, held in by if held} for key, by in apart.items()})

    return scheme.changed(
        bases=[
            basis.changed(
                discount=basis.discount + 0.01,
                curve_margin=basis.curve_margin + 0.01,
                pre_retirement_discount=basis.pre_retirement_discount and basis.pre_retirement_discount + 0.01,
                mortality={name: heavier(held) for name, held in basis.mortality.items()},
                decrements=decrements(basis.decrements),
            )
            for basis in scheme.job.bases
        ]
    )


@pytest.fixture(scope="module")
def exported(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    # Ratings that are typed in, because a calculated one depends a little on the discount rate.
    ratings = dict.fromkeys(("Executive men", "Men", "Widows", "Women"), 0.9)
    schemes = {"demo": demo_scheme(1500).changed(blend={"postcode": ratings}), "awkward": awkward(example)}
    schemes |= {"plain": plain(example), "leaving": at_leaving(), "serving": serving()}
    schemes["unrated"] = blended(percentile=0.25)
    for name, scheme in schemes.items():
        export_review(scheme, folder / f"{name}.xlsx")
    return folder, schemes


def copy_without_stored_values(path, to):
    with ZipFile(path) as book, ZipFile(to, "w") as copy:
        for name in book.namelist():
            part, dropped = re.subn(rb"</f><v>[^<]*</v>", b"</f>", book.read(name))
            assert dropped == len(re.findall(rb"<f[ />]", part)), name
            copy.writestr(name, part)


@pytest.fixture(scope="module")
def recalculated(exported):
    if not shutil.which("soffice"):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("LibreOffice (soffice) is not installed, and only it can recalculate the formulas here")
    folder, schemes = exported
    copies = []
    for name in schemes:
        # Neither copy has the stored values, so every figure that comes back was calculated by LibreOffice.
        if name in BOOKS:
            copies.append(folder / f"{name}-same.xlsx")
            copy_without_stored_values(folder / f"{name}.xlsx", copies[-1])
        if name in MOVED:
            book = load_workbook(folder / f"{name}.xlsx")
            for label, cell, _ in book["Checks"].iter_rows(min_row=INPUTS_ROW + 1):
                if cell.value is not None:
                    cell.value = cell.value * 1.1 if label.value.startswith("Multiplier") else cell.value + 0.01
            copies.append(folder / f"{name}-moved.xlsx")
            book.save(copies[-1])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", "--headless", profile, "--convert-to", "xlsx", "--outdir", folder / "out", *copies]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {path.stem: read(folder / "out" / path.name) for path in copies}


@pytest.mark.parametrize("name", [*BOOKS, "serving"])
def test_stored_values_agree_with_the_program(exported, name):
    sheets = read(exported[0] / f"{name}.xlsx")
    assert figures(sheets, "Formula") == pytest.approx(figures(sheets, "Program"), rel=1e-9)
    assert sheets["Checks"][3][0] == AGREES
    assert [topic for topic in TOPICS if topic in sheets] == list(
        TOPICS[: 4 if name in ("plain", "leaving", "serving") else 6]
    )


def test_a_deferred_specimen_is_revalued_from_leaving_by_formulas(exported):
    book, sheets = load_workbook(exported[0] / "leaving.xlsx"), read(exported[0] / "leaving.xlsx")
    today = next(row for row in sheets["Revaluation 1"] if row[0].startswith("Pension today"))
    assert today[5] == pytest.approx(3000 * 1.045**20)  # left in 2005/06
    terms = {row[0].value: [cell.value for cell in row[3:]] for row in book["Member 2"].iter_rows(max_row=22)}
    assert all("'Revaluation 1'!" in cell for cell in terms["Pension (£ a year)"] if isinstance(cell, str))
    assert sum(isinstance(cell, str) for cell in terms["Pension (£ a year)"]) == 6  # two are step-ups


@pytest.mark.parametrize("name", BOOKS)
def test_libreoffice_gets_the_stored_value_in_every_cell(exported, recalculated, name):
    stored, found = read(exported[0] / f"{name}.xlsx"), recalculated[f"{name}-same"]
    assert found["Checks"][3][0] == AGREES
    for sheet, rows in stored.items():
        ours, theirs = ([cell for row in each for cell in row if cell != ""] for each in (rows, found[sheet]))
        is_text = [isinstance(cell, str) for cell in ours]
        assert list(compress(theirs, is_text)) == list(compress(ours, is_text)), sheet
        numbers = ([cell for cell in each if not isinstance(cell, str)] for each in (theirs, ours))
        np.testing.assert_allclose(*numbers, rtol=1e-9, atol=1e-6, err_msg=sheet)


@pytest.mark.parametrize("name", MOVED)
def test_formulas_follow_the_inputs(exported, recalculated, name, tmp_path):
    export_review(moved(exported[1][name]), tmp_path / "moved.xlsx")
    found, wanted = recalculated[f"{name}-moved"], figures(read(tmp_path / "moved.xlsx"), "Program", TOPICS[1:])
    assert found["Checks"][3][0] == CHANGED
    assert figures(found, "Formula", TOPICS[1:]) == pytest.approx(wanted, rel=1e-9)
    assert figures(found, "Program", TOPICS[1:]) != pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize(("name", "tolerance"), [("demo", 1e-9), ("serving", 1e-9), ("awkward", 1e-3)])
def test_the_total_follows_the_discount_rate(exported, recalculated, name, tolerance):
    """With two rates, the gap between them is held as a ratio, which is nearly the same as adding 1% to each."""
    scheme = exported[1][name]
    before, after = (value(each, each.job.headline).liability for each in (scheme, moved(scheme, times=1)))
    label, formula, program = recalculated[f"{name}-moved"]["Checks"][6]
    assert (label, program) == ("Total liability (£)", pytest.approx(before))
    assert formula == pytest.approx(after, rel=tolerance)
    assert after < 0.95 * before
    assert ("as if both had changed" in str(recalculated[f"{name}-moved"]["Checks"])) == (name == "awkward")


def test_specimens_cover_each_design_and_say_what_they_leave_out(exported):
    sheets = read(exported[0] / "serving.xlsx")
    about, rows = sheets["Specimens"][1][0], sheets["Specimens"][4:]
    for design in ("final salary", "career average", "cash balance", "money purchase"):
        assert sum(row[0].endswith(f"({design})") for row in rows) == 1
    final_salary = next(row[2] for row in rows if row[1] == "Pension accrued, a year")
    assert final_salary == pytest.approx(40_000 * 15.7 / 60 * (1 + 1 / 1.037 + 1 / 1.037**2) / 3 * 0.9, rel=1e-4)
    assert {"Share of expenses", "GMP equalisation", benefit_names()["ill_health"].one} <= {row[1] for row in rows}
    assert "leave out: GMP equalisation by method B; deferred members' funds; the split of a pension" in about
    totals = {row[1]: row[2] or row[3] for row in sheets["Liability"][4:]}
    assert totals["Funding level"] == pytest.approx(2e6 / totals["Total liability"])
    assert min(totals["Extra by method B"], totals["Loadings"], totals["Expenses"]) > 0


def test_the_yearly_cash_flows_are_those_reported(exported):
    scheme, rows = exported[1]["awkward"], read(exported[0] / "awkward.xlsx")["Cash flows"][4:]
    assert [row[1] for row in rows] == pytest.approx(value(scheme, scheme.job.headline).cashflows)


def test_decrements_and_designs_agree_with_two_discount_rates(tmp_path):
    export_review(serving(pre_retirement_discount=0.065, timing="continuous"), tmp_path / "two.xlsx")
    assert read(tmp_path / "two.xlsx")["Checks"][3][0] == AGREES


def test_a_limited_rate_gmp_is_revalued_by_the_lesser_of_the_orders_and_five_per_cent(tmp_path):
    export_review(limited(), tmp_path / "limited.xlsx")
    sheets = read(tmp_path / "limited.xlsx")
    assert sheets["Checks"][3][0] == AGREES
    rows = sheets["Revaluation 1"]
    years, orders, capped, factor = (
        next(row[3] for row in rows if row[0].startswith(label))
        for label in ("Years of", "Growth by the Orders", "The cap or fixed", "Factor from")
    )
    assert years == 29  # left in 1996/97, so the tax years 1997/98 to 2025/26
    assert capped == pytest.approx(1.05**years)
    assert factor == pytest.approx(min(orders, capped))
    assert factor > 2


def test_a_name_that_looks_like_a_formula_stays_text(exported):
    assert TRAP in read(exported[0] / "awkward.xlsx")["Member 1"][7]


def test_no_member_is_identified(exported):
    cells = {cell for rows in read(exported[0] / "demo.xlsx").values() for row in rows for cell in row}
    frame = exported[1]["demo"].members.frame
    assert not cells & {*frame["id"], *frame["postcode"]} - {""}
