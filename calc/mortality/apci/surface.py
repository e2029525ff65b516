"""The fitted parameters, and the death rates that they give."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Surface:
    """`alpha` and `beta` go by age, `kappa` by year, and `gamma` by cohort from the earliest born."""

    first_age: int
    last_year: int
    alpha: Floats
    beta: Floats
    kappa: Floats
    gamma: Floats

    @classmethod
    def of(cls, first_age: int, last_year: int, age_count: int, parameters: Floats) -> "Surface":
        """From the four components end to end."""
        year_count = (len(parameters) - 3 * age_count + 1) // 2
        return cls(first_age, last_year, *np.split(parameters, np.cumsum([age_count, age_count, year_count])))

    @property
    def parameters(self) -> Floats:
        return np.concatenate([self.alpha, self.beta, self.kappa, self.gamma])

    @property
    def ages(self) -> Ints:
        return self.first_age + np.arange(len(self.alpha))

    @property
    def years(self) -> Ints:
        return self.last_year + np.arange(1 - len(self.kappa), 1)

    @property
    def cohorts(self) -> Ints:
        return self.last_year - self.first_age + np.arange(1 - len(self.gamma), 1)

    @property
    def log_rates(self) -> Floats:
        """ln m, by age and year."""
        trend = np.outer(self.beta, self.years - self.years.mean())
        return self.alpha[:, None] + trend + self.kappa + self.gamma[cohort_places(len(self.alpha), len(self.kappa))]


def cohort_places(age_count: int, year_count: int) -> Ints:
    """Each cell's place among the cohorts, by age and year."""
    return np.arange(year_count) + np.arange(age_count)[::-1, None]
