"""A basis: one dated set of financial and mortality assumptions."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from models.errors import suggest
from models.scheme.benefits import WHOLE_PENSION, Benefits
from models.scheme.decrements import Decrements
from models.scheme.groups import Group
from models.scheme.mortality.notation import AssumptionOrText
from models.scheme.placeholders import is_of_mortality, mortality_keys, untouched
from models.scheme.role_names import ROLES
from models.scheme.schedule import NamedCurve, Schedule
from models.scheme.setting import Kind, Setting, schedule_setting
from models.scheme.settings import FrozenDict, SettingError, Settings
from models.scheme.spouses import MARRIED_AT, Married
from models.scheme.traits import (
    UNDER_COMPENSATION,
    BasisOverride,
    Compensation,
    FormGroup,
    MovesWith,
    Nature,
    Override,
    Statement,
)

TIMING_LABELS = {
    "monthly-advance": "Monthly in advance",
    "monthly-arrears": "Monthly in arrears",
    "annual-advance": "Yearly in advance",
    "annual-arrears": "Yearly in arrears",
    "continuous": "Continuously",
}
BASIS_KINDS = {
    "funding": "Funding",
    "low-dependency": "Low dependency",
    "solvency": "Solvency",
    "accounting": "Accounting",
    "ppf": "PPF section 179",
    "transfer": "Transfer values",
}


def yearly_rate(label: str, help: str, blank: str = "Not given", *, advanced: bool = False) -> Setting:
    return Setting(label, Kind.PERCENT, help, "a year", low=-0.1, high=0.3, blank=blank, advanced=advanced)


def _curve(label: str, help: str) -> Setting:
    term, rate = Setting("Term", Kind.NUMBER, low=0, high=150), yearly_rate("Spot rate", "")
    help = f"Spot rates by term in years, or the name of an imported curve. {help}"
    return replace(schedule_setting(label, help, term, rate, blank="None"), names_curve=True)


Curve = Schedule
CURVE_KEYS = ("yield_curve", "rpi_curve", "cpi_curve")
_NO_WEDGE = Override("CPI is not taken from RPI", lambda basis: not basis.has_wedge, "cpi_wedge")


def _half_a_change(lacking: str, what: str) -> BasisOverride:
    return BasisOverride(
        f"{what} is not given",
        lambda basis: getattr(basis, lacking) is None,
        "Enter both the date and the later wedge, or neither.",
        see=lacking,
    )


def _cost(label: str, help: str) -> Setting:
    return Setting(label, Kind.POUNDS, help, low=0, high=1e11)


def _loading(who: str) -> Setting:
    help = "A loading for GMP equalisation, as a share of their benefits. Arrears are not included."
    return Setting(f"Equalisation, {who}", Kind.PERCENT, help, low=0, high=0.2)


def _age(label: str, help: str, blank: str = "Not given") -> Setting:
    return Setting(label, Kind.NUMBER, help, low=16, high=100, blank=blank)


def _no_tranche_takes_increase(basis: "Basis") -> bool:
    """The basis's rate also stands in for an index that it lacks."""
    lacking = [index for index in ("rpi", "cpi") if not (basis.is_given(index) or basis.is_given(f"{index}_curve"))]
    lacking = [] if basis.has_wedge else lacking
    tranches = (basis.benefits and basis.benefits.tranches) or (WHOLE_PENSION,)
    return not (basis.compensation or any(tranche.increase.index in ("basis", *lacking) for tranche in tranches))


class Basis(Settings):
    """`groups` and `benefits`, where given, replace the scheme's. `mortality` is by group.

    `placeholders` are the keys of a starter basis that nobody has entered yet. Without it, that is all of them.
    """

    name: Annotated[str, Setting("Name", Kind.TEXT), FormGroup.ABOUT, Nature.DESCRIPTIVE, Statement.NEVER]
    date: Annotated[
        datetime.date,
        Setting("Adopted on", Kind.DATE, "When the trustees adopted this basis."),
        FormGroup.ABOUT,
        Nature.DESCRIPTIVE,
        Statement.ALWAYS,
    ]
    discount: Annotated[
        float,
        yearly_rate("Discount rate", "The return at which future payments are discounted."),
        FormGroup.MAIN,
        Nature.FINANCIAL,
        Statement.ALWAYS,
        MovesWith.DISCOUNT,
        Override("the yield curve replaces it", lambda basis: basis.yield_curve, "yield_curve"),
    ]
    increase: Annotated[
        float,
        yearly_rate("Pension increases", "The yearly rise in pensions in payment."),
        FormGroup.MAIN,
        Nature.FINANCIAL,
        Statement.ALWAYS,
        MovesWith.LINKED_RATES,
        BasisOverride("every tranche has increases of its own", _no_tranche_takes_increase, see="benefits"),
    ] = 0.0
    revaluation: Annotated[
        float,
        yearly_rate("Revaluation", "The rise in deferred pensions until retirement."),
        FormGroup.MAIN,
        Nature.FINANCIAL,
        Statement.ALWAYS,
        MovesWith.LINKED_RATES,
    ] = 0.0
    salary_growth: Annotated[
        float,
        yearly_rate("Salary growth", "The rise in active members' pensions until retirement."),
        FormGroup.MAIN,
        Nature.FINANCIAL,
        Statement.ALWAYS,
        MovesWith.PAY,
    ] = 0.0
    retirement_age: Annotated[
        float,
        _age("Retirement age", "For members with none of their own."),
        FormGroup.MAIN,
        Nature.DEMOGRAPHIC,
        Statement.ALWAYS,
    ] = 65.0
    spouse_fraction: Annotated[
        float,
        Setting(
            "Spouse's pension",
            Kind.PERCENT,
            "The share of a member's pension that carries on to a spouse.",
            low=0,
            high=1,
        ),
        FormGroup.SPOUSES,
        Nature.DEMOGRAPHIC,
        Statement.ALWAYS,
        UNDER_COMPENSATION,
    ] = 0.0
    married: Annotated[Married, Nature.DEMOGRAPHIC] = Married()
    spouse_age_gap: Annotated[
        float,
        Setting("Husbands older by", Kind.NUMBER, "Where a spouse's date of birth isn't known.", "years", -30, 30),
        FormGroup.SPOUSES,
        Nature.DEMOGRAPHIC,
        Statement.WITH_SPOUSES,
    ] = 3.0
    married_at: Annotated[
        str,
        Setting(
            "Proportion married applies",
            Kind.CHOICE,
            "When that share of members has a living spouse. A known marital status is as at the valuation date.",
            choices=MARRIED_AT,
            advanced=True,
        ),
        FormGroup.SPOUSES,
        Nature.DEMOGRAPHIC,
    ] = "valuation"
    past_commutation: Annotated[
        float,
        Setting(
            "Pensioners commuted",
            Kind.PERCENT,
            "The share given up for cash. It is added back for a spouse's pension that the file doesn't give.",
            low=0,
            high=0.75,
            advanced=True,
        ),
        FormGroup.SPOUSES,
        Nature.DEMOGRAPHIC,
        UNDER_COMPENSATION,
    ] = 0.0
    timing: Annotated[
        str,
        Setting("Pensions paid", Kind.CHOICE, "When in the year pensions are paid.", choices=TIMING_LABELS),
        FormGroup.MAIN,
        Nature.DEMOGRAPHIC,
        Statement.ALWAYS,
    ] = "monthly-advance"
    rpi: Annotated[
        float | None,
        yearly_rate("RPI", "For tranches that rise with it."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        MovesWith.INFLATION,
        Override("the RPI curve replaces it", lambda basis: basis.rpi_curve, "rpi_curve"),
    ] = None
    cpi: Annotated[
        float | None,
        yearly_rate("CPI", "For tranches, and cash flows in real terms."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        MovesWith.INFLATION,
        Override("the CPI curve replaces it", lambda basis: basis.cpi_curve, "cpi_curve"),
        Override("RPI less the wedge replaces it", lambda basis: basis.has_wedge, "cpi_wedge"),
    ] = None
    rpi_curve: Annotated[
        Curve,
        _curve("RPI curve", "It replaces the RPI rate."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        MovesWith.INFLATION,
    ] = Schedule()
    cpi_curve: Annotated[
        Curve,
        _curve("CPI curve", "It replaces the CPI rate."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        MovesWith.INFLATION,
    ] = Schedule()
    cpi_wedge: Annotated[
        float | None,
        yearly_rate("RPI less CPI", "CPI is then each year's RPI less this wedge. It replaces the CPI rate."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        Override("the CPI curve replaces it", lambda basis: basis.cpi_curve, "cpi_curve"),
        BasisOverride(
            "there is no RPI to take it from",
            lambda basis: basis.rpi is None and not basis.rpi_curve,
            "Enter an RPI rate or curve, or remove the wedge.",
            see="rpi",
        ),
    ] = None
    cpi_wedge_changes: Annotated[
        datetime.date | None,
        Setting("The wedge changes on", Kind.DATE, "RPI is to be aligned with CPIH in 2030.", blank="No change"),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        _NO_WEDGE,
        _half_a_change("later_cpi_wedge", "the later wedge"),
    ] = None
    later_cpi_wedge: Annotated[
        float | None,
        yearly_rate("RPI less CPI from then", "The wedge from the date of the change."),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        _NO_WEDGE,
        _half_a_change("cpi_wedge_changes", "the date of the change"),
    ] = None
    # The job puts its valuation date here, for a wedge's date to be measured from. It is never written.
    valued_at: Annotated[datetime.date | None, Field(exclude=True), Nature.FINANCIAL] = None
    inflation_volatility: Annotated[
        float,
        Setting(
            "Inflation volatility",
            Kind.PERCENT,
            "Caps and floors are valued as options on each year's RPI or CPI. With nil, they simply limit the rate.",
            "a year",
            0,
            0.2,
        ),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
    ] = 0.0
    national_earnings: Annotated[
        float | None,
        yearly_rate("National earnings growth", "For future section 148 orders.", "As salary growth"),
        FormGroup.INFLATION,
        Nature.FINANCIAL,
        MovesWith.INFLATION,
    ] = None
    pre_retirement_discount: Annotated[
        float | None,
        yearly_rate("Discount before retirement", "Applies until a benefit starts.", "The same"),
        FormGroup.DISCOUNTING,
        Nature.FINANCIAL,
        MovesWith.DISCOUNT,
    ] = None
    yield_curve: Annotated[
        Curve, _curve("Yield curve", "It replaces the discount rate."), FormGroup.DISCOUNTING, Nature.FINANCIAL
    ] = Schedule()
    curve_margin: Annotated[
        float,
        yearly_rate("Margin on the curve", "Added to each yield."),
        FormGroup.DISCOUNTING,
        Nature.FINANCIAL,
        MovesWith.DISCOUNT,
        BasisOverride(
            "there is no yield curve",
            lambda basis: not basis.yield_curve,
            "Enter the curve, or add the margin to the discount rate and set it to nil.",
            lambda basis: basis.changed(discount=basis.discount + basis.curve_margin, curve_margin=0),
            "yield_curve",
        ),
    ] = 0.0
    retire_at: Annotated[
        float | None,
        _age(
            "Members retire at",
            "All tranches then start together, with early or late retirement factors.",
            "When each is due",
        ),
        FormGroup.OTHER,
        Nature.DEMOGRAPHIC,
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = None
    actives_leave: Annotated[
        bool,
        Setting("Actives leave at once", Kind.SWITCH, "They are valued as deferred members."),
        FormGroup.OTHER,
        Nature.DEMOGRAPHIC,
        UNDER_COMPENSATION,
    ] = False
    expenses: Annotated[
        float,
        Setting("Expenses", Kind.PERCENT, "Added, as a share of the benefits.", low=0, high=1),
        FormGroup.EXPENSES,
        Nature.FINANCIAL,
    ] = 0.0
    fixed_expenses: Annotated[
        float, _cost("Fixed expenses", "Added to the liability."), FormGroup.EXPENSES, Nature.FINANCIAL
    ] = 0.0
    expenses_per_member: Annotated[
        float, _cost("Expenses for each member", "Added to the liability."), FormGroup.EXPENSES, Nature.FINANCIAL
    ] = 0.0
    equalisation_active: Annotated[float, _loading("actives"), FormGroup.EQUALISATION, Nature.BENEFITS] = 0.0
    equalisation_deferred: Annotated[float, _loading("deferreds"), FormGroup.EQUALISATION, Nature.BENEFITS] = 0.0
    equalisation_pensioner: Annotated[float, _loading("pensioners"), FormGroup.EQUALISATION, Nature.BENEFITS] = 0.0
    equalisation_dependant: Annotated[float, _loading("dependants"), FormGroup.EQUALISATION, Nature.BENEFITS] = 0.0
    compensation: Annotated[
        bool,
        Setting(
            "Value PPF compensation",
            Kind.SWITCH,
            "In place of the scheme's benefits: 90% under pension age, CPI revaluation within 5% (2.5% for service from"
            " 2009), January increases of CPI within 2.5% on service from 1997, and half for spouses. Actives leave.",
        ),
        FormGroup.COMPENSATION,
        Nature.BENEFITS,
    ] = False
    pre_1997_increases: Annotated[
        bool,
        Setting(
            "Pre-1997 increases",
            Kind.SWITCH,
            "Earlier service rises too, from January 2027, where the scheme's rules required increases on it.",
        ),
        FormGroup.COMPENSATION,
        Nature.BENEFITS,
        Override("compensation is not valued", lambda basis: not basis.compensation, "compensation"),
    ] = False
    pre_1997_share: Annotated[
        float,
        Setting(
            "Pre-1997 share that rises",
            Kind.PERCENT,
            "Where only post-1988 GMP had increases, enter the prescribed fraction. It does not come with the program.",
            low=0,
            high=1,
        ),
        FormGroup.COMPENSATION,
        Nature.BENEFITS,
        Override(
            "no pre-1997 increases on compensation are valued",
            lambda basis: not (basis.compensation and basis.pre_1997_increases),
            "pre_1997_increases",
        ),
    ] = 1.0
    kind: Annotated[
        str | None,
        Setting("Type", Kind.CHOICE, "What the basis is for.", choices=BASIS_KINDS),
        FormGroup.OTHER,
        Nature.DESCRIPTIVE,
    ] = None
    role: Annotated[
        str | None,
        Setting(
            "Role",
            Kind.CHOICE,
            "Which results use this basis. By default it follows from the types, the dates and the headline basis.",
            choices=ROLES,
            blank="Automatic",
        ),
        FormGroup.OTHER,
        Nature.DESCRIPTIVE,
        Statement.NEVER,
    ] = None
    source: Annotated[
        str,
        Setting("Source", Kind.TEXT, "Where its rates come from, and when.", may_be_blank=True),
        FormGroup.OTHER,
        Nature.DESCRIPTIVE,
    ] = ""
    starter: Annotated[
        bool,
        Setting(
            "Starter basis",
            Kind.SWITCH,
            "Marks the assumptions as placeholders. Every result says so until each is entered, or this is turned off.",
        ),
        FormGroup.ABOUT,
        Nature.DESCRIPTIVE,
        Statement.NEVER,
    ] = False
    placeholders: Annotated[tuple[str, ...] | None, Nature.DESCRIPTIVE] = None
    groups: Annotated[tuple[Group, ...], Nature.DEMOGRAPHIC] = ()
    benefits: Annotated[Benefits | None, Nature.BENEFITS] = None
    decrements: Annotated[Decrements, Nature.DEMOGRAPHIC] = Decrements()
    mortality: Annotated[Mapping[str, AssumptionOrText], AfterValidator(FrozenDict), Nature.DEMOGRAPHIC]

    @model_validator(mode="after")
    def _placeholders_are_known(self) -> Self:
        for key in self.placeholders or ():
            if key not in (known := [*self._assumed(), *self._mortality_keys()]):
                raise SettingError(f'"{key}" is not an assumption. {suggest(key, known)}', "placeholders")
        return self

    @property
    def has_wedge(self) -> bool:
        """CPI is RPI less a wedge."""
        return self.cpi_wedge is not None and not self.cpi_curve and (self.rpi is not None or bool(self.rpi_curve))

    @property
    def named_curves(self) -> dict[str, NamedCurve]:
        return {key: curve for key in CURVE_KEYS if isinstance(curve := getattr(self, key), NamedCurve)}

    def seen_from(self, valuation_date: datetime.date) -> Self:
        day = valuation_date if self.cpi_wedge_changes else None
        return self if day == self.valued_at else self.model_copy(update={"valued_at": day})

    @property
    def placeholders_left(self) -> list[str]:
        if not self.starter:
            return []
        if self.placeholders is not None:
            return list(self.placeholders)
        return [*self._mortality_keys(), *(key for key, is_stated in self._assumed().items() if is_stated)]

    def changed(self, **changes: Any) -> Self:
        """An assumption that is given here stops being a placeholder, even at the value that it had."""
        changes |= {key: curve for key, curve in self.named_curves.items() if curve.is_called(changes.get(key))}
        if "starter" in changes:
            return super().changed(**{"placeholders": None} | changes)
        if not self.starter or "placeholders" in changes:
            return super().changed(**changes)
        new, before = super().changed(**changes, placeholders=None), self.placeholders_left
        # Settings that are passed on whole were entered only where they differ.
        married, mortality = changes.get("married", self.married), changes.get("mortality", self.mortality)
        entered = {*changes, *(f"married.{key}" for key, held in self.married if getattr(married, key, None) != held)}
        written = [group for group, held in mortality.items() if not isinstance(held, Settings)]
        entered.update(*map(mortality_keys, written))
        kept = set(untouched(before, self.mortality, new.mortality))
        left = [*(key for key in new._mortality_keys() if key in kept), *(k for k in before if not is_of_mortality(k))]
        left = [key for key in left if key not in entered]
        return new if left == new.placeholders_left else new.with_placeholders(left)

    def having_entered(self, *keys: str) -> Self:
        left = self.placeholders_left
        return self.with_placeholders(key for key in left if key not in keys) if set(keys) & set(left) else self

    def with_placeholders(self, keys: Iterable[str]) -> Self:
        """It is a starter basis for as long as there are any."""
        left = tuple(dict.fromkeys(keys))
        return self.changed(starter=bool(left), placeholders=left or None)

    def _assumed(self) -> dict[str, bool]:
        """The key of each assumption but mortality, and whether it is a main one or has been set."""
        found: dict[str, bool] = {}
        for prefix, held in (("", self), ("married.", self.married)):
            stated, labels = dict(held.traits(Statement)), held.keys_with(Nature.DESCRIPTIVE)
            keys = (key for key, _ in held.declared() if key not in labels)
            found |= {prefix + key: key in stated or held.is_given(key) for key in keys}
        return found

    def _mortality_keys(self) -> list[str]:
        return [key for group in self.mortality for key in mortality_keys(group)]

    @property
    def loadings(self) -> dict[str, float]:
        """For GMP equalisation, by the name of each status that has one."""
        keys = self.keys_with(FormGroup.EQUALISATION)
        return {key.removeprefix("equalisation_"): getattr(self, key) for key in keys if getattr(self, key)}

    def valuing(self, benefits: Benefits) -> Self:
        """With those benefits as its own."""
        return self.model_copy(update={"benefits": benefits})

    def taking(self, nature: Nature, other: "Basis") -> Self:
        """With the other's assumptions of that nature."""
        return self.model_copy(update={key: getattr(other, key) for key in self.keys_with(nature)})
