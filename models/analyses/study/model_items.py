"""A fitted model as something for the library. Each is offered by what it describes, and named on saving."""

from datetime import date

import numpy as np

from calc.graduation.glm import effect_by_age, with_effect
from calc.graduation.laws import State
from calc.graduation.likelihood import SLOPE
from calc.mortality.extension import CLOSING_AGE, can_be_extended, extended
from calc.mortality.tables import BaseTable
from models.engine.experience.model_fits import SELECT, glm, graduations, law_fits
from models.engine.experience.model_lives import BAND, DECILE, HEALTH, SEX, settings_of
from models.errors import InputError
from models.scheme.library import ImportedTable, Item
from models.scheme.mortality.rating_model import DECILES, SIZE_BANDS, RatingModel
from models.scheme.scheme import Scheme
from models.scheme.sections.fits import LAW_NAMES

MOST_OFFERED = 100
_RATED = {SEX: 2, DECILE: DECILES, BAND: SIZE_BANDS, HEALTH: 2}


def law_tables(scheme: Scheme) -> list[Item]:
    """The ultimate rates of each kind of life, the commonest first."""
    asked, found = settings_of(scheme), law_fits(scheme)
    if (fit := found.fits[asked.law]) is None:
        return []
    law, tables = LAW_NAMES[asked.law], list[Item]()
    for label in np.argsort(-np.bincount(found.by_age.label, found.by_age.exposure))[:MOST_OFFERED]:
        levels = {f.name: f.labels[level] for f, level in zip(found.factors, found.levels[label], strict=True)}
        if levels.pop(SELECT, "") != "Select" and fit.rated[label] and fit.shapes[SLOPE, label] > 0:
            who = ", ".join(text if name == SEX else f"{name} {text}" for name, text in levels.items()) or "All"
            source = f"{law} law ({who}) fitted to {scheme.job.scheme.name}: {found.lives.scope}"
            rates = fit.table(int(label), asked.youngest)
            tables.append(ImportedTable(f"{law} {who}", source, found.lives.base_date, rates, "graduated"))
    return tables


def whittaker_tables(scheme: Scheme) -> list[Item]:
    lives, found = graduations(scheme)
    tables: list[Item] = []
    for one in found:
        if one.fit is None:
            continue
        rates = BaseTable(int(one.ages[0]), -np.expm1(-one.fit.force))
        if can_be_extended(rates) and rates.rates[-1] > rates.rates[-20:][0]:
            source = f"Whittaker-Henderson graduation ({one.name}) of {scheme.job.scheme.name}: {lives.scope}"
            tables.append(ImportedTable(f"Graduated {one.name}", source, lives.base_date, extended(rates), "graduated"))
    return tables


def rating_models(scheme: Scheme) -> list[Item]:
    asked, found = settings_of(scheme), glm(scheme)
    if not all(found.tables):
        raise InputError("A rating model needs both men and women in the fit.")
    base_date = date(found.lives.base_date.year, 1, 1)
    ages = np.arange(asked.youngest, CLOSING_AGE)
    rates = [[table.q(ages, np.full(len(ages), float(base_date.year))) for table in own] for own in found.tables]
    if any(len(own) > 1 for own in found.tables):
        raise InputError('To save a rating model, turn on "One table for each sex".')
    overall, effects = np.zeros(len(ages)), {name: np.zeros((size, len(ages))) for name, size in _RATED.items()}
    for parameter in found.fit.parameters:
        effect = effect_by_age(parameter, ages, asked.oldest)
        if parameter.term.factor is None:
            overall += effect
            continue
        factor = found.factors[parameter.term.factor]
        if factor.name not in _RATED:
            raise InputError(f'A rating model uses only sex, decile, pension band and health. Remove "{factor.name}".')
        known = {p.level for p in found.fit.parameters if p.term == parameter.term and p.state is not State.NO_DEATHS}
        if lacking := set(range(_RATED[factor.name])) - known:
            raise InputError(
                f'A rating model needs every level, and {factor.name} "{factor.labels[min(lacking)]}" has no deaths.'
                " Remove the factor."
            )
        effects[factor.name][parameter.level] += effect
    base = with_effect(np.array(rates)[:, 0], overall + effects[SEX] + effects[HEALTH][0])
    ill_health = effects[HEALTH][1] - effects[HEALTH][0]
    by_sex = (np.array([effect, effect]) for effect in (effects[DECILE], effects[BAND], ill_health))
    source = f"Poisson GLM fitted to {scheme.job.scheme.name}: {found.lives.scope}"
    return [RatingModel("Our rating model", source, base_date, asked.youngest, np.minimum(base, 0.99), *by_sex)]
