import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QScrollArea

from models.scheme.basis import BASIS_KINDS


def test_a_tranche_is_added_edited_and_refused(opened):
    form, before = opened.go_to("Benefits").tranches, opened.headline()
    form.add()
    rule = form.rules["increase"].form
    opened.choose(rule.editors["index"], "none")
    assert opened.headline() < before
    assert "not at all in payment" in " ".join(opened.table("benefit_rules")["rule"])
    opened.type(rule.editors["cap"], "2")
    opened.type(rule.editors["floor"], "3")
    assert "above the cap" in rule.problems["floor"].text()


def test_a_design_shows_its_own_fields_and_can_become_money_purchase(opened):
    page = opened.go_to("Benefits")
    form = page.designs
    form.add()
    assert form.apart["averaging_years"].isVisible() and not form.apart["column"].isVisible()
    opened.choose(form.form.editors["design"], "money-purchase")
    opened.type(form.apart["annuity_factor"].editors["annuity_factor"], "20")
    assert form.apart["column"].isVisible()
    opened.choose(form.apart["column"].editors["column"], "pension")
    assert page.benefits.designs[0].design == "money-purchase"
    assert not form.apart["averaging_years"].isVisible()


def test_decrements_are_edited_and_refused(opened):
    page = opened.go_to("Bases", "Actives")
    for key, rate in (("withdrawal", 0.6), ("ill_health", 0.5)):
        opened.choose(page.tables.editors[key], opened.scheme.job.headline.decrements.setting(key).read({30: rate}))
    assert list(opened.scheme.job.headline.decrements.withdrawal.values) == [0.6]
    assert "add up to 110%" in page.tables.problems["ill_health"].text()
    opened.type(page.mortalities["ill_health_mortality"].editors["M"], "200% S1PMA")
    assert opened.scheme.job.headline.decrements.ill_health_mortality.M.multiplier == 2


def test_each_type_of_basis_is_added_from_the_menu(opened):
    actions = {each.text(): each for menu in opened.go_to("Financial").findChildren(QMenu) for each in menu.actions()}
    for kind, name in BASIS_KINDS.items():
        opened.trigger(actions[name])
        job = opened.scheme.job
        assert job.basis(name).kind == kind
        assert (job.headline.name == name) == (kind == "funding")
        opened.undo()


def test_the_estimate_of_the_married_goes_in_the_basis(opened):
    opened.go_to("Bases", "Spouses").adopt_button.click()
    opened.settle()
    assert round(opened.table("married")["proportion"][0], 3) == opened.scheme.job.headline.married.M


def test_enter_on_a_record_shows_its_value(opened):
    grid = opened.go_to("Members", "Records").card.grid
    place = int(opened.scheme.members.in_scheme(opened.scheme.job.scheme.valuation_date).argmax())
    grid.selectRow(place)
    opened.qtbot.keyClick(grid, Qt.Key.Key_Return)
    opened.settle()
    assert opened.window.workspace.page.id.text() == opened.scheme.members.frame["id"].iloc[place]
    assert opened.table("member_parts")["value"].iloc[-1] > 0


def test_the_enter_that_ends_an_edit_stays_on_the_records(opened):
    page = opened.go_to("Members", "Records")
    cell = page.card.model.index(0, [each.key for each in page.card.model.table.columns].index("pension"))
    page.card.grid.setCurrentIndex(cell)
    page.card.grid.edit(cell)
    opened.type(page.card.grid.indexWidget(cell), "1234")
    opened.qtbot.waitUntil(lambda: bool(opened.scheme.job.corrections))  # Qt queues the end of an edit
    assert opened.window.workspace.page is page
    assert opened.scheme.members.numbers("pension")[0] == 1234


def test_a_second_tranche_needs_no_column_and_only_money_is_offered(opened):
    form, before = opened.go_to("Benefits").tranches, opened.headline()
    form.add()
    form.add()
    offered = form.form.editors["column"]
    assert [offered.itemText(place) for place in range(offered.count())] == ["None", "Pension"]
    opened.type(form.form.editors["share"], "40")
    opened.choose(form.rules["increase"].form.editors["index"], "none")
    part = before - opened.headline()
    opened.type(form.form.editors["share"], "80")
    assert part > 0 and before - opened.headline() == pytest.approx(2 * part)


def test_the_form_scrolls_and_leaves_the_results_in_view(opened, qtbot):
    page = opened.go_to("Benefits")
    area = page.form_area.findChild(QScrollArea)
    qtbot.waitUntil(lambda: area.verticalScrollBar().maximum() > 0)
    area.verticalScrollBar().setValue(area.verticalScrollBar().maximum())
    assert area.isVisible() and page.view.isVisible()
    results = page.view.rect().translated(page.view.mapTo(opened.window, page.view.rect().topLeft()))
    assert opened.window.rect().contains(results)
