"""What the scheme's rules promise, beyond one pension for life and a spouse's."""

import re
from calendar import month_name
from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from calc.statutory.orders import HIGHER_CAP
from models.scheme.groups import Where
from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, YEAR, Kind, Setting, schedule_setting
from models.scheme.settings import FrozenDict, SettingError, Settings
from models.scheme.traits import UNDER_COMPENSATION, WHEN_ACTIVES_LEAVE, Called, Compensation, Override

INDICES = {"basis": "As the basis", "none": "None", "fixed": "Fixed", "rpi": "RPI", "cpi": "CPI"}
GMP_INDICES = {
    "gmp-fixed": "GMP, fixed rate",
    "gmp-section-148": "GMP, section 148",
    "gmp-limited": "GMP, limited rate",
}
# These are only for revaluation.
STATUTORY_INDICES = {"statutory": "Statutory Orders", **GMP_INDICES}
DESIGNS = {
    "final-salary": "Final salary",
    "career-average": "Career average",
    "cash-balance": "Cash balance",
    "money-purchase": "Money purchase",
}
FUNDED_DESIGNS = ("cash-balance", "money-purchase")
NOTHING_COMMUTED = "nothing is assumed to be commuted"
_FINAL_SALARY_ONLY = Override("the design is not final salary", lambda own: own.design != "final-salary")
_MONEY_PURCHASE_ONLY = Override("the design is not money purchase", lambda own: own.design != "money-purchase")


def _rate(label: str, help: str, blank: str = "None") -> Setting:
    return Setting(label, Kind.PERCENT, help, "a year", low=-0.1, high=0.3, blank=blank)


def _share(label: str, help: str, *, advanced: bool = False) -> Setting:
    return Setting(label, Kind.PERCENT, help, low=0, high=1, advanced=advanced)


def _age(label: str, help: str, blank: str) -> Setting:
    return Setting(label, Kind.NUMBER, help, low=16, high=100, blank=blank)


def _column(label: str, help: str, blank: str, *, advanced: bool = False) -> Setting:
    return Setting(label, Kind.TEXT, help, blank=blank, advanced=advanced)


def _check_names(named: Sequence["Tranche | Design"], key: str) -> None:
    names = [each.name.casefold() for each in named]
    for place, name in enumerate(names):
        if names.index(name) != place:
            raise SettingError(f'The name "{named[place].name}" is already in use. Choose another.', key, place, "name")


class Rule(Settings):
    """How a pension rises. A floor and a cap apply to each year's rise, but a statutory cap to the whole deferment."""

    index: Annotated[str, Setting("Rises with", Kind.CHOICE, choices=INDICES | STATUTORY_INDICES)] = "basis"
    rate: Annotated[float | None, _rate("Fixed rate", "For a fixed rise.")] = None
    floor: Annotated[float | None, _rate("Floor", "The least rise in any year.")] = None
    cap: Annotated[float | None, _rate("Cap", "The most in any year. For the Orders, on average.")] = None

    @property
    def is_gmp(self) -> bool:
        return self.index in GMP_INDICES

    @property
    def is_statutory(self) -> bool:
        return self.index in STATUTORY_INDICES

    @property
    def covers_the_past(self) -> bool:
        """Whether it can revalue an amount from leaving."""
        return self.is_statutory or self.index in ("none", "fixed")

    @model_validator(mode="before")
    @classmethod
    def _with_usual_cap(cls, data: Any) -> Any:
        lacks_cap = isinstance(data, dict) and str(data.get("index")).lower() == "statutory" and data.get("cap") is None
        return {**data, "cap": HIGHER_CAP} if lacks_cap else data

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.index == "fixed") != (self.rate is not None):
            raise SettingError('A rate goes with index = "fixed", and only with that. Change one.', "rate")
        if self.floor is not None and self.cap is not None and self.floor > self.cap:
            raise SettingError("The floor is above the cap. Change one.", "floor")
        for key in ("floor", "cap") if self.is_gmp else ("floor",) if self.is_statutory else ():
            if getattr(self, key) is not None:
                raise SettingError(f"The law sets this revaluation, so it takes no {key}. Remove it.", key)
        return self


def _read_rule(value: Any) -> Any:
    """`"cpi"` and `"3%"` are short for their tables."""
    if isinstance(value, str) and any(character.isalpha() for character in value):
        return {"index": value}
    if isinstance(value, str | int | float):
        return {"index": "fixed", "rate": value}
    return {"index": "fixed", **value} if isinstance(value, dict) and value.get("rate") is not None else value


def _is_not_statutory(rule: Rule) -> Rule:
    if rule.is_statutory:
        raise SettingError(f'"{rule.index}" is only for revaluation. Choose from {", ".join(INDICES)}.', "index")
    return rule


RuleOrText = Annotated[Rule, BeforeValidator(_read_rule)]
YearlyRule = Annotated[RuleOrText, AfterValidator(_is_not_statutory)]


class Tranche(Settings):
    """A part of the pension that has rules of its own, for the members who meet `where`."""

    name: Annotated[str, Setting("Name", Kind.TEXT)]
    column: Annotated[
        str | None, _column("Column", "Holds this part. With no column or share, it takes the rest.", "None")
    ] = None
    share: Annotated[
        float | None,
        Setting(
            "Share of the pension", Kind.PERCENT, "Where the file has no column for it.", low=0, high=1, blank="None"
        ),
    ] = None
    where: Where = FrozenDict()
    increase: Annotated[YearlyRule, Called("increases", "Increases in payment")] = Rule()
    revaluation: Annotated[RuleOrText, Called("revaluation", "Revaluation until retirement")] = Rule()
    retirement_age: Annotated[
        float | None, _age("Retirement age", "When this part is due unreduced.", "The member's")
    ] = None
    ends_at_age: Annotated[
        float | None, _age("Ends at age", "For a bridging pension, which has no spouse's pension or cash.", "For life")
    ] = None
    commutable: Annotated[bool, Setting("Can be commuted", Kind.SWITCH, "A GMP usually can't.")] = True
    before_1997: Annotated[
        bool, Setting("Earned before April 1997", Kind.SWITCH, "It decides the increases on PPF compensation.")
    ] = False
    accrues: Annotated[
        bool, Setting("Takes new service", Kind.SWITCH, "Its members' future service accrues in this tranche.")
    ] = False
    takes_unsplit: Annotated[
        bool,
        Setting(
            "Takes the rest from pay",
            Kind.SWITCH,
            "Of an active's pension worked out from pay, it takes what the file doesn't split.",
        ),
    ] = False
    known_increases: Annotated[
        Schedule,
        schedule_setting(
            "Known increases",
            "By the year of the rise. They replace the assumption for the next rise, and for a GMP that is late.",
            YEAR,
            _rate("Increase", ""),
            blank="None",
            advanced=True,
        ),
    ] = Schedule()
    gmp_age_column: Annotated[
        str | None,
        _column("Column at GMP age", "What a younger pensioner's GMP will step up to.", "None", advanced=True),
        Override("the tranche is not a GMP", lambda own: not own.revaluation.is_gmp),
    ] = None
    twin_column: Annotated[
        str | None,
        _column(
            "Twin's column",
            "For GMP equalisation by method B: what the other sex would have of it for 17 May 1990 to 5 April 1997.",
            "None",
            advanced=True,
        ),
    ] = None
    equalised_column: Annotated[
        str | None,
        _column("Column for 1990-97", "The member's own amount for the same period.", "All of it", advanced=True),
        Override("the tranche has no twin's column", lambda own: not own.twin_column),
    ] = None

    @property
    def takes_the_rest(self) -> bool:
        return self.column is None and self.share is None

    @property
    def looks_like_gmp(self) -> bool:
        """By its revaluation, or else by its name or column."""
        words = f"{self.name} {self.column or ''}".casefold()
        is_excess = re.search(r"excess|xs|(non|ex|over|above|less)[\W_]*gmp", words)
        return self.revaluation.is_gmp or bool(re.search("gmp|guaranteed min", words) and not is_excess)

    @model_validator(mode="after")
    def _can_take_service(self) -> Self:
        for key in ("accrues", "takes_unsplit"):
            if getattr(self, key) and (self.revaluation.is_gmp or self.ends_at_age is not None):
                raise SettingError("A GMP or a bridging pension isn't earned from pay. Choose another tranche.", key)
        return self

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.column is not None and self.share is not None:
            raise SettingError("A tranche has a column or a share, not both. Remove one.", "share")
        return self


class Design(Settings):
    """How the benefit builds up, for members who meet `where` and no earlier design's."""

    name: Annotated[str, Setting("Name", Kind.TEXT)]
    where: Where = FrozenDict()
    design: Annotated[str, Setting("Design", Kind.CHOICE, choices=DESIGNS)] = "final-salary"
    accrual_rate: Annotated[
        float,
        _share(
            "Accrual rate", 'For each year of service, such as "1/60" of pay. For money purchase, the contributions.'
        ),
    ]
    averaging_years: Annotated[
        int,
        Setting("Pay averaged over", Kind.WHOLE, "Final salary: the last or best years.", "years", 1, 20),
        _FINAL_SALARY_ONLY,
    ] = 1
    use_supplied_pension: Annotated[
        bool,
        Setting("Use the pension supplied", Kind.SWITCH, "Final salary: in place of salary and service."),
        _FINAL_SALARY_ONLY,
    ] = False
    growth: Annotated[
        YearlyRule,
        Called("growth in service", "Growth in service"),
        Override("final salary grows with pay", lambda own: own.design == "final-salary"),
    ] = Rule()
    column: Annotated[
        str | None,
        _column("Fund column", "The cash balance or money-purchase fund to date.", "From salary and service"),
        Override("the design has no fund", lambda own: own.design not in FUNDED_DESIGNS),
    ] = None
    annuity_factor: Annotated[
        float | None,
        Setting("Annuity factor", Kind.NUMBER, "Money purchase: the fund for 1 a year.", low=1, high=100),
        _MONEY_PURCHASE_ONLY,
    ] = None
    future_contributions: Annotated[
        bool,
        Setting("Count future contributions", Kind.SWITCH, "Money purchase: value what they will buy too."),
        _MONEY_PURCHASE_ONLY,
        WHEN_ACTIVES_LEAVE,
    ] = False

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        for key in ("column", "annuity_factor") if self.design == "money-purchase" else ():
            if getattr(self, key) is None:
                raise SettingError(f"Money purchase needs its {self.setting(key).label.lower()}. Give one.", key)
        return self


class Benefits(Settings):
    """The job file's [benefits], which a basis may replace with its own."""

    increase_month: Annotated[
        int | None,
        Setting(
            "Month of increases",
            Kind.WHOLE,
            "Pensions rise on the first of this month.",
            low=1,
            high=12,
            blank="A year from the valuation",
            names=dict(enumerate(month_name[1:], 1)),
        ),
        UNDER_COMPENSATION,
    ] = None
    published_increases: Annotated[
        bool,
        Setting(
            "Use published increases",
            Kind.SWITCH,
            "A tranche that rises with CPI takes September's published rate for its next rise, and for a late GMP.",
        ),
    ] = False
    guarantee_years: Annotated[
        float,
        Setting("Guarantee", Kind.NUMBER, "A member's pension is paid for at least this long.", "years", 0, 30),
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = 0.0
    children_until: Annotated[
        float | None, _age("Children's pensions end at", "Younger dependants are children.", "No children")
    ] = None
    commuted: Annotated[
        float,
        _share("Share commuted", "Of each future pension, exchanged for cash."),
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = 0.0
    commutation_factors: Annotated[
        Schedule,
        schedule_setting(
            "Commutation factors",
            "The cash for each 1 a year given up, by age at retirement.",
            AGE,
            Setting("Factor", Kind.NUMBER, low=0, high=100),
            blank="None",
        ),
        Override(NOTHING_COMMUTED, lambda own: not own.commuted),
    ] = Schedule()
    early_reduction: Annotated[
        float, Setting("Early retirement", Kind.PERCENT, "The reduction, compounded.", "a year", 0, 0.3)
    ] = 0.0
    late_increase: Annotated[
        float, Setting("Late retirement", Kind.PERCENT, "The increase, compounded.", "a year", 0, 0.3)
    ] = 0.0
    death_in_service: Annotated[
        float,
        Setting("Death in service", Kind.NUMBER, "A lump sum, costed in the future-service rate.", "× pay", 0, 50),
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = 0.0
    death_before_retirement: Annotated[
        float,
        Setting("Death before retiring", Kind.NUMBER, "A lump sum, in years of accrued pension.", "years", 0, 50),
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = 0.0
    death_grant: Annotated[
        float,
        Setting("Death grant", Kind.POUNDS, "A fixed sum on a retired member's death.", low=0, high=1e7),
        Compensation.NOT_PAID,
        UNDER_COMPENSATION,
    ] = 0.0
    married_column: Annotated[
        str | None, _column("Marital status column", "Where filled, it replaces the proportion married.", "None")
    ] = None
    share_under_pension_age: Annotated[
        float,
        _share("Paid if under pension age", "Ill-health pensioners and dependants get all.", advanced=True),
        UNDER_COMPENSATION,
    ] = 1.0
    tranches: tuple[Tranche, ...] = ()
    designs: tuple[Design, ...] = ()

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        _check_names(self.tranches, "tranches")
        _check_names(self.designs, "designs")
        sources = [(each.column and each.column.casefold(), each.where) for each in self.tranches]
        for place, (column, _) in enumerate(sources):
            others = [
                source for source, each in zip(sources[:place], self.tranches, strict=False) if each.share is None
            ]
            if self.tranches[place].share is None and sources[place] in others:
                problem = "Another tranche has this column" if column else "Only one tranche can take the rest"
                remedy = "Give this one a column or a share of its own, or other members."
                raise SettingError(f"{problem}. {remedy}", "tranches", place, "column")
        for key in ("accrues", "takes_unsplit"):
            chosen = [(place, each) for place, each in enumerate(self.tranches) if getattr(each, key)]
            for (_, first), (place, second) in combinations(chosen, 2):
                if first.where == second.where:
                    raise SettingError(
                        f'"{first.name}" already does this for the same members. Turn it off there first.',
                        *("tranches", place, key),
                    )
        if self.commuted and not self.commutation_factors:
            raise SettingError("Commuting needs commutation factors. Give them first.", "commutation_factors")
        return self


PLAIN = Benefits()
WHOLE_PENSION = Tranche(name="Pension")
USUAL_DESIGN = Design(name="Sixtieths", accrual_rate=1 / 60)
