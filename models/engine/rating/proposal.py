"""The multipliers proposed, the basis that they make, and its adoption."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calc.caching import cached
from calc.rating import blend
from calc.rating.blend import Estimate
from calc.rating.credibility import run_off
from models.engine.rating.evidence import Evidence, evidence, settings_of, study_basis
from models.errors import InputError
from models.scheme import edits
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.mortality.assumption import Assumption, table_of
from models.scheme.mortality.long_term_rate import raised
from models.scheme.placeholders import is_of_mortality
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import HIGHEST, LIMITED, LOWEST, AdoptedOverride
from models.scheme.settings import SettingError

# A basis holds its multipliers to a hundredth of one per cent, so that it can be written down.
PLACES = 4


@dataclass(frozen=True, eq=False)
class Row:
    """One group. `best` is None where there is nothing to go on. `weight` is on experience.

    `calculated` is after prudence and rounding, and None where that gives no usable multiplier.
    """

    evidence: Evidence
    best: Estimate | None
    weight: float
    prudence: float | None
    calculated: float | None

    @property
    def group(self) -> str:
        return self.evidence.group

    @property
    def change_to(self) -> float | None:
        """None where the current multiplier is kept."""
        return self.evidence.override.multiplier if self.evidence.override else self.calculated

    @property
    def proposed(self) -> float:
        return self.change_to or self.evidence.assumption.multiplier


@dataclass(frozen=True, eq=False)
class Proposal:
    """Each basis has the headline's financial assumptions, with the groups, tables and improvements of the study's.

    `studied` has the study's multipliers, `best_estimate` has no prudence, and `basis` is the one proposed.
    `problem` says why they can't be valued or adopted, if they can't.
    """

    rows: tuple[Row, ...]
    studied: Basis
    best_estimate: Basis
    basis: Basis
    problem: str

    def row(self, group: str) -> Row:
        return next(row for row in self.rows if row.group == group)


@cached(2)
def proposal(scheme: Scheme) -> Proposal | None:
    """None without a study."""
    job = scheme.job
    if job.study is None:
        return None
    rows = tuple(map(_row, evidence(scheme)))
    extra = settings_of(job).extra_long_term_rate
    studied = _basis(job, {row.group: row.evidence.assumption for row in rows})
    best = _basis(job, {row.group: _at(row.evidence, _usable(row.best.mean) if row.best else None) for row in rows})
    chosen = {row.group: _at(row.evidence, row.change_to) for row in rows}
    if extra:
        chosen = {group: raised(each, extra, scheme.library) or each for group, each in chosen.items()}
    proposed = _basis(job, chosen)
    try:
        edits.add_basis(scheme, proposed)
    except SettingError as error:
        return Proposal(rows, studied, best, proposed, error.problem)
    return Proposal(rows, studied, best, proposed, "")


def same_mortality(job: Job, one: Basis, other: Basis) -> bool:
    first, second = ({name.casefold(): held for name, held in basis.mortality.items()} for basis in (one, other))
    return job.groups_of(one) == job.groups_of(other) and first == second


def adopt(scheme: Scheme) -> Scheme:
    """The proposal becomes the headline basis. The study stays where it was, so the proposal doesn't move."""
    found = proposal(scheme)
    if found is None or found.problem:
        raise InputError(found.problem if found else "There is no proposal without a study. Start one.")
    adopted, settings = edits.add_basis(scheme, found.basis), settings_of(scheme.job)
    records = [
        AdoptedOverride(
            basis=adopted.job.headline.name,
            group=row.group,
            table=table_of(row.evidence.assumption),
            calculated=row.calculated or row.evidence.assumption.multiplier,
            override=row.evidence.override,
        )
        for row in found.rows
        if row.evidence.override
    ]
    return adopted.changed(blend=settings.changed(adopted=[*settings.adopted, *records]))


def _row(found: Evidence) -> Row:
    best, weight = found.best_estimate()
    if best is None:
        return Row(found, None, weight, None, None)
    prudence = blend.prudence(best, found.settings.margin, found.settings.percentile)
    return Row(found, best, weight, prudence, _usable(blend.rounded(best.mean - prudence, found.settings.round_to)))


def _usable(multiplier: float) -> float | None:
    return multiplier if LOWEST <= multiplier <= HIGHEST else None


def _at(found: Evidence, multiplier: float | None) -> Assumption:
    current, settings = found.assumption, found.settings
    if multiplier is None:
        return current
    if settings.method != LIMITED:
        return current.changed(multiplier=round(multiplier, PLACES), bands={})
    ages = np.arange(max([settings.run_off_to, *map(int, current.bands.places)]) + 1)
    scaled = found.studied.mortality.scaled(multiplier / current.multiplier).multipliers(ages)
    by_age = run_off(scaled, ages, settings.run_off_from, settings.run_off_to).clip(LOWEST, HIGHEST).round(PLACES)
    steps = np.flatnonzero(np.diff(by_age)) + 1
    return current.changed(multiplier=float(by_age[0]), bands={int(age): float(by_age[age]) for age in steps})


def _basis(job: Job, mortality: Mapping[str, Assumption]) -> Basis:
    day, studied = job.scheme.valuation_date, study_basis(job)
    basis = job.headline.changed(
        name=edits.unused_name(f"{day.year} proposal", (basis.name for basis in job.bases)),
        date=max(day, job.headline.date),
        role=None,
        groups=studied.groups,
        mortality=mortality,
    )
    of_mortality = filter(is_of_mortality, studied.changed(mortality=mortality).placeholders_left)
    return basis.with_placeholders(
        [*of_mortality, *(key for key in basis.placeholders_left if not is_of_mortality(key))]
    )
