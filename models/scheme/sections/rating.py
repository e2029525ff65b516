"""The settings of the rating model."""

from typing import Annotated

from models.errors import suggest
from models.scheme.library import Item, Library
from models.scheme.mortality.rates import find_table
from models.scheme.mortality.rating_model import RatingModel
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError, Settings

BUILT_IN = "Built in"


def _assumed(label: str, help: str, low: float, high: float) -> Setting:
    return Setting(label, Kind.PERCENT, f"{help} Our assumption, for the built-in model only.", low=low, high=high)


def _table(whose: str) -> Setting:
    return Setting(f"Table for {whose}", Kind.TEXT, f"One more table to rate {whose} against.", blank="No other table")


class Rating(Settings):
    """The job file's [rating]."""

    model: Annotated[
        str | None, Setting("Rating model", Kind.TEXT, "The name of a saved rating model.", blank=BUILT_IN)
    ] = None
    size_strength: Annotated[
        float, _assumed("Pension size effect", "The share kept of the gap from S1 heavy to S1 light.", 0, 2)
    ] = 0.4
    ill_health_strength: Annotated[
        float, _assumed("Ill-health effect", "The share kept of the gap from S1 ill health to normal health.", 0, 2)
    ] = 0.6
    ill_health_share: Annotated[
        float, _assumed("Usual share in ill health", "With this share, pensioners average the population.", 0, 0.5)
    ] = 0.1
    level: Annotated[
        float, _assumed("Level against England", "Members' mortality over that of others in the same decile.", 0.25, 4)
    ] = 1.0
    men_table: Annotated[str | None, _table("men")] = None
    women_table: Annotated[str | None, _table("women")] = None

    def saved_model(self, library: Library) -> RatingModel | None:
        if self.model is None:
            return None
        if found := library.find(RatingModel, self.model):
            return found
        known = [model.name for model in library.of_kind(RatingModel)]
        problem = f'There is no rating model named "{self.model}". Name its file under [[rating_models]], or leave'
        problem += f" this out to use the built-in one. {suggest(self.model, known) if known else ''}"
        raise SettingError(problem.strip(), "rating", "model")

    def imports_used(self, library: Library) -> list[Item]:
        """Raises a SettingError if anything that it names can't be found."""
        found: list[object] = [self.saved_model(library)]
        for key, name in (("men_table", self.men_table), ("women_table", self.women_table)):
            try:
                found.append(name and find_table(name, library))
            except SettingError as error:
                raise SettingError(error.problem, "rating", key) from None
        return [item for item in found if isinstance(item, Item)]
