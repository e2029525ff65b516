def test_a_split_is_chosen_and_undone(opened):
    opened.choose(opened.go_to("Experience", "Splits").form.editors["split_by"], "sex")
    assert set(opened.table("experience_split")["level"]) == {"F", "M", "All"}
    opened.undo()
    assert opened.scheme.job.study.split_by == "year"


def test_the_dead_are_restated_to_the_valuation_date(opened):
    opened.go_to("Experience").restate.click()
    opened.settle()
    assert opened.scheme.job.study.restate_to == opened.scheme.job.scheme.valuation_date
