from models.files.job_file import open_job
from models.scheme.role_names import Role
from tests.models.analyses.test_worked_cases import JOB


def test_assets_solvency_and_contributions_are_entered_in_the_window(driver, tmp_path):
    (tmp_path / "members.csv").write_text("id,sex,date_of_birth,pension\n1,M,1950-01-01,1000")
    (tmp_path / "job.toml").write_text(JOB)
    driver.open(tmp_path / "job.toml")

    classes = driver.go_to("Valuation", "Assets").classes
    for place, amount in enumerate(("3000", "2000")):
        classes.add_button.click()
        driver.settle()
        driver.type(classes.forms[place].editors["amount"], amount)
    assert driver.scheme.job.scheme.assets == 5000
    classes.remove(0)
    assert driver.scheme.job.scheme.assets == 2000

    page = driver.go_to("Valuation", "Solvency")
    page.remedy.click()
    driver.settle()
    assert driver.scheme.job.basis_for(Role.SOLVENCY)
    assert driver.scheme.job.headline == open_job(tmp_path / "job.toml").job.headline
    assert page.is_current

    changes = driver.go_to("Valuation", "Contributions").changes
    changes.add_button.click()
    driver.settle()
    driver.type(changes.forms[0].editors["member_rate"], "6")
    driver.type(changes.forms[0].editors["date"], "01/01/2020")
    assert "must come after the valuation date" in changes.forms[0].problems["date"].text()
    assert [(each.date.year, each.member_rate) for each in driver.scheme.job.contributions.changes] == [(2027, 0.06)]
