"""The settings of the P-spline projections."""

from typing import Annotated

from models.errors import suggest
from models.scheme.library import Item, Library, Missing, Population
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings

PENALTIES = {"age-cohort": "Age and cohort", "age-period": "Age and period"}


class TrendRisk(Settings):
    """The job file's [trend_risk]."""

    penalty: Annotated[
        str, Setting("Smooth by", Kind.CHOICE, "Project along years of birth, or calendar years.", choices=PENALTIES)
    ] = "age-cohort"
    population: Annotated[
        str | None,
        Setting("Population", Kind.TEXT, "Imported deaths and exposures to refit to.", blank="England and Wales"),
    ] = None
    last_year: Annotated[
        int | None,
        Setting("Last data year", Kind.WHOLE, "For an imported population.", "", 1900, 2200, blank="The latest"),
    ] = None
    fit_pandemic: Annotated[
        bool, Setting("Fit 2020 to 2022 too", Kind.SWITCH, "For an imported population. Otherwise they have no weight.")
    ] = False
    percentile: Annotated[
        float, Setting("Percentile to save", Kind.NUMBER, "Of 100. A higher one has longer lives.", "", 1, 99)
    ] = 50.0

    def population_in(self, library: Library) -> Population | None:
        if not self.population:
            return None
        if found := library.find(Population, self.population):
            return found
        known = [each.name for each in library.of_kind(Population)]
        problem = (
            f'There is no population named "{self.population}". Import its deaths and exposures in the Library, or'
            f" under [[populations]] in the job file. {suggest(self.population, known) if known else ''}"
        )
        raise Missing(Population, (self.population,), problem.strip(), "trend_risk", "population")

    def imports_used(self, library: Library) -> list[Item]:
        return [found] if (found := self.population_in(library)) else []
