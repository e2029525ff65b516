"""The Spouses section of the Financial page."""

from models.engine.valuation.proportion_married import estimated_married
from models.errors import InputError
from models.qt.document import Document
from models.scheme.members import FIELDS
from models.scheme.sections.marriage import Marriage
from models.scheme.settings import SettingError
from ui.forms.panels import change_basis
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import button, label, message_label, row, set_message

_COLUMNS = ("column", "link_column")
_MAIN = ("source", *_COLUMNS, "lifestyle_step")


class SpousesPage(Page):
    title = "Bases"
    tab = "Spouses"
    question = "How many members leave a spouse?"
    manual = "actives-and-spouses.md#Proportion married"
    order = 240

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "marriage", Marriage, _MAIN, lists=_COLUMNS)
        rest = [key for key, _ in Marriage.declared() if key not in _MAIN]
        self.assumed = SectionForm(document, "marriage", Marriage, rest)
        self.adopt_button = button("Put the estimate in the basis", self.adopt, primary=True)
        self.refusal, self.in_basis = message_label("error"), label("", "muted", wrap=True)
        adopting = row(self.adopt_button, self.in_basis)
        adopting.setStretch(1, 1)
        self.set_bar(self.form, self.assumed, adopting, self.refusal)

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        names = [str(name) for name in scheme.members.frame.columns if name not in FIELDS]
        for key in _COLUMNS:
            offered = filter(None, [*names, getattr(self.form.values, key)])
            self.form.set_choices(key, {None: Marriage.setting(key).blank, **{name: name for name in offered}})
        self.form.refresh()
        self.assumed.refresh()
        basis = scheme.job.headline
        men, women = (
            "by age" if getattr(basis.married, f"{sex}_by_age") else f"{getattr(basis.married, sex):.1%}"
            for sex in "MF"
        )
        unpaid = "" if basis.spouse_fraction else " Its spouse's pension is nil: set that on the Bases tab."
        self.in_basis.setText(f'The basis "{basis.name}" now has men {men} and women {women}.{unpaid}')
        set_message(self.refusal, "")

    def adopt(self) -> None:
        scheme = self.document.scheme
        try:
            change_basis(self.document, scheme.job.headline, "married", estimated_married(scheme))
        except InputError as error:
            set_message(self.refusal, error.problem if isinstance(error, SettingError) else str(error))
