"""The Experience page's tabs for splits, the fit by age, and the ranking of tables."""

from models.analyses.study.experience_split import split_choices
from models.qt.document import Document
from ui.pages.experience import StudyPage


class SplitsPage(StudyPage):
    title = "Experience"
    tab = "Splits"
    question = "Where did deaths differ from those expected?"
    manual = "experience.md#Splits"
    order = 410

    def __init__(self, document: Document) -> None:
        super().__init__(document, ("split_by", "then_by", "basis"))

    def refresh_form(self) -> None:
        if study := self.document.scheme.job.study:
            choices = split_choices(self.document.scheme.members)
            choices |= {name: name for name in (study.split_by, study.then_by) if name and name not in choices}
            self.form.set_choices("split_by", choices)
            self.form.set_choices("then_by", {None: "Nothing else", **choices})
        super().refresh_form()


class FitPage(StudyPage):
    title = "Experience"
    tab = "Fit"
    question = "Does the basis have the right shape, age by age?"
    manual = "experience.md#Fit"
    order = 420
    chart_first = False

    def __init__(self, document: Document) -> None:
        super().__init__(document, ("basis",))


class TablesPage(StudyPage):
    title = "Experience"
    tab = "Tables"
    question = "Which table has the shape of the scheme's own deaths?"
    manual = "experience.md#Tables"
    order = 430
    chart_first = False

    def __init__(self, document: Document) -> None:
        super().__init__(document, ("basis", "adjustment"))
        self.form.fold.heading.setChecked(True)
