from models.files.opening import open_scheme
from models.files.project import save_project


def test_importing_a_directory_matches_members_and_can_be_undone(driver, tmp_path):
    (tmp_path / "members.csv").write_text("sex,date_of_birth,pension,postcode\nM,1950-01-01,100,ls14ap\n")
    (tmp_path / "lookup.csv").write_text("postcode,decile\nLS1 4AP,2\n")
    save_project(open_scheme(tmp_path / "members.csv"), tmp_path / "scheme.lifebasis")
    driver.open(tmp_path / "scheme.lifebasis")
    page = driver.go_to("Postcodes", "Matching")
    driver.pick_file(tmp_path / "lookup.csv")
    page.import_button.click()
    driver.settle()
    driver.settle()
    assert driver.table("postcode_matching")["class"][0] == "Matched in the directory"
    driver.undo()
    assert driver.table("postcode_matching")["class"][0] == "Full postcode, but no decile found"
    page.library_button.click()
    assert page.in_use.text() == "lookup.csv: 1 postcode."
