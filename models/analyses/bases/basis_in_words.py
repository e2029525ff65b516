"""A basis and its benefits in words, without what is unused or overridden."""

from collections.abc import Iterator

from calc.statutory.gmp import GMP_AGES
from models.formats import plain_number, plain_percent
from models.scheme.basis import Basis
from models.scheme.benefits import DESIGNS, FUNDED_DESIGNS, Benefits, Design, Rule, Tranche
from models.scheme.groups import Group, column_label
from models.scheme.mortality.notation import write_notation
from models.scheme.settings import Settings
from models.scheme.traits import BasisOverride, Called, Statement

# What is assumed, its value, and what that means.
Line = tuple[str, str, str]
DATED = "Date of the basis"
AFTER_GMP_AGE = (
    f"A deferred member's GMP is revalued only to GMP age ({GMP_AGES[0]:.0f} for men, {GMP_AGES[1]:.0f} for women),"
    " and then gains 1/7% a week and any increases until it starts."
)
_SEXES = {"M": "Men", "F": "Women"}
_BY_LAW = {
    "statutory": "by the Revaluation Orders (at most {} a year over the whole period)",
    "gmp-fixed": "at the fixed rate for a GMP",
    "gmp-section-148": "by section 148 orders",
    "gmp-limited": "at the limited rate for a GMP",
}


def basis_lines(basis: Basis, benefits: Benefits) -> Iterator[Line]:
    def unused(settings: Settings) -> set[str]:
        overrides = settings.traits(BasisOverride)
        return settings.overridden() | {key for key, each in overrides if each.when(basis.valuing(benefits))}

    has_spouses = bool(basis.spouse_fraction or any(held for _, held in basis.married) or benefits.married_column)
    for settings in (basis, basis.married, basis.decrements):
        yield from _lines(settings, unused(settings), has_spouses)
    for key, when in basis.decrements.traits(Called):
        for sex, held in getattr(basis.decrements, key):
            if held and key not in unused(basis.decrements):
                yield f"{_SEXES[sex]}'s mortality {when.in_full}", write_notation(held), "It replaces their group's."


def benefit_lines(benefits: Benefits) -> Iterator[Line]:
    for tranche in benefits.tranches:
        yield f"Tranche: {tranche.name}", _tranche_in_words(tranche), ""
    for design in benefits.designs:
        yield f"Design: {design.name}", _design_in_words(design), ""
    yield from _lines(benefits, benefits.overridden())


def rule_in_words(rule: Rule, usual: str = "at the basis's rate") -> str:
    if rule.is_statutory:
        return _BY_LAW[rule.index].format(plain_percent(rule.cap or 0))
    rises = {"basis": usual, "none": "not at all", "fixed": f"by {plain_percent(rule.rate or 0)} a year"}
    limits = (("at least", rule.floor), ("at most", rule.cap))
    words = " and ".join(f"{word} {plain_percent(limit)}" for word, limit in limits if limit is not None)
    return rises.get(rule.index, f"with {rule.index.upper()}") + (f" ({words} a year)" if words else "")


def _lines(settings: Settings, unused: set[str], has_spouses: bool = False) -> Iterator[Line]:
    decided = {Statement.ALWAYS: True, Statement.NEVER: False} | ({Statement.WITH_SPOUSES: True} if has_spouses else {})
    is_stated = {key: decided[when] for key, when in settings.traits(Statement) if when in decided}
    for key, setting in settings.declared():
        if key not in unused and is_stated.get(key, settings.is_given(key)):
            # Every basis has a date, whether or not anybody adopted it.
            label, meaning = (DATED, "") if key == "date" else (setting.label, setting.help)
            yield label, setting.show(getattr(settings, key)), meaning


def own_ages(tranche: Tranche) -> list[str]:
    ages = (("Due", tranche.retirement_age), ("Ends", tranche.ends_at_age))
    return [f"{event} at {plain_number(age)}." for event, age in ages if age]


def _tranche_in_words(tranche: Tranche) -> str:
    share = "The rest" if tranche.share is None else plain_percent(tranche.share) if tranche.share else "None"
    who = Group(name=tranche.name, where=tranche.where).rule_in_words(withhold_personal=True)
    known, column = tranche.setting("known_increases").show(tranche.known_increases), tranche.gmp_age_column
    sentences = [
        f'From the column "{column_label(tranche.column)}".' if tranche.column else f"{share} of the pension.",
        bool(tranche.where) and f"For those whose {who[0].lower()}{who[1:]}.",
        f"Rises {rule_in_words(tranche.increase)} in payment, and {rule_in_words(tranche.revaluation)} in deferment.",
        tranche.revaluation.is_gmp and AFTER_GMP_AGE,
        *own_ages(tranche),
        tranche.twin_column and f'Equalised by method B against "{column_label(tranche.twin_column)}".',
        bool(tranche.known_increases) and f"Known increases are {known}.",
        tranche.revaluation.is_gmp and "It steps up at GMP age for those who will retire before then.",
        tranche.revaluation.is_gmp and column and f'A pensioner\'s amount at GMP age is in "{column_label(column)}".',
        not tranche.commutable and "Can't be commuted.",
        tranche.accrues and "New service accrues in it.",
        tranche.takes_unsplit and "It takes what the file doesn't split of a pension worked out from pay.",
    ]
    return " ".join(each for each in sentences if each)


def _design_in_words(design: Design) -> str:
    rate = Design.setting("accrual_rate").show(design.accrual_rate)
    averaged = f"pay averaged over {design.averaging_years} years" if design.averaging_years > 1 else "final pay"
    is_final, is_bought = design.design == "final-salary", design.design == "money-purchase"
    earns = {
        "final-salary": f"a pension of {rate} of {averaged} for each year of service",
        "career-average": f"a pension of {rate} of each year's pay",
        "cash-balance": f"a lump sum of {rate} of each year's pay",
        "money-purchase": f"contributions of {rate} of pay, with £{plain_number(design.annuity_factor or 0)} of the"
        " fund buying £1 a year",
    }
    usual = "at the discount rate" if is_bought else "at the basis's rate of revaluation"
    who = Group(name=design.name, where=design.where).rule_in_words(withhold_personal=True)
    sentences = [
        f"{DESIGNS[design.design]}: {earns[design.design]}.",
        not is_final and f"It grows {rule_in_words(design.growth, usual)} in service.",
        is_final and design.use_supplied_pension and "The pension supplied is used where there is one.",
        design.design in FUNDED_DESIGNS and design.column and f'The fund is in "{column_label(design.column)}".',
        is_bought and design.future_contributions and "Future contributions are counted.",
        bool(design.where) and f"For those whose {who[0].lower()}{who[1:]}.",
    ]
    return " ".join(each for each in sentences if each)
