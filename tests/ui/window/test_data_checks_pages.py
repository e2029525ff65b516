from openpyxl import load_workbook


def test_the_study_takes_the_usable_dates_and_merges(opened):
    before = opened.scheme.job.study
    page = opened.go_to("Members", "Deaths")
    page.use_dates.click()
    opened.settle()
    study = opened.scheme.job.study
    assert [study.start, study.end] == [figure.value for figure in page.view.results[0].figures]
    assert study != before
    assert not page.use_dates.isEnabled()
    opened.undo()
    assert opened.scheme.job.study == before
    opened.choose(opened.go_to("Experience").form.editors["merge_duplicates"], True)
    assert opened.scheme.job.study.merge_duplicates


def test_exporting_the_queries(opened, tmp_path):
    page = opened.go_to("Members", "Checks")
    opened.pick_file(tmp_path / "queries")
    page.export.click()
    opened.settle()
    assert "Duplicates" in load_workbook(tmp_path / "queries.xlsx")
    opened.pick_file(tmp_path / "nowhere" / "queries.xlsx")
    page.export.click()
    opened.settle()
    assert "can't be written" in page.outcome.text()
