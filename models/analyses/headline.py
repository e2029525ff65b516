"""The few figures that stand above every page: the liability, the funding level and life expectancy at 65."""

from dataclasses import dataclass

from calc.caching import cached
from models import formats
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.valuation.liabilities import funding_level, value
from models.result import Figure
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.library import Library
from models.scheme.members import Members
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Headline:
    figure: Figure
    before: float | None = None

    @property
    def change(self) -> float | None:
        return None if self.before is None or self.figure.value is None else self.figure.value - self.before


def headlines(scheme: Scheme, against: tuple[Scheme, Basis] | None = None) -> dict[str, Headline]:
    """On the headline basis, each beside its value on the comparison basis, or on `against` if there is none."""
    if scheme.job.comparison is not None:
        against = scheme, scheme.job.comparison
    before = {key: figure.value for key, figure in _standing_figures(*against).items()} if against else {}
    return {key: Headline(figure, before.get(key)) for key, figure in _figures(scheme, scheme.job.headline).items()}


def _standing_figures(scheme: Scheme, basis: Basis) -> dict[str, Figure]:
    """They last through edits to the other bases, since they are worked out without those."""
    return _alone(scheme.members, scheme.library, scheme.job.model_copy(update={"bases": (basis,)}))


@cached(2)
def _alone(members: Members, library: Library, job: Job) -> dict[str, Figure]:
    return _figures(Scheme(job, members, library), job.bases[0])


def _figures(scheme: Scheme, basis: Basis) -> dict[str, Figure]:
    liability = value(scheme, basis).liability
    figures = {
        "liability": Figure("Liability", liability, formats.pounds_for(liability)),
        "funding_level": Figure(
            "Funding level",
            funding_level(scheme, liability),
            formats.PERCENT,
            detail="Needs the assets" if scheme.job.scheme.assets is None else "",
        ),
    }
    for sex, group in main_groups(scheme, basis).items():
        years, _ = now_and_later(scheme.mortality(basis, group), scheme.job.scheme.valuation_date)
        label = f"Life expectancy, {'man' if sex == 'M' else 'woman'} of 65"
        figures[sex] = Figure(label, years, formats.TWO_PLACES, "years", f'Group "{group}"')
    return figures
