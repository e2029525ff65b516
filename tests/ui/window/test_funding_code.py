from ui.importing.curve_dialog import CurveDialog


def test_the_rates_of_2023_are_typed_or_imported(opened, tmp_path):
    page = opened.go_to("Valuation", "Maturity")

    def duration():
        return page.view.results[0].figures[0].value

    before = duration()
    opened.type(page.economy.editors["discount"], "1")
    assert duration() > before
    (tmp_path / "gilts.csv").write_text("Term,Spot rate\n1,9%\n30,9%\n")
    opened.pick_file(tmp_path / "gilts.csv")
    page.import_curve.click()
    opened.settle()
    page.findChild(CurveDialog).import_button.click()
    opened.settle()
    assert opened.scheme.job.march_2023.yield_curve.name == "Curve 31/03/2023"
    assert duration() < before


def test_fast_track_takes_a_limit_and_offers_the_basis_that_it_lacks(opened):
    page = opened.go_to("Valuation", "Fast Track")
    opened.type(page.form.editors["recovery_years"], "6")
    assert opened.scheme.job.fast_track.recovery_years == 6
    headline = opened.scheme.job.headline.name
    page.remedy.click()
    opened.settle()
    job = opened.scheme.job
    assert (job.bases[-1].kind, job.bases[-1].starter, job.headline.name) == ("low-dependency", True, headline)
    assert not page.remedy.isVisible()
