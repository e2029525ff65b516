"""Everything about a scheme but its members, laid out as the job file is."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from calc.caching import cached
from models.errors import suggest
from models.scheme.basis import Basis
from models.scheme.benefits import PLAIN, Benefits
from models.scheme.groups import Group
from models.scheme.mortality.assumption import Assumption
from models.scheme.role_names import Role
from models.scheme.roles import Roles, is_for_funding, roles_of
from models.scheme.schedule import NamedCurve
from models.scheme.sections.assets import AssetClass, total_of
from models.scheme.sections.blend import Blend
from models.scheme.sections.calculator import Calculator
from models.scheme.sections.contributions import ContributionSchedule
from models.scheme.sections.curves import CurveImport, curves_in, holding_curves, with_curves_found
from models.scheme.sections.expectancy import Bridge, Progression, Solver
from models.scheme.sections.fits import Models
from models.scheme.sections.funding_code import FastTrack, FundingCode, March2023
from models.scheme.sections.imports import GridImport, PopulationImport, RatingModelImport, TableImport
from models.scheme.sections.marriage import Marriage
from models.scheme.sections.mortality_gain import MortalityGain
from models.scheme.sections.postcodes import Postcodes
from models.scheme.sections.rating import Rating
from models.scheme.sections.reading import Reading
from models.scheme.sections.recovery import Recovery
from models.scheme.sections.report import Report
from models.scheme.sections.risk import Risk
from models.scheme.sections.roll_forward import RollPoint
from models.scheme.sections.scenarios import Scenarios
from models.scheme.sections.sensitivities import Sensitivities
from models.scheme.sections.settled import Settlement
from models.scheme.sections.signing import Signed
from models.scheme.sections.solvency import Solvency
from models.scheme.sections.sources import Correction, FurtherFile, Headings, Previous
from models.scheme.sections.statutory import Statutory
from models.scheme.sections.study import Study
from models.scheme.sections.surplus import Surplus
from models.scheme.sections.transfers import Transfers
from models.scheme.sections.trend_risk import TrendRisk
from models.scheme.sections.trends import Trends
from models.scheme.sections.what_if import WhatIf
from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import FrozenDict, SettingError, Settings


class Details(Settings):
    """The job file's [scheme]."""

    name: Annotated[str, Setting("Scheme name", Kind.TEXT)]
    valuation_date: Annotated[date, Setting("Valuation date", Kind.DATE, "The date at which members are valued.")]
    members: Annotated[str | None, Setting("Member file", Kind.TEXT, "Relative to the job file.")] = None
    asset_classes: tuple[AssetClass, ...] = ()
    assets: Annotated[
        float | None,
        Setting("Assets", Kind.POUNDS, "Their value at the valuation date, for a funding level.", low=0, high=1e13),
        Field(validate_default=True),
    ] = None
    basis: Annotated[str | None, basis_setting("Headline basis", "By default the last.")] = None
    comparison: Annotated[
        str | None, basis_setting("Comparison basis", "By default last time's, or else the one listed before.")
    ] = None
    exclude_repeats: Annotated[
        bool, Setting("Exclude repeated rows", Kind.SWITCH, "Those that say just the same as an earlier row.")
    ] = False
    guessed_date: Annotated[
        date | None, Setting("Guessed date", Kind.DATE, "While the valuation date is this, it is listed as a guess.")
    ] = None
    columns: Headings = FrozenDict()
    reading: Reading = Reading()

    def changed(self, **changes: Any) -> Self:
        """Assets that are the total of their classes follow those."""
        if "asset_classes" in changes and self.asset_classes and self.assets == total_of(self.asset_classes):
            changes = {"assets": None} | changes
        return super().changed(**changes)

    @field_validator("assets")
    @classmethod
    def _total_unless_given(cls, assets: float | None, info: ValidationInfo) -> float | None:
        classes = info.data.get("asset_classes", ())
        if assets is not None or not any(each.amount for each in classes):
            return assets
        if total_of(classes) < 0:
            raise SettingError("The classes of asset come to less than nothing. Correct an amount.")
        return cls.setting("assets").read(total_of(classes))


class Job(Settings):
    """Names of groups and bases are matched without regard to letter case."""

    scheme: Details
    sources: tuple[FurtherFile, ...] = ()
    previous: Previous | None = None
    corrections: tuple[Correction, ...] = ()
    settled: tuple[Settlement, ...] = ()
    study: Study | None = None
    groups: tuple[Group, ...] = ()
    curves: tuple[CurveImport, ...] = ()
    bases: tuple[Basis, ...]
    benefits: Benefits | None = None
    statutory: Statutory | None = None
    tables: tuple[TableImport, ...] = ()
    improvement_tables: tuple[GridImport, ...] = ()
    populations: tuple[PopulationImport, ...] = ()
    rating_models: tuple[RatingModelImport, ...] = ()
    progression: Progression | None = None
    bridge: Bridge | None = None
    solver: Solver | None = None
    calculator: Calculator | None = None
    models: Models | None = None
    postcodes: Postcodes | None = None
    rating: Rating | None = None
    blend: Blend | None = None
    marriage: Marriage | None = None
    recovery: Recovery | None = None
    transfers: Transfers | None = None
    contributions: ContributionSchedule | None = None
    solvency: Solvency | None = None
    funding_code: FundingCode | None = None
    march_2023: March2023 | None = None
    fast_track: FastTrack | None = None
    sensitivities: Sensitivities | None = None
    what_if: WhatIf | None = None
    mortality_gain: MortalityGain | None = None
    surplus: Surplus | None = None
    roll_forward: tuple[RollPoint, ...] = ()
    risk: Risk | None = None
    trend_risk: TrendRisk | None = None
    trends: Trends | None = None
    scenarios: Scenarios | None = None
    report: Report | None = None
    signed: Signed | None = None

    def basis(self, name: str | None) -> Basis:
        """The basis of that name, or the headline one."""
        name = name or self.scheme.basis
        return self.bases[-1 if name is None else place_of(name, self.bases)]

    @property
    def headline(self) -> Basis:
        return self.basis(None)

    @property
    def comparison(self) -> Basis | None:
        """The basis that changes are measured against, if there is another."""
        headline = self.headline
        if self.scheme.comparison and (named := self.basis(self.scheme.comparison)) is not headline:
            return named
        roles = self.roles
        if roles.by_name[headline.name] == Role.TECHNICAL_PROVISIONS and (last := roles.holders.get(Role.LAST_TIME)):
            return self.basis(last.name)
        place = place_of(headline.name, self.bases)
        return None if len(self.bases) == 1 else self.bases[place - 1 if place else 1]

    @property
    def roles(self) -> Roles:
        last = self.previous.date if self.previous else None
        named = self.basis(self.transfers.basis) if self.transfers and self.transfers.basis else None
        return roles_of(self.bases, self.headline, self.scheme.valuation_date, last, named)

    def role_of(self, basis: Basis) -> Role:
        return self.roles.by_name[basis.name]

    def basis_for(self, role: Role) -> Basis | None:
        found = self.roles.holders.get(role)
        return found and self.basis(found.name)

    @property
    def current_bases(self) -> list[Basis]:
        """Those on which today's members are worth showing, in the order of their roles. History is left out."""
        chosen = (self.headline, self.comparison)
        current = (each for each in self.bases if self.role_of(each) != Role.HISTORY or each in chosen)
        return sorted(current, key=lambda basis: list(Role).index(self.role_of(basis)))

    @property
    def oldest_first(self) -> list[Basis]:
        """Bases dated on or after the valuation date count as one date. On any one date the headline is last."""
        on, headline = self.scheme.valuation_date, self.headline
        return sorted(self.bases, key=lambda basis: (min(basis.date, on), basis is headline))

    @property
    def time_line(self) -> list[Basis]:
        """The funding bases, oldest first. With none, the headline stands alone."""
        funding = (each for each in self.oldest_first if is_for_funding(each) and self.role_of(each) != Role.TRANSFER)
        return list(funding) or [self.headline]

    def groups_of(self, basis: Basis) -> tuple[Group, ...]:
        return basis.groups or self.groups

    def benefits_of(self, basis: Basis) -> Benefits:
        return basis.benefits or self.benefits or PLAIN

    def bases_named(self) -> Iterator[tuple[str, str, str | None]]:
        """Each section and key that may name a basis, with the name that it has."""
        for section, held in self:
            if isinstance(held, Settings):
                yield from ((section, key, getattr(held, key)) for key, each in held.declared() if each.names_basis)

    def groups_named(self) -> Iterator[tuple[str, str, str]]:
        """Each section and key that names a group, with the name."""
        for section, held in self:
            for key in held.group_keys if isinstance(held, Settings) else ():
                names = getattr(held, key) or ()
                yield from ((section, key, name) for name in ([names] if isinstance(names, str) else names))

    @property
    def used_curves(self) -> list[NamedCurve]:
        return curves_in((*self.bases, self.march_2023) if self.march_2023 else self.bases)

    def without_used_curves(self) -> Self:
        """The bases hold those themselves. What stays under [[curves]] is unread, unused or the roll-forward's."""
        rolled = [name for point in self.roll_forward for name in point.curve_names.values()]
        used = [curve for curve in self.used_curves if not any(map(curve.is_called, rolled))]
        return self.changed(curves=[entry for entry in self.curves if entry.curve not in used]) if self.curves else self

    @field_validator("bases")
    @classmethod
    def _complete_bases(cls, bases: tuple[Basis, ...], info: ValidationInfo) -> tuple[Basis, ...]:
        if "scheme" not in info.data or "curves" not in info.data:
            return bases  # they have been refused
        day = info.data["scheme"].valuation_date
        return tuple(basis.seen_from(day) for basis in with_curves_found(bases, info.data["curves"]))

    @field_validator("march_2023")
    @classmethod
    def _find_curves(cls, rates: March2023 | None, info: ValidationInfo) -> March2023 | None:
        if rates is None or "bases" not in info.data or "curves" not in info.data:
            return rates
        declared = (entry.curve for entry in info.data["curves"])
        return holding_curves(rates, [*declared, *curves_in((*info.data["bases"], rates))])

    @model_validator(mode="after")
    def _files_agree(self) -> Self:
        if self.previous and self.previous.date >= self.scheme.valuation_date:
            raise SettingError("The last valuation must come before this one. Change a date.", "previous", "date")
        for place, correction in enumerate(self.corrections):
            if (correction.source or 0) > len(self.sources):
                raise SettingError("There are not that many [[sources]]. Correct it.", "corrections", place, "source")
        return self

    @model_validator(mode="after")
    def _payments_follow_valuation(self) -> Self:
        for section in (self.recovery, self.contributions):
            if section:
                section.check_dates(self.scheme.valuation_date)
        return self

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if not self.bases:
            raise SettingError("There must be at least one basis. Add one.", "bases")
        _check_distinct(self.bases, "bases")
        _check_distinct(self.curves, "curves")
        _check_groups(self.groups)
        names = [basis.name for basis in self.bases]
        for section, key, name in self.bases_named():
            _check_known(name, names, "basis", section, key)
        for place, basis in enumerate(self.bases):
            _check_groups(basis.groups, "bases", place)
            _check_mortality(basis, self.groups_of(basis), "bases", place, "mortality")
        groups = [group.name for basis in self.bases for group in self.groups_of(basis)]
        for section, key, name in self.groups_named():
            _check_known(name, groups, "group", section, key)
        return self


def same_name(one: str | None, other: str | None) -> bool:
    return one is not None and other is not None and one.casefold() == other.casefold()


def place_of(name: str, named: Sequence[Basis | Group | CurveImport]) -> int:
    wanted = name.casefold()
    return next(place for place, item in enumerate(named) if item.name.casefold() == wanted)


def assumption_of(basis: Basis, group: str) -> Assumption:
    return next(assumption for name, assumption in basis.mortality.items() if same_name(name, group))


def _check_distinct(named: Sequence[Basis | Group | CurveImport], *path: str | int) -> None:
    names = [item.name.casefold() for item in named]
    for place, item in enumerate(named):
        if names.index(names[place]) != place:
            raise SettingError(f'The name "{item.name}" is already in use. Choose another.', *path, place, "name")


def _check_known(name: str | None, known: Iterable[str], kind: str, *path: str | int) -> None:
    if name is not None and not any(same_name(name, other) for other in known):
        raise SettingError(f'There is no {kind} named "{name}". {suggest(name, known)}', *path)


@cached(64)
def _check_groups(groups: tuple[Group, ...], *path: str | int) -> None:
    _check_distinct(groups, *path, "groups")
    for place, group in enumerate(groups):
        _check_known(group.spouse, [other.name for other in groups], "group", *path, "groups", place, "spouse")


@cached(64)
def _check_mortality(basis: Basis, groups: tuple[Group, ...], *path: str | int) -> None:
    if not groups:
        raise SettingError("There must be at least one group of members. Add one.", "groups")
    for name in basis.mortality:
        _check_known(name, [group.name for group in groups], "group", *path, name)
    for group in groups:
        given = sum(same_name(group.name, name) for name in basis.mortality)
        if given != 1:
            problem = "has no mortality assumption. Add one" if given == 0 else "is given twice. Remove one"
            raise SettingError(f'The group "{group.name}" {problem}.', *path)
