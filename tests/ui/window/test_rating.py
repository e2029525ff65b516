def test_an_assumption_moves_the_rating_and_can_be_undone(driver):
    driver.open_demo()
    page = driver.go_to("Postcodes", "Rating")
    before = driver.table("postcode_rating")["multiplier"].max()
    driver.choose(page.form.editors["men_table"], "S1PMA_L")
    assert driver.table("postcode_rating_by_sex")["table"][0] == "S1PMA_L"
    driver.type(driver.go_to("Postcodes", "Rating model").form.editors["level"], "120")
    driver.go_to("Postcodes", "Rating")
    assert 1.15 < driver.table("postcode_rating")["multiplier"].max() / before < 1.21
    driver.undo()
    assert driver.table("postcode_rating")["multiplier"].max() == before
