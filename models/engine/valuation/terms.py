"""The mortality, growth and increases on which each part of the members is valued."""

from dataclasses import dataclass, replace
from functools import cached_property

from calc.caching import cached
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.valuation.indices import Index
from calc.valuation.lives import Service, Terms
from calc.valuation.marriage import Marriage
from calc.valuation.timing import TIMINGS
from models.engine.members.marrying import marriage_of
from models.engine.valuation.parts import Part
from models.engine.valuation.rises import Rises, rises_of
from models.scheme.basis import Basis
from models.scheme.benefits import Design, Tranche
from models.scheme.decrements import BySex, Decrements, at_every_age
from models.scheme.economy import discount_of, path_of
from models.scheme.members import ACTIVE, PENSIONER, SEXES
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme


@dataclass(frozen=True, eq=False)
class TermsOfBasis:
    scheme: Scheme
    basis: Basis
    rises: tuple[Rises, ...] = ()

    def of(self, part: Part) -> Terms:
        basis, spouses = self.basis, part.group.spouse if part.has_spouses else None
        growth, increase = self._paths(part)
        terms = Terms(
            self._mortality[part.group.name.casefold()],
            self._mortality[spouses.casefold()] if spouses else None,
            self._time,
            growth,
            increase,
            TIMINGS[basis.timing],
            None if part.status >= PENSIONER else self._by_sex(basis.decrements.mortality_before_retirement, part),
            marriage=self._marriage,
        )
        return self._in_service(part, terms) if part.status == ACTIVE and not basis.actives_leave else terms

    @cached_property
    def _mortality(self) -> dict[str, Mortality]:
        return {
            name.casefold(): mortality_for(held, self.scheme.library) for name, held in self.basis.mortality.items()
        }

    @cached_property
    def _marriage(self) -> Marriage:
        return marriage_of(self.basis)

    @cached_property
    def _time(self) -> float:
        return calendar_time(self.scheme.job.scheme.valuation_date)

    @cached_property
    def _rises(self) -> dict[Tranche, Rises]:
        return {each.tranche: each for each in self.rises or rises_of(self.scheme.job, self.basis)}

    def _paths(self, part: Part) -> tuple[Index | float, Index]:
        """Out of service: until retirement, and after it. A fund grows alike in service and out of it."""
        if part.is_fund and part.design:
            return in_service_growth(part.design, self.basis), Index.of(self.basis.increase)
        rises = self._rises[part.tranche]
        if part.is_level:
            return 0.0 if part.status >= PENSIONER else rises.growth, Index.of(0.0)
        if part.is_step_up:
            return 0.0, rises.increase
        return (0.0, rises.in_payment[1]) if part.status >= PENSIONER else (rises.growth, rises.increase)

    def _by_sex(self, by_sex: BySex, part: Part) -> Mortality | None:
        assumption = None if part.sex is None else getattr(by_sex, SEXES[part.sex])
        return assumption and mortality_for(assumption, self.scheme.library)

    def _in_service(self, part: Part, terms: Terms) -> Terms:
        basis, design = self.basis, part.design
        follows_pay = design is None or not (part.is_fund or design.design == "career-average")
        growth = Index.of(basis.salary_growth) if follows_pay or not design else in_service_growth(design, basis)
        # A money-purchase annuity factor is for retirement age, so those who retire ill are taken to leave.
        ill_leave = bool(part.is_fund and design and design.design == "money-purchase")
        if (tables := _tables(basis.decrements, follows_pay, ill_leave)) is None:
            return replace(terms, growth=growth)
        service = replace(
            tables,
            leaver_growth=terms.growth if part.is_fund else self._rises[part.tranche].for_leavers,
            ill_health_mortality=self._by_sex(basis.decrements.ill_health_mortality, part),
            ill_health_as_cash=part.is_fund,
        )
        return replace(terms, growth=growth, service=service)


@cached(32)
def _tables(decrements: Decrements, follows_pay: bool, ill_leave: bool) -> Service | None:
    if not decrements.has_tables:
        return None
    leaving, ill = at_every_age(decrements.withdrawal), at_every_age(decrements.ill_health)
    return Service(
        0.0,
        tuple((leaving + ill * ill_leave).tolist()),
        tuple((ill * (not ill_leave)).tolist()),
        tuple(at_every_age(decrements.death_in_service).tolist()) if decrements.death_in_service else (),
        tuple((at_every_age(decrements.salary_scale) * follows_pay).tolist()),
    )


def in_service_growth(design: Design, basis: Basis) -> Index:
    """By default a money-purchase fund earns the discount rate, and the others are revalued as deferred pensions."""
    earned = discount_of(basis) if basis.pre_retirement_discount is None else basis.pre_retirement_discount
    return path_of(design.growth, basis, earned if design.design == "money-purchase" else basis.revaluation)
