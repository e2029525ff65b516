import io

import openpyxl
import pytest

from models import api
from models.analyses.valuation.what_if import what_if, what_if_grid
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.exports.sections import pack_results, section_titles
from models.exports.workbook import workbook_bytes
from models.files.job_file import job_from_toml, job_to_toml
from tests.models.analyses.benefits.making import aged, scheme_of

MEN, WOMEN = "90% (85: 100%) S1PMA, EW_2022_M [1.8%]", "S1PFA, EW_2022_F [1.6%]"
ASKED = {"scales": [1.1, "90%"], "long_term_rates": [0.01, 0.02]}


def scheme_on(men=MEN, women=WOMEN):
    return scheme_of(
        [aged(age, sex=sex) for age in (65, 70, 80) for sex in "MF"], mortality={"Men": men, "Women": women}
    )


def figures(scheme):
    basis, on = scheme.job.headline, scheme.job.scheme.valuation_date
    lives = (now_and_later(scheme.mortality(basis, group), on)[0] for group in ("Men", "Women"))
    return [value(scheme, basis).liability, *lives]


def test_each_row_is_the_valuation_on_that_basis_typed_out():
    rows = api.tables(scheme_on().changed(what_if=ASKED))["what_if"]
    assert list(rows.columns) == ["scale", "long_term_rate", "liability", "men_65", "women_65"]
    assert rows.iloc[:, :2].to_numpy().tolist() == [[1.1, 0.01], [1.1, 0.02], [0.9, 0.01], [0.9, 0.02]]
    typed = scheme_on("99% (85: 110%) S1PMA, EW_2022_M [2%]", "110% S1PFA, EW_2022_F [2%]")
    assert rows.iloc[1, 2:].tolist() == pytest.approx(figures(typed), rel=1e-10)


def test_the_current_assumption_is_always_on_the_grid():
    grid = what_if_grid(scheme_on().changed(what_if=ASKED))
    assert (grid.scales, grid.rates) == ([0.9, 1, 1.1], [None, 0.01, 0.02])
    assert grid.current("liability") == figures(scheme_on())[0]


def test_a_group_with_no_long_term_rate_is_only_scaled_and_is_named():
    result = what_if(scheme_on(women="PFA92C20").changed(what_if=ASKED))
    rows = result.table("what_if").frame
    assert rows["women_65"][0] == rows["women_65"][1] < rows["women_65"][2]
    (warning,) = (note.text for note in result.notes if note.warning)
    assert '"Women" have no long-term rate' in warning


def test_the_workbook_has_a_sheet_only_when_the_job_has_the_section():
    assert "What if" not in section_titles(scheme_on())
    scheme = scheme_on().changed(what_if=ASKED)
    assert job_from_toml(job_to_toml(scheme.job)) == scheme.job
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes("Ours", "Today", pack_results(scheme, ["What if"]))))
    cells = [cell for line in book["What if"].values for cell in line if isinstance(cell, float)]
    assert pytest.approx(figures(scheme)[0]) in cells


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"scales": [95]}, 'write 0.95 or "95%"'),
        ({"scales": []}, "from 1 to 15"),
        ({"long_term_rates": ["high"]}, "not a number"),
        ({"long_term_rates": [n / 1000 for n in range(16)]}, "from 1 to 15"),
    ],
)
def test_bad_steps_are_refused(asked, words):
    with pytest.raises(InputError, match=f"what_if.{next(iter(asked))}: .*{words}"):
        scheme_on().changed(what_if=asked)
