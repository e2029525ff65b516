import tomllib

import pytest
from pypdf import PdfReader


def add_points(job, *years, lines=""):
    start = tomllib.loads(job.read_text())["scheme"]["valuation_date"].year
    points = (f"\n[[roll_forward]]\ndate = {start + year}-06-30\n{lines}\n" for year in years)
    job.write_text(job.read_text() + "".join(points))


@pytest.mark.usefixtures("qapp")
def test_json_has_a_row_for_each_point_and_the_report_is_one_page(lifebasis, job):
    lifebasis("run", job, "--actuarial-report", "r.pdf").assert_refused("[[roll_forward]]")
    add_points(job, 1, 2, lines='yield_curve = "Gilts"\nassets = 5e7\nactual_increase = "4%"')
    job.write_text(f'{job.read_text()}\n[[curves]]\nname = "Gilts"\nrates = {{ 1 = 0.04, 20 = 0.05 }}\n')
    outcome = lifebasis("run", job, "--json", "-", "--actuarial-report", "r.pdf", "--save", "kept.lifebasis")
    rows = outcome.tables["roll_forward"]
    assert [row["funding_level"] for row in rows] == pytest.approx([5e7 / row["liability"] for row in rows])
    assert [row["date"][4:] for row in rows] == ["-06-30"] * 2
    assert "Gilts" not in outcome.err
    assert lifebasis("run", "kept.lifebasis", "--json", "-").tables["roll_forward"] == rows
    (page,) = PdfReader("r.pdf").pages
    assert f"{rows[1]['funding_level']:.1%}" in page.extract_text()


def test_any_run_refuses_dates_out_of_order(lifebasis, job):
    add_points(job, 2, 1)
    lifebasis("run", job).assert_refused("valuation.toml", "point 2", "date order")
