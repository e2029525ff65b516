"""What experience and postcodes say about each group's multiplier, on its table in the study's basis."""

from dataclasses import dataclass

import numpy as np

from calc.rating import blend, credibility
from calc.rating.blend import Estimate, SkewedEstimate
from models.engine.experience.study import GroupExperience, group_experience
from models.engine.rating.postcode_rating import postcode_ratings
from models.scheme.basis import Basis
from models.scheme.job import Job, assumption_of
from models.scheme.mortality.assumption import Assumption, table_of
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED, Blend, Override


@dataclass(frozen=True, eq=False)
class Evidence:
    """`postcode` is the rating, which is `typed` if it came from elsewhere."""

    settings: Blend
    assumption: Assumption
    studied: GroupExperience
    lives: int
    postcode: float | None
    typed: bool
    override: Override | None

    @property
    def group(self) -> str:
        return self.studied.name

    @property
    def deaths(self) -> int:
        return round(self.studied.comparison.deaths)

    @property
    def dispersion(self) -> float:
        return credibility.dispersion(self.studied.comparison)

    @property
    def needed(self) -> float:
        """The deaths for full credibility."""
        return credibility.deaths_needed(self.settings.tolerance, self.settings.confidence, self.dispersion)

    @property
    def credibility(self) -> float:
        return credibility.credibility(self.deaths, self.needed)

    @property
    def factor(self) -> float | None:
        """Limited fluctuation's, on the current assumption."""
        ratio = self.studied.comparison.by_amounts
        return credibility.adjustment(self.credibility, ratio) if self.deaths and ratio is not None else None

    @property
    def has_enough_deaths(self) -> bool:
        return self.deaths >= blend.FEWEST_DEATHS and self.studied.multiplier is not None

    @property
    def prior(self) -> Estimate | None:
        """The postcode rating or, where there is none and experience counts, the current multiplier held loosely."""
        if self.postcode is not None:
            return blend.from_postcodes(self.postcode, self.deaths, self.lives)
        return self._current if self.has_enough_deaths else None

    @property
    def in_conflict(self) -> bool:
        """Whether experience and the postcode rating are too far apart for chance."""
        if self.postcode is None or not self.has_enough_deaths:
            return False
        return blend.in_conflict(self._own("amounts"), blend.from_postcodes(self.postcode, self.deaths))

    def experience(self, counted: str) -> Estimate | None:
        if self.studied.multiplier is None:
            return None
        if self.postcode is None:
            return self._own(counted)
        equivalent = self.deaths / (self.dispersion if counted == "amounts" else 1)
        return blend.from_experience(self.studied.multiplier, equivalent)

    def blended(self, counted: str) -> tuple[Estimate | None, float]:
        if self.postcode is None:
            return self.unrated(counted)
        return blend.combine(self.experience(counted), self.prior, self.deaths)

    def unrated(self, counted: str) -> tuple[Estimate | None, float]:
        """The blend without a postcode rating."""
        return blend.pool(self._own(counted), self._current) if self.has_enough_deaths else (None, 0.0)

    @property
    def _current(self) -> SkewedEstimate:
        return SkewedEstimate.of(self.assumption.multiplier, blend.CURRENT_AS_DEATHS)

    def _own(self, counted: str) -> SkewedEstimate:
        assert self.studied.multiplier is not None
        deaths = credibility.deaths_by_amounts(self.studied.comparison) if counted == "amounts" else self.deaths
        return SkewedEstimate.of(self.studied.multiplier, deaths)

    def best_estimate(self) -> tuple[Estimate | None, float]:
        """By the chosen method, with the weight on experience."""
        if self.settings.method != LIMITED:
            return self.blended(self.settings.deaths)
        if self.factor is None:
            return None, 0.0
        deviation = credibility.deviation(self.credibility, self.dispersion, self.deaths)
        return Estimate(self.assumption.multiplier * self.factor, deviation), self.credibility


def settings_of(job: Job) -> Blend:
    return job.blend or Blend()


def study_basis(job: Job) -> Basis:
    return job.basis(job.study.basis if job.study else None)


def evidence(scheme: Scheme) -> list[Evidence]:
    """The scheme must have a study."""
    settings, basis, studied = settings_of(scheme.job), study_basis(scheme.job), group_experience(scheme)
    rated = {name: rating.multiplier for name, rating in postcode_ratings(scheme).items()}
    counts = np.bincount(scheme.group_places(basis), minlength=len(studied)).tolist()
    found = []
    for group, lives in zip(studied, counts, strict=True):
        assumption = assumption_of(basis, group.name)
        typed, override = settings.typed_for(group.name, table_of(assumption))
        found.append(
            Evidence(settings, assumption, group, lives, typed or rated.get(group.name), bool(typed), override)
        )
    return found


def chosen_group(scheme: Scheme) -> str:
    """The group that is charted and edited."""
    wanted = (settings_of(scheme.job).group or "").casefold()
    return max(group_experience(scheme), key=lambda each: (each.name.casefold() == wanted, each.comparison.deaths)).name
