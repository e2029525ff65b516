from models.scheme.library import ImportedGrid


def test_the_grid_is_edited_and_the_model_saved(driver):
    driver.open_demo()
    page = driver.go_to("Trends", "Segments")
    before = driver.table("segment_mix")["lives"]
    for editor in page.grid.editors["men_small"][:2]:
        driver.choose(editor, "M")
    after = driver.table("segment_mix")["lives"]
    assert (after[0], round(after[1])) == (0, round(before[0] + before[1]))

    driver.go_to("Trends", "Calibrated model").save.click()
    driver.settle()
    assert [table.name for table in driver.scheme.library.of_kind(ImportedGrid)] == ["Own men 2025"]
    driver.undo()
    assert not driver.scheme.library.of_kind(ImportedGrid)
