"""Deaths and exposures of a population, from the Human Mortality Database, the ONS or a plain list."""

from models.files.populations.reading import population_areas, read_population

__all__ = ["population_areas", "read_population"]
