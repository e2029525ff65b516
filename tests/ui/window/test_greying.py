"""A setting that has no effect has a grey label, which says why."""

from models.qt.document import Document
from tests.models.analyses.benefits.making import aged, scheme_of
from ui.forms.panels import FinancialPanel, change_basis


def test_the_spouses_pension_is_grey_until_somebody_is_married(qtbot):
    document = Document(scheme_of([aged(70)], spouse_fraction=0.5))
    panel = FinancialPanel(document, lambda: document.scheme.job.headline)
    qtbot.addWidget(panel)
    panel.refresh()
    name = panel.spouses.names["spouse_fraction"]
    assert not name.isEnabled() and "because no spouse" in name.toolTip()
    assert panel.spouses.editors["spouse_fraction"].isEnabled() and panel.married.names["M"].isEnabled()

    change_basis(document, document.scheme.job.headline, "married", {"M": 0.8})
    panel.refresh()
    assert name.isEnabled() and "No effect" not in name.toolTip()
