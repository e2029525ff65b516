"""A setting that has no effect has a grey label, which says why."""

from models.qt.document import Document
from models.scheme.basis import Basis
from tests.models.analyses.benefits.making import aged, scheme_of
from ui.forms.form import Form
from ui.forms.greying import Greying
from ui.forms.panels import change_basis
from ui.pages.benefits import BenefitsPage


def test_the_spouses_pension_is_grey_until_somebody_is_married(qtbot):
    document = Document(scheme_of([aged(70)], spouse_fraction=0.5))
    form = Form.of(Basis, ("spouse_fraction", "discount"), lambda *_: None)
    qtbot.addWidget(form)
    Greying(document.scheme, document.scheme.job.headline).apply(form)
    name = form.names["spouse_fraction"]
    assert not name.isEnabled() and "because no spouse" in name.toolTip()
    assert form.editors["spouse_fraction"].isEnabled() and form.names["discount"].isEnabled()

    change_basis(document, document.scheme.job.headline, "married", {"M": 0.8})
    Greying(document.scheme, document.scheme.job.headline).apply(form)
    assert name.isEnabled() and "No effect" not in name.toolTip()


def test_a_tranche_and_a_design_are_greyed_as_each_is_chosen(qtbot):
    tranches = [{"name": "GMP", "column": "gmp"}, {"name": "Rest", "increase": {"index": "basis", "cap": 0.05}}]
    benefits = {"tranches": tranches, "designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}]}
    page = BenefitsPage(Document(scheme_of([aged(70, gmp=0)], benefits, increase=0.03)))
    qtbot.addWidget(page)
    page.refresh_form()
    increases = page.tranches.rules["increase"].form.names
    assert "because nobody has any of it" in increases["index"].toolTip()
    assert not page.designs.form.names["accrual_rate"].isEnabled()

    page.tranches.names.setCurrentRow(1)
    assert increases["index"].isEnabled() and "never above it" in increases["cap"].toolTip()
    assert "nobody has it in deferment" in page.tranches.rules["revaluation"].form.names["index"].toolTip()
