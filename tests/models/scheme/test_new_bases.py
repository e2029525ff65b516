from datetime import date

import pytest

from models.analyses.expectancy.expectancy_by_valuation import by_valuation
from models.demo import demo_scheme
from models.scheme import edits


def with_one_basis(adopted):
    scheme = demo_scheme(500)
    for basis in scheme.job.bases:
        if basis.name != scheme.job.headline.name:
            scheme = edits.delete_basis(scheme, basis.name)
    scheme = scheme.changed(previous=None)
    return edits.replace_basis(scheme, scheme.job.headline.name, scheme.job.headline.changed(name="Old", date=adopted))


def plotted(scheme):
    return list(by_valuation(scheme).table("today_by_basis").frame["basis"])


@pytest.mark.parametrize("years_later", [-3, 0, 1])
def test_a_new_basis_is_the_headline_and_is_plotted_after_the_old(years_later):
    on = demo_scheme(500).job.scheme.valuation_date
    scheme = edits.new_basis_from_headline(with_one_basis(on.replace(year=on.year + years_later)))
    job = scheme.job
    assert (job.headline.name, job.headline.date, job.comparison.name) == (str(on.year), on, "Old")
    assert plotted(scheme) == ["Old", str(on.year)]
    assert plotted(edits.new_basis_from_headline(scheme)) == ["Old", str(on.year), f"{on.year} revised"]


def test_last_times_basis_is_the_comparison_and_is_plotted_first():
    scheme = edits.add_last_times_basis(with_one_basis(date(2024, 2, 29)))
    assert (scheme.job.headline.name, scheme.job.comparison.date) == ("Old", date(2021, 2, 28))
    assert plotted(scheme) == ["2021", "Old"]


def test_a_copy_of_the_same_date_that_is_made_the_comparison_is_plotted_first():
    scheme = with_one_basis(date(2024, 2, 29))
    scheme = edits.add_basis(scheme, scheme.job.headline.changed(name="Last time"))
    assert plotted(edits.change_details(scheme, basis="Old", comparison="Last time")) == ["Last time", "Old"]
