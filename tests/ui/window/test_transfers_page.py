from PySide6.QtWidgets import QLabel

from models.analyses.transfers.transfer_totals import one_transfer_value
from models.formats import PENCE
from models.scheme.members import PENSIONER


def words(page):
    return " ".join(each.text() for each in page.findChildren(QLabel) if each.isVisibleTo(page))


def test_one_members_transfer_value_is_found_and_reduced(opened):
    page = opened.go_to("Valuation", "Transfer values")
    full = one_transfer_value(opened.scheme, page.id.text()).figures[0].value
    assert PENCE.show(full) in words(page)
    assert "Not a guaranteed quotation" in words(page)
    opened.type(page.form.editors["reduction"], "10")
    assert PENCE.show(0.9 * full) in words(page)
    members = opened.scheme.members
    retired = members.in_scheme(opened.scheme.job.scheme.valuation_date) & (members.status == PENSIONER)
    opened.type(page.id, members.frame["id"][retired].iloc[0])
    assert "is not a deferred member" in words(page)
    assert PENCE.show(full) not in words(page)


def test_factors_are_shown_before_they_are_included_in_exports(opened):
    page = opened.go_to("Valuation", "Factors")
    assert "Cost-neutral commutation factors" in words(page)
    assert opened.scheme.job.transfers is None
    page.remedy.click()
    opened.settle()
    assert opened.scheme.job.transfers is not None
    assert not page.remedy.isVisible()
