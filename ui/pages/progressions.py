"""The sections that follow life expectancy through time, and from one basis to another."""

from collections.abc import Callable, Sequence

from models.analyses.expectancy.bridge import bridge
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.expectancy import Bridge, Progression
from ui.forms.group_section import GroupSectionForm
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, row


class _SectionPage(Page):
    """One form, and a few words about it."""

    def show_section(self, form: SectionForm, about: str) -> None:
        self.form = form
        self.set_bar(row(form, STRETCH), about=about)

    def refresh_form(self) -> None:
        self.form.refresh()


class ByValuationPage(_SectionPage):
    title, tab, order = "Life expectancy", "By valuation", 310
    question = "How has it moved, valuation by valuation?"
    manual = "life-expectancy.md#Life expectancy"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = SectionForm(document, "progression", Progression, ("age",))
        self.show_section(form, "Each basis is dated on the Financial page.")


class ByYearPage(_SectionPage):
    title, tab, order = "Life expectancy", "By year", 320
    question = "How does it move, year by year?"
    manual = "life-expectancy.md#Life expectancy"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = GroupSectionForm(document, "progression", Progression)
        self.show_section(form, "The gap between cohort and period is the value of future improvements.")


class AgainstPopulationPage(_SectionPage):
    title, tab, order = "Life expectancy", "Population", 330
    question = "Do members outlive the population?"
    manual = "life-expectancy.md#Life expectancy"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = GroupSectionForm(document, "progression", Progression, ("age", "basis", "group"))
        self.show_section(form, "Each group is compared with the sex of most of its members.")


class BridgePage(_SectionPage):
    title, tab, order = "Life expectancy", "Bridge", 340
    question = "Why did it change, and at what cost?"
    manual = "life-expectancy.md#The bridge"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        about = (
            "Each step keeps the changes before it, so they add up exactly. In another order their sizes would differ."
        )
        self.show_section(SectionForm(document, "bridge", Bridge), about)
        self.offer_remedy(
            "Add a second basis",
            lambda: self.page_wanted.emit("Mortality", ""),
            lambda scheme: len(scheme.job.bases) < 2,
        )

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [bridge(scheme)]
