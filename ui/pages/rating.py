"""The Rating and Rating model tabs of the Postcodes page."""

from collections.abc import Callable, Sequence

from models.analyses.postcodes.postcode_rating import NO_DECILES, has_deciles
from models.analyses.postcodes.rating_effects import rating_effects
from models.qt.document import Document
from models.result import Result
from models.scheme.mortality.rates import every_table, find_table
from models.scheme.mortality.rating_model import RatingModel
from models.scheme.sections.rating import BUILT_IN, Rating
from models.scheme.table_names import sex_of_table
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, label, row

_TABLES = {"men_table": "F", "women_table": "M"}
_ASSUMED = ("size_strength", "ill_health_strength", "ill_health_share", "level")


class RatingPage(Page):
    title, tab, order = "Postcodes", "Rating", 540
    question = "What multiplier do the postcodes suggest?"
    manual = "postcodes.md#The rating"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "rating", Rating, list(_TABLES), lists=list(_TABLES))
        self.set_bar(row(label("Also rate against", "heading"), self.form, STRETCH, spacing=12))
        self.offer_remedy(
            "Import a postcode directory",
            lambda: self.page_wanted.emit(self.title, "Matching"),
            lambda held: not has_deciles(held),
        )

    def refresh_form(self) -> None:
        library = self.document.scheme.library
        for key, other_sex in _TABLES.items():
            names = {table.name: table.name for table in every_table(library) if sex_of_table(table.name) != other_sex}
            if chosen := getattr(self.form.values, key):
                names.pop(find_table(chosen, library).name, None)
                names = {chosen: chosen, **names}
            self.form.set_choices(key, {None: Rating.setting(key).blank, **names})
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, results = self.document.scheme, super().work()
        return lambda: results() if has_deciles(scheme) else [Result("Postcode rating", notes=(NO_DECILES,))]


class RatingModelPage(Page):
    title, tab, order = "Postcodes", "Rating model", 550
    question = "What does the rating rest on?"
    manual = "postcodes.md#The built-in model"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.choice = SectionForm(document, "rating", Rating, ["model"], lists=["model"])
        self.form = SectionForm(document, "rating", Rating, _ASSUMED)
        about = (
            "The built-in model rests on public population data, not pooled scheme data. The two effects are shares"
            " of the gaps between S1 tables, damped because a postcode already carries part of each."
        )
        self.set_bar(row(self.choice, STRETCH), label("Our assumptions", "heading"), self.form, about=about)

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        settings = scheme.job.rating or Rating()
        saved = settings.saved_model(scheme.library)
        names = {settings.model if m is saved else m.name: m.name for m in scheme.library.of_kind(RatingModel)}
        self.choice.set_choices("model", {None: BUILT_IN, **names})
        self.choice.refresh()
        self.form.refresh()
        self.form.setEnabled(saved is None)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [rating_effects(scheme)]
