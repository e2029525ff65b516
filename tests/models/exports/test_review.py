import os
import shutil
import subprocess
from itertools import compress

import numpy as np
import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from models.demo import demo_scheme
from models.exports.review import export_review
from models.exports.review.checks import AGREES, CHANGED
from models.files.opening import open_scheme
from models.scheme.edits import replace_basis
from models.scheme.mortality.assumption import Assumption
from tests.models.analyses import contracted_out
from tests.models.analyses.small_scheme import SPOUSES
from tests.models.analyses.test_proposal import blended

TOPICS = ("Life expectancy", "Annuities", "Specimens", "Experience", "Blend")
TRAP = '=HYPERLINK("x")'


def read(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def figures(sheets, heading):
    found = []
    for rows in (sheets[name] for name in TOPICS if name in sheets):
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


def moved(scheme):
    """Every multiplier times 1.1, and every rate of discount up by 1%."""

    def heavier(held):
        bands = {age: each * 1.1 for age, each in held.bands.points}
        return held.changed(multiplier=held.multiplier * 1.1, bands=bands)

    return scheme.changed(
        bases=[
            basis.changed(
                discount=basis.discount + 0.01,
                curve_margin=basis.curve_margin + 0.01,
                pre_retirement_discount=basis.pre_retirement_discount and basis.pre_retirement_discount + 0.01,
                mortality={name: heavier(held) for name, held in basis.mortality.items()},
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
    schemes |= {"plain": plain(example), "leaving": at_leaving()}
    schemes["unrated"] = blended(percentile=0.25)
    for name, scheme in schemes.items():
        export_review(scheme, folder / f"{name}.xlsx")
    return folder, schemes


@pytest.fixture(scope="module")
def recalculated(exported):
    if not shutil.which("soffice"):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("LibreOffice (soffice) is not installed, and only it can recalculate the formulas here")
    folder, schemes = exported
    copies = []
    for name in schemes:
        # Saving drops the stored values, so every figure that comes back was calculated by LibreOffice.
        book = load_workbook(folder / f"{name}.xlsx")
        copies.append(folder / f"{name}-same.xlsx")
        book.save(copies[-1])
        if name in ("demo", "awkward"):
            for label, cell, _ in book["Checks"].iter_rows(min_row=14):
                if cell.value is not None:
                    cell.value = cell.value * 1.1 if label.value.startswith("Multiplier") else cell.value + 0.01
            copies.append(folder / f"{name}-moved.xlsx")
            book.save(copies[-1])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", "--headless", profile, "--convert-to", "xlsx", "--outdir", folder / "out", *copies]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {path.stem: read(folder / "out" / path.name) for path in copies}


@pytest.mark.parametrize("name", ["demo", "awkward", "plain", "leaving", "unrated"])
def test_stored_values_agree_with_the_program(exported, name):
    sheets = read(exported[0] / f"{name}.xlsx")
    assert figures(sheets, "Formula") == pytest.approx(figures(sheets, "Program"), rel=1e-9)
    assert sheets["Checks"][3][0] == AGREES
    assert [topic for topic in TOPICS if topic in sheets] == list(TOPICS[: 3 if name in ("plain", "leaving") else 5])


def test_a_deferred_specimen_is_revalued_from_leaving_by_formulas(exported):
    book, sheets = load_workbook(exported[0] / "leaving.xlsx"), read(exported[0] / "leaving.xlsx")
    today = next(row for row in sheets["Revaluation 1"] if row[0].startswith("Pension today"))
    assert today[5] == pytest.approx(3000 * 1.045**20)  # left in 2005/06
    terms = {row[0].value: [cell.value for cell in row[3:]] for row in book["Member 2"].iter_rows(max_row=22)}
    assert all("'Revaluation 1'!" in cell for cell in terms["Pension (£ a year)"] if isinstance(cell, str))
    assert sum(isinstance(cell, str) for cell in terms["Pension (£ a year)"]) == 6  # two are step-ups


@pytest.mark.parametrize("name", ["demo", "awkward", "plain", "leaving", "unrated"])
def test_libreoffice_gets_the_stored_value_in_every_cell(exported, recalculated, name):
    stored, found = read(exported[0] / f"{name}.xlsx"), recalculated[f"{name}-same"]
    assert found["Checks"][3][0] == AGREES
    for sheet, rows in stored.items():
        ours, theirs = ([cell for row in each for cell in row if cell != ""] for each in (rows, found[sheet]))
        is_text = [isinstance(cell, str) for cell in ours]
        assert list(compress(theirs, is_text)) == list(compress(ours, is_text)), sheet
        numbers = ([cell for cell in each if not isinstance(cell, str)] for each in (theirs, ours))
        np.testing.assert_allclose(*numbers, rtol=1e-9, atol=1e-6, err_msg=sheet)


@pytest.mark.parametrize("name", ["demo", "awkward"])
def test_formulas_follow_the_inputs(exported, recalculated, name, tmp_path):
    export_review(moved(exported[1][name]), tmp_path / "moved.xlsx")
    found, wanted = recalculated[f"{name}-moved"], figures(read(tmp_path / "moved.xlsx"), "Program")
    assert found["Checks"][3][0] == CHANGED
    assert figures(found, "Formula") == pytest.approx(wanted, rel=1e-9)
    assert figures(found, "Program") != pytest.approx(wanted, rel=1e-3)


def test_a_name_that_looks_like_a_formula_stays_text(exported):
    assert TRAP in read(exported[0] / "awkward.xlsx")["Member 1"][7]


def test_no_member_is_identified(exported):
    cells = {cell for rows in read(exported[0] / "demo.xlsx").values() for row in rows for cell in row}
    frame = exported[1]["demo"].members.frame
    assert not cells & {*frame["id"], *frame["postcode"]} - {""}
