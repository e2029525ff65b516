from models.files.project import open_project, save_project


def test_an_override_needs_a_reason_and_adopting_is_one_step(opened, tmp_path):
    page = opened.go_to("Proposal", "Multipliers")
    opened.type(page.group.editors["postcode"], "87")
    assert 0.87 in opened.table("blend").postcode.tolist()
    opened.type(page.group.editors["multiplier"], "80")
    assert "needs a reason" in page.group.problems["reason"].text()
    assert not opened.scheme.job.blend.overrides
    opened.type(page.group.editors["reason"], "A closed works")
    assert 0.8 in opened.table("blend").proposed.tolist()

    before, cost = opened.scheme, opened.table("proposal_cost").liability.iloc[-1]
    page.adopt_button.click()
    opened.settle()
    assert opened.headline() == cost
    assert not page.adopt_button.isEnabled()
    save_project(opened.scheme, tmp_path / "adopted.lifebasis")
    assert open_project(tmp_path / "adopted.lifebasis").job == opened.scheme.job
    opened.undo()
    assert opened.scheme == before


def test_without_a_study_the_page_offers_one(opened):
    opened.window.document.apply("Remove the study", opened.scheme.changed(study=None))
    page = opened.go_to("Proposal", "Multipliers")
    assert page.study.button.isVisible()
    assert not page.adopt_button.isVisible()
    page.study.button.click()
    opened.settle()
    assert opened.table("blend").deaths.sum() > 0
