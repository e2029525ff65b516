"""The survival law, the GLM and the graduation, fitted to the study."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.dates import Birthdays, exact_age
from calc.experience.exposure import Cells, count_cells
from calc.experience.ratios import force
from calc.graduation.glm import Step, fit_glm, select
from calc.graduation.laws import LAWS, Fit, Term, fit_law, law_terms, lifetimes
from calc.graduation.likelihood import Points
from calc.graduation.whittaker import Smoothed, whittaker
from calc.mortality.rates import Mortality
from models.engine.experience.model_lives import (
    SEX_LABELS,
    Factor,
    Lives,
    classes_of,
    factors_of,
    lives_of,
    settings_of,
)
from models.errors import InputError
from models.scheme.members import PENSIONER
from models.scheme.scheme import Scheme

SELECT = "Time since retirement"
NOT_CONVERGED = (
    "did not converge, so no estimates are given. The deaths are too few, or too bunched, to settle every parameter."
    " Try a simpler model or a wider range of ages."
)


@dataclass(frozen=True, eq=False)
class LawFits:
    """`by_age` is the lives' time cut at birthdays, and `levels` has classes down and `factors` across."""

    lives: Lives
    factors: list[Factor]
    levels: Ints
    by_age: Points
    fits: dict[str, Fit | None]


@dataclass(frozen=True, eq=False)
class Glm:
    """`tables` are the mortalities behind each sex's expected deaths."""

    lives: Lives
    factors: list[Factor]
    cells: Points
    fit: Fit
    steps: list[Step]
    failed: list[Term]
    tables: list[list[Mortality]]


@dataclass(frozen=True, eq=False)
class Graduation:
    """From the first age with a death to the last."""

    name: str
    ages: Ints
    deaths: Floats
    exposure: Floats
    fit: Smoothed | None


@cached(1)
def law_fits(scheme: Scheme) -> LawFits:
    asked, lives = settings_of(scheme), lives_of(scheme)
    factors, varying = factors_of(scheme, lives, asked.factors, asked.by_age)
    rows = np.flatnonzero(lives.chosen)
    entry, leave, died = lives.entry[rows], lives.leave[rows], lives.died[rows]
    codes = [factor.codes[rows] for factor in factors]
    if asked.select_period:
        ends = _retirement_ages(scheme, lives.positions[rows]) + asked.select_period
        cut, early = np.clip(ends, entry, leave), leave < ends
        entry, leave, died = np.append(cut, entry), np.append(leave, cut), np.append(died & ~early, died & early)
        used, phase = (leave > entry) | died, np.repeat([0, 1], len(rows))
        entry, leave, died = entry[used], leave[used], died[used]
        codes = [own[used] for own in (*(np.tile(own, 2) for own in codes), phase)]
        factors.append(Factor(SELECT, ("Ultimate", "Select"), phase[used]))
    label, levels = classes_of(codes, len(entry))
    points, terms = lifetimes(label, entry, leave, died), law_terms(len(factors), varying)
    fits = {law: fit_law(law, points, levels, terms) for law in LAWS}
    return LawFits(lives, factors, levels, lifetimes(label, entry, leave, died, yearly=True), fits)


@cached(1)
def glm(scheme: Scheme) -> Glm:
    asked, lives = settings_of(scheme), lives_of(scheme)
    assert scheme.job.study is not None
    basis = scheme.job.basis(scheme.job.study.basis)
    mortalities = [scheme.mortality(basis, group.name) for group in scheme.job.groups_of(basis)]
    factors, varying = factors_of(scheme, lives, asked.glm_factors, asked.glm_by_age)
    sex, group = (own[lives.positions][lives.chosen] for own in (scheme.members.sex, scheme.group_places(basis)))
    for own in np.unique(sex) if asked.one_table_per_sex else ():
        group[sex == own] = np.bincount(group[sex == own]).argmax()
    label, levels = classes_of([*(factor.codes[lives.chosen] for factor in factors), group], len(group))
    cells = _cells(scheme, lives, label)
    expected = np.zeros(len(cells.age))
    for place, mortality in enumerate(mortalities):
        within = levels[cells.label, -1] == place
        expected[within] = cells.years[within] * force(cells.where(within), mortality)
    points, terms = (
        Points(cells.label, cells.age.astype(float) + 0.5, expected, cells.deaths),
        law_terms(len(factors), varying),
    )
    fit, steps, failed = (
        (fit_glm(points, levels, terms), [], [])
        if asked.selection == "none"
        else select(points, levels, terms, forward=asked.selection == "forward", bic=asked.criterion == "bic")
    )
    if fit is None:
        raise InputError(f"The GLM {NOT_CONVERGED}")
    tables = [[mortalities[place] for place in np.unique(group[sex == own])] for own in (0, 1)]
    return Glm(lives, factors, points, fit, steps, failed, tables)


@cached(1)
def graduations(scheme: Scheme) -> tuple[Lives, list[Graduation]]:
    asked, lives = settings_of(scheme), lives_of(scheme)
    cells, found = _cells(scheme, lives, scheme.members.sex[lives.positions][lives.chosen]), []
    for sex in np.unique(cells.label):
        own = cells.where(cells.label == sex)
        deaths, exposure = (np.bincount(own.age, counts).astype(float) for counts in (own.deaths, own.years))
        dying = np.flatnonzero(deaths)
        ages = np.arange(dying[0], dying[-1] + 1) if len(dying) else dying
        # Fitted to every age, since stopping at a death would overstate the rates at each end.
        fit = whittaker(deaths[own.age.min() :], exposure[own.age.min() :], asked.differences, asked.smoothing)
        if fit is not None:
            fit = replace(fit, force=fit.force[ages - own.age.min()], errors=fit.errors[ages - own.age.min()])
        found.append(Graduation(SEX_LABELS[sex], ages, deaths[ages], exposure[ages], fit))
    return lives, found


def _cells(scheme: Scheme, lives: Lives, label: Ints) -> Cells:
    asked, whole, rows = settings_of(scheme), lives.spells, lives.chosen
    born = Birthdays.of(scheme.members.dates("date_of_birth")[lives.positions[rows]])
    spells = replace(whole, birthdays=born, entry=whole.entry[rows], leave=whole.leave[rows], died=whole.died[rows])
    cells = count_cells(spells, np.ones(len(label)), label)
    return cells.where((cells.age >= asked.youngest) & (cells.age <= asked.oldest))


def _retirement_ages(scheme: Scheme, positions: Ints) -> Floats:
    """Dependants, and pensioners with no start date, are never select."""
    born, started = (scheme.members.dates(field, positions) for field in ("date_of_birth", "start_date"))
    known = (scheme.members.status[positions] == PENSIONER) & ~np.isnat(started)
    if not known.any():
        raise InputError("A select period needs pensioners' start dates. Add them, or set the period to 0.")
    return np.where(known, exact_age(born, np.where(known, started, born)), -np.inf)
