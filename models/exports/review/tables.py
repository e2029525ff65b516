"""The sheets of rates for each mortality assumption that a formula reads."""

import math
from functools import cached_property

from calc.dates import calendar_time
from calc.mortality.improvements import Flat, Improvement, Series92
from models.engine.experience.study import group_experience
from models.engine.rating.evidence import study_basis
from models.exports.review.checks import Front
from models.exports.review.mortality import Factors, Rates
from models.exports.review.sheets import Book, Sheet
from models.exports.review.specimens import AGES
from models.scheme.basis import Basis
from models.scheme.job import assumption_of
from models.scheme.members import SEXES
from models.scheme.mortality.assumption import MULTIPLIER, Assumption
from models.scheme.mortality.notation import in_words
from models.scheme.mortality.notation.writing import write_improvement
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme

_APART = {"mortality_before_retirement": "before retirement", "ill_health_mortality": "in ill health"}


class Tables:
    """The sheets of rates, which cover every age and year that a formula can ask for."""

    def __init__(self, book: Book, front: Front, scheme: Scheme) -> None:
        self._book, self._front, self._scheme = book, front, scheme
        self._factors: dict[Improvement, Factors] = {}
        job = scheme.job
        used = [scheme.mortality(b, each.name) for b in (job.headline, study_basis(job)) for each in job.groups_of(b)]
        apart = (getattr(getattr(job.headline.decrements, key), sex) for key in _APART for sex in SEXES)
        used += [mortality_for(each, scheme.library) for each in apart if each]
        self._apart: dict[tuple[str, str], Rates] = {}
        studied = [int(group.cells.age.min()) - 1 for group in group_experience(scheme) if len(group.cells.age)]
        closing = [each.closing_age for each in used]
        youngest = max(0, min(int(min(AGES) - abs(job.headline.spouse_age_gap)) - 1, *studied, *closing))
        self.ages = range(youngest, max(closing) + 1)
        times = [calendar_time(job.scheme.valuation_date) - 1, *([job.study.start.year] if job.study else [])]
        for each in used:
            times += filter(None, (each.base_time, each.frozen_at, each.born_at and each.born_at + youngest))
        self._first_year = math.floor(min(times))

    @cached_property
    def by_group(self) -> dict[str, Rates]:
        """On the headline basis."""
        return self.rates(self._scheme.job.headline)

    def rates(self, basis: Basis) -> dict[str, Rates]:
        names = (group.name for group in self._scheme.job.groups_of(basis))
        return {name: self._rates(basis, name, assumption_of(basis, name)) for name in names}

    def apart(self, key: str, sex: str) -> Rates:
        """For one of the decrements' own mortality assumptions. Its sheet is made when it is first read."""
        if (key, sex) not in self._apart:
            basis, who = self._scheme.job.headline, f"{'men' if sex == 'M' else 'women'} {_APART[key]}"
            self._apart[key, sex] = self._rates(basis, who, getattr(getattr(basis.decrements, key), sex))
        return self._apart[key, sex]

    def _rates(self, basis: Basis, group: str, assumption: Assumption) -> Rates:
        book, mortality = self._book, mortality_for(assumption, self._scheme.library)
        use = "" if basis is self._scheme.job.headline else ", for A/E and the blend"
        label = f'Multiplier: {group}, basis "{basis.name}"{use}'
        multipliers = [self._front.input(label, mortality.multiplier, MULTIPLIER)]
        multipliers += [self._front.input(f"{label}, from age {x:g}", each, MULTIPLIER) for x, each in mortality.bands]
        model = mortality.improvement
        if not isinstance(model, Flat | Series92) and model not in self._factors:
            title = f"Improvements: {write_improvement(assumption.improvement)}"
            self._factors[model] = Factors(book, model, title, self.ages, self._first_year)
        words = in_words(assumption, self._scheme.library)
        sheet = Sheet(book, book.numbered("Rates"), f'Rates: {group}, basis "{basis.name}"', words)
        return Rates(sheet, mortality, multipliers, self._factors.get(model), self.ages[0])
