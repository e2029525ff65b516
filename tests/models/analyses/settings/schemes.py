"""Small schemes that between them use every setting of a basis, and that leave many with nothing to do."""

from dataclasses import replace
from functools import cache

import numpy as np

from calc.mortality.improvements import Grid
from models.scheme.library import ImportedGrid, Library, Population
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.small_scheme import SPOUSES

PAY = {"salary": 30_000, "date_joined": "2011-01-01"}
_MORE = {"gmp": 100, "bridge": 50, "spare": 20, "fund": 0, "wed": "", "section": "main"}
_RETIRED = [aged(63, start_date="2024-01-01"), aged(75, sex="F"), aged(80, "dependant", sex="F"), aged(12, "dependant")]
_DEFERRED = [aged(45, "deferred"), aged(55, "deferred", sex="F", wed="single"), aged(67, "deferred")]
_SINCE = aged(59, start_date="2026-06-01")
_ACTIVE = [aged(40, "active", **PAY), aged(50, "active", sex="F", **PAY)]
_OTHER_DESIGNS = [aged(44, "active", section=name, fund=9000, **PAY) for name in ("care", "cash", "bought")]
_OWN_TERMS = {"retirement_age": 62, "spouse_fraction": 0.6, "spouse_date_of_birth": "1970-01-01", "wed": "married"}

_RATES = {"increase": 0.03, "revaluation": 0.022, "salary_growth": 0.04, "rpi": 0.034, "cpi": 0.027, **SPOUSES}
_TABLES = {"withdrawal": {40: 0.05}, "ill_health": {40: 0.01}, "salary_scale": {40: 0.01}}
_OWN_MORTALITY = {"mortality_before_retirement": {"M": "60% PA90M"}, "ill_health_mortality": {"F": "200% PA90F"}}
_CURVE = {1: 0.03, 2: 0.035, 3: 0.04}
_TRANCHES = [
    {
        "name": "GMP",
        "column": "gmp",
        "increase": {"index": "cpi", "cap": 0.02},
        "revaluation": "4%",
        "retirement_age": 60,
    },
    {"name": "Bridge", "column": "bridge", "ends_at_age": 70, "increase": {"index": "rpi", "floor": 0.05}},
    {"name": "Rest", "revaluation": "rpi"},
]
_CONTRACTED_OUT = [
    {"name": "GMP", "column": "gmp", "increase": {"index": "cpi", "cap": 0.03}, "revaluation": "gmp-section-148"}
    | {"gmp_age_column": "at_65"},
    {"name": "Rest", "increase": "rpi", "revaluation": {"index": "statutory", "cap": 0.025}},
]
_DESIGNS = [
    {"name": "Care", "design": "career-average", "where": {"section": "care"}, "accrual_rate": 0.02},
    {"name": "Cash", "design": "cash-balance", "where": {"section": "cash"}, "accrual_rate": 0.2, "growth": "cpi"},
    {"name": "Bought", "design": "money-purchase", "where": {"section": "bought"}, "accrual_rate": 0.1}
    | {"column": "fund", "annuity_factor": 20},
    {"name": "Final", "accrual_rate": 0.0125},
]
_OPTIONS = {"commuted": 0.2, "commutation_factors": {65: 15}, "early_reduction": 0.04, "children_until": 18}
_APCI = {"model": "apci", "sex": "M", "year": 2019, "long_term_rate": 0.015}
_LEVEL = Grid(20, 2000, np.full((1, 1), 0.015))
_FLOORED = {"model": "table", "name": "MP-2020 F", "floor": 0.01}


@cache
def populations():
    """Two, in which mortality falls unevenly, and faster in the second."""
    exposures, ages, years = np.full((2, 105, 65), 1e5), np.arange(105)[:, None], np.arange(65)
    rates = {
        name: -10 + 0.09 * ages - fall * years + 0.02 * np.sin(years) for name, fall in (("One", 0.01), ("Other", 0.02))
    }
    return Library(
        tuple(
            Population(name, "invented", 0, 1960, exposures * np.exp([each, 1.1 * each]), exposures)
            for name, each in rates.items()
        )
    )


def _refitted():
    scheme = replace(_scheme(_RETIRED[:1]), library=populations())
    return scheme.changed(
        bases=[scheme.job.headline.changed(**_improving({"improvement": _APCI | {"population": "One"}}, {}))]
    )


def _projected():
    scheme = replace(_scheme(_RETIRED[:1]), library=Library((ImportedGrid("Ours", "invented", _LEVEL, 0.015, 2022),)))
    own = {"improvement": {"model": "table", "name": "Ours"}}
    return scheme.changed(bases=[scheme.job.headline.changed(**_improving(own, {}))])


def _scheme(rows, benefits=None, **basis):
    return scheme_of([_MORE | row for row in rows], benefits, **basis)


def _improving(men, women):
    return {"mortality": {"Men": {"table": "S1PMA", **men}, "Women": {"table": "S1PFA", **women}}}


_MAKERS = {
    "nothing set": lambda: _scheme([*_RETIRED, *_DEFERRED, *_ACTIVE]),
    "everything set": lambda: _scheme(
        [*_RETIRED, *_DEFERRED, *_ACTIVE],
        {"tranches": _TRANCHES, "designs": _DESIGNS[-1:], **_OPTIONS},
        decrements=_TABLES | _OWN_MORTALITY,
        **_RATES,
    ),
    "every design": lambda: _scheme([_ACTIVE[0], *_OTHER_DESIGNS], {"designs": _DESIGNS}, **_RATES),
    "only pensioners": lambda: _scheme(
        _RETIRED[:2],
        {"tranches": _TRANCHES, "designs": _DESIGNS, **_OPTIONS},
        decrements=_TABLES | _OWN_MORTALITY,
        **_RATES,
    ),
    "a share": lambda: _scheme(
        _ACTIVE[:1],
        {"tranches": [{"name": "Flat", "share": 0.3, "revaluation": "none", "increase": "none"}, {"name": "Rest"}]},
        **_RATES,
    ),
    "contracted out": lambda: _scheme(
        [_RETIRED[0] | {"at_65": 400}, aged(58, "deferred", date_left_service="1995-06-30")],
        {"tranches": _CONTRACTED_OUT, "increase_month": 4},
        inflation_volatility=0.015,
        national_earnings=0.035,
        **_RATES,
    ),
    "a wedge": lambda: _scheme(
        [_RETIRED[0]],
        {"tranches": [{"name": "All", "increase": "cpi"}]},
        **_RATES | {"cpi_wedge": 0.01, "cpi_wedge_changes": "2030-02-01", "later_cpi_wedge": 0.001},
    ),
    "compensation": lambda: _scheme(
        [_RETIRED[0], _DEFERRED[0]],
        {"tranches": [{"name": "Old", "column": "gmp", "before_1997": True}, {"name": "Rest"}], "guarantee_years": 5},
        compensation=True,
        pre_1997_increases=True,
        pre_1997_share=0.5,
        **_RATES,
    ),
    "equalised": lambda: _scheme(
        [_RETIRED[1] | {"twin": 1100, "higher_twin": 1200}],
        {"tranches": [{"name": "All", "twin_column": "twin"}]},
        **_RATES,
    ),
    "retired since": lambda: _scheme([_SINCE], _OPTIONS, **_RATES),
    "only a widow": lambda: _scheme(_RETIRED[2:3], **_RATES),
    "winding up on curves": lambda: _scheme(
        [_DEFERRED[0], _ACTIVE[0], _OTHER_DESIGNS[2]],
        {"tranches": _TRANCHES, "designs": _DESIGNS[2:]},
        **_RATES | {"married": {"M": 0.8, "M_by_age": {50: 0.7}}},
        **dict.fromkeys(("yield_curve", "rpi_curve", "cpi_curve"), _CURVE),
        decrements=_TABLES | _OWN_MORTALITY,
        actives_leave=True,
        retire_at=63,
    ),
    "members' own terms": lambda: _scheme(
        [row | _OWN_TERMS for row in (_RETIRED[0], _DEFERRED[0], _ACTIVE[1])], {"married_column": "wed"}, **_RATES
    ),
    "improvements": lambda: _scheme(
        _RETIRED[:2], **_improving({"improvement": _APCI | {"initial_addition": 0.005}}, {"improvement": _FLOORED})
    ),
    "refitted": _refitted,
    "imported projection": _projected,
    "idle improvements": lambda: _scheme(
        _RETIRED[:2],
        **_improving(
            {"improvement": _APCI | {"long_term_rate": 0}, "bands": {50: 0.9}},
            {"improvement": _FLOORED | {"floor": -0.1}},
        ),
    ),
    "frozen rates": lambda: _scheme(
        _RETIRED[:2],
        **_improving(
            {"improvement": {"model": "flat", "rate": 0.01}, "use": "C", "use_year": 2020}, {"use_year": 2020}
        ),
    ),
}
NAMES = tuple(_MAKERS)
OF_MORTALITY = ("improvements", "idle improvements", "frozen rates")


@cache
def configured(name):
    """Its benefits are the basis's own, so that every place is within the basis."""
    scheme = _MAKERS[name]()
    basis = scheme.job.headline
    return scheme.changed(
        benefits=None, bases=[basis.changed(benefits=scheme.job.benefits_of(basis), groups=scheme.job.groups)]
    )
