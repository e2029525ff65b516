def test_a_scenario_is_added_edited_valued_and_removed(opened):
    page = opened.go_to("Trends", "Stories")
    page.add_button.click()
    opened.type(page.form.editors["name"], "Cancer tamed")
    assert "Another scenario" in page.form.problems["name"].text()
    opened.type(page.form.editors["name"], "Mine")
    opened.go_to("Trends", "Scenarios")
    effects = opened.table("scenario_liabilities").set_index("scenario")["all"]
    assert effects["Mine"] == effects["Reversal"] < 0
    opened.go_to("Trends", "Stories").remove_button.click()
    assert opened.scheme.job.scenarios.paths == ()
