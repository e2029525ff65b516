"""The Bases page."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu, QTabWidget

from models.analyses.bases.mortality_rates import mortality_rates
from models.qt.document import Document
from models.result import Result
from models.scheme import edits
from models.scheme.basis import BASIS_KINDS, Basis
from models.scheme.basis_types import starting_point
from models.scheme.settings import SettingError
from models.scheme.starter import new_basis
from models.scheme.traits import FormGroup
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.forms.panels import FinancialPanel, MortalityPanel, change_basis, choose_headline
from ui.pages.page import Page
from ui.widgets import button, message_label, row, set_message, tab_of


class BasesPage(Page):
    """Edits the headline basis, so that the strip above always shows the effect."""

    title = "Bases"
    question = "What do we assume?"
    icon = "tune-variant"
    manual = "methods.md#Mortality"
    order = 200

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.chooser = Form(lambda _, name: choose_headline(document, name))
        self.chooser.add("basis", "Basis", ChoiceEditor({}), help="The basis to edit. It becomes the headline basis.")
        about = [key for key in Basis.keys_with(FormGroup.ABOUT) if key != "name"]  # a button renames it
        self.about = Form.of(Basis, about, lambda key, value: change_basis(document, self.basis(), key, value))
        self.refusal = message_label("error")
        actions = (("Add", lambda: None), ("Copy", self.copy), ("Rename…", self.ask_name), ("Delete", self.delete))
        buttons = [button(text, action) for text, action in actions]
        for each in buttons:
            each.setMinimumWidth(50)
        self._delete, kinds = buttons[-1], QMenu(self)
        for kind, name in BASIS_KINDS.items():
            kinds.addAction(name, partial(self.add_kind, kind))
        kinds.addSeparator()
        kinds.addAction("Starter basis", self.add)
        buttons[0].setMenu(kinds)
        self._source = message_label("muted")

        self.mortality, self.financial = MortalityPanel(document, self.basis), FinancialPanel(document, self.basis)
        self.mortality.group_chosen.connect(self.calculate)
        self.tabs = QTabWidget(documentMode=True)
        for panel, name in ((self.mortality, "Mortality"), (self.financial, "Financial")):
            self.tabs.addTab(tab_of(panel), name)
        self.set_form(self.chooser, row(*buttons, spacing=4), self.refusal, self.about, self._source, self.tabs)

    def basis(self) -> Basis:
        return self.document.scheme.job.headline

    def refresh_form(self) -> None:
        bases = self.document.scheme.job.bases
        self.chooser.set_choices("basis", {basis.name: basis.name for basis in bases})
        self.chooser.show_values({"basis": self.basis().name})
        self.about.show_values(self.basis())
        set_message(self._source, self.basis().source)
        self.mortality.refresh()
        self.financial.refresh()
        self._delete.setEnabled(len(bases) > 1)
        set_message(self.refusal, "")

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, group, rest = self.document.scheme, self.mortality.group, super().work()
        return lambda: [mortality_rates(scheme, scheme.job.headline.name, group), *rest()]

    def add(self) -> None:
        self.document.apply("Add a basis", edits.add_basis(self.document.scheme, new_basis(self.document.scheme)))

    def add_kind(self, kind: str) -> None:
        scheme = self.document.scheme
        self.document.apply("Add a basis", edits.add_basis(scheme, starting_point(scheme, kind)))

    def copy(self) -> None:
        basis = self.basis()
        copy = basis.changed(name=f"{basis.name} copy")
        self.document.apply(f"Copy basis {basis.name}", edits.add_basis(self.document.scheme, copy))

    def ask_name(self) -> None:
        name, chosen = QInputDialog.getText(self, "Rename the basis", "New name", text=self.basis().name)
        if chosen:
            self.rename(name)

    def rename(self, name: str) -> None:
        try:
            change_basis(self.document, self.basis(), "name", name)
        except SettingError as error:
            set_message(self.refusal, f"Not renamed. {error.problem}")

    def delete(self) -> None:
        name = self.basis().name
        self.document.apply(f"Delete basis {name}", edits.delete_basis(self.document.scheme, name))
