"""The demo's settings: an invented basis for each three-yearly valuation since 1999, and one for each other role."""

from typing import Any

from calc.statutory.orders import LOWER_CAP
from models.demo.deferreds import FIXED_INCREASE
from models.demo.last_valuation import (
    COMMUTATION_FACTOR,
    CPI_CAP,
    DEATH_IN_SERVICE,
    EXPENSES,
    GUARANTEE_YEARS,
    History,
)
from models.demo.people import LAST_VALUATION, VALUATION_DATE
from models.scheme.basis import BASIS_KINDS
from models.scheme.job import Job
from models.scheme.sections.study import Study

ASSETS_PER_POUND_OF_PENSION = 12.6
PREVIOUS_FILE = "previous.csv"

_GROUPS = (
    {"name": "Executive men", "where": {"sex": "M", "section": "Executive"}, "spouse": "Women"},
    {"name": "Men", "where": {"sex": "M"}, "spouse": "Widows"},
    {"name": "Widows", "where": {"sex": "F", "status": "dependant"}},
    {"name": "Women", "where": {"sex": "F"}, "spouse": "Men"},
)
_EARLY_GROUPS = (
    {"name": "Men", "where": {"sex": "M"}, "spouse": "Women"},
    {"name": "Women", "where": {"sex": "F"}, "spouse": "Men"},
)

_BEFORE_1997, _BY_ORDERS = {"increase": FIXED_INCREASE, "before_1997": True}, {"revaluation": "statutory"}
_LOWER_ORDERS = {"index": "statutory", "cap": LOWER_CAP}


def _limited(index: str, cap: float) -> dict[str, Any]:
    return {"index": index, "floor": 0, "cap": cap}


_BENEFITS = {
    "increase_month": 4,
    "guarantee_years": GUARANTEE_YEARS,
    "commutation_factors": {65: COMMUTATION_FACTOR},
    "death_in_service": DEATH_IN_SERVICE,
    "tranches": [
        {"name": "Before 1997", "column": "pre_1997", **_BEFORE_1997, **_BY_ORDERS},
        {"name": "Deferred GMP", "column": "gmp", **_BEFORE_1997, "revaluation": "gmp-fixed", "commutable": False},
        {"name": "1997 to 2009", "column": "pre_2009", "increase": _limited("rpi", 0.05), **_BY_ORDERS},
        {"name": "Since 2009", "increase": _limited("cpi", CPI_CAP), "revaluation": _LOWER_ORDERS},
    ],
    "designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}],
}
_DECREMENTS = {
    "withdrawal": {16: 0.1, 25: 0.08, 45: 0.03, 60: 0},
    "ill_health": {16: 0, 30: 0.0003, 50: 0.002, 64: 0.01},
}

# Year: discount rate, pension increases, improvements, and each group's table.
_HISTORY = {
    1999: (0.0675, 0.03, "none", ("PA90(m-2)", "PA90(f-2)")),
    2002: (0.0625, 0.025, "none", ("PMA92 -1", "PFA92 -1")),
    2005: (0.0575, 0.0275, "92", ("PMA92 +2", "PFA92 +2")),
    2008: (0.06, 0.035, "92", ("PNMA00", "115% PNMA00", "105% WA00", "115% PNFA00")),
    2011: (0.055, 0.0325, "EW_2009 [1%]", ("110% S1PMA_L", "110% S1PMA", "110% S1DFA", "110% S1PFA")),
    2014: (0.0475, 0.0325, "EW_2012 [1.5%]", ("110% S1PMA_L", "105% S1PMA", "110% S1DFA", "110% S1PFA")),
    2017: (0.035, 0.0325, "EW_2016 [1.5%]", ("110% S1PMA_L", "105% S1PMA", "105% S1DFA", "105% S1PFA")),
    2020: (0.025, 0.0275, "EW_2019 [1.5%]", ("105% S1PMA_L", "S1PMA", "105% S1DFA", "105% S1PFA")),
    2023: (0.0475, 0.03, "EW_2021 [1.5%]", ("105% S1PMA_L", "S1PMA", "S1DFA", "S1PFA")),
    2026: (0.0525, 0.03, "EW_2022 [1.25%]", ("105% S1PMA_L", "S1PMA", "S1DFA", "S1PFA")),
}
_HEADLINE = max(_HISTORY)
_EXPECTED_RETURN = 0.056
_ASSET_SHARES = {"Gilts": 0.45, "Corporate bonds": 0.25, "Equities": 0.2, "Property": 0.07, "Cash": 0.03}
_INVENTED = "Invented for the demo. It holds no market rate, insurer's price or prescribed figure."
# Each type's differences from the headline basis.
_OTHER_TYPES: dict[str, dict[str, Any]] = {
    "low-dependency": {"discount": 0.0475, "expenses": 0.015},
    "solvency": {"discount": 0.04, "actives_leave": True, "expenses": 0.03},
    "ppf": {
        "name": "Section 179",
        "discount": 0.0475,
        "compensation": True,
        "pre_1997_increases": True,
        "expenses": 0.03,
    },
    "accounting": {"discount": 0.055},
    "transfer": {"discount": _EXPECTED_RETURN},
}
_MARCH_2023 = {"discount": 0.0425, "rpi": 0.034, "cpi": 0.027, "increase": 0.032, "salary_growth": 0.042}
_MARCH_2023_SOURCE = "Invented for the demo. These are not the market's rates on that day."

# They quote no result, so that they hold at any size and seed.
_REPORT = {
    "recommendation": (
        "I recommend that the trustees adopt the proposed mortality assumptions, and agree contributions with the"
        " employer that clear any deficit within six years. (These words are invented, like the scheme.)"
    ),
    "commentary": {
        "Experience": "The executives are few, so I give their own deaths little weight.",
        "Proposal": "The margin allows for the chance that members live longer than the evidence suggests.",
    },
}


def demo_job(history: History) -> Job:
    members = history.members
    pensions = members.numbers("pension")[members.in_scheme(VALUATION_DATE)].sum()
    assets = float(f"{pensions * ASSETS_PER_POUND_OF_PENSION:.3g}")
    last = {"previous": {"date": LAST_VALUATION, "members": PREVIOUS_FILE}, "surplus": history.inputs(assets)}
    details = {"name": "Demo Engineering Pension Scheme", "valuation_date": VALUATION_DATE}
    classes = [{"name": name, "amount": round(share * assets, 2)} for name, share in _ASSET_SHARES.items()]
    expenses = float(f"{EXPENSES * assets:.2g}")
    return Job.read(
        {
            "scheme": details | {"asset_classes": classes, "basis": str(_HEADLINE)},
            "study": Study.three_years_to(VALUATION_DATE).changed(restate_to=VALUATION_DATE),
            "groups": _GROUPS,
            "benefits": _BENEFITS,
            "recovery": {"years": 6},
            "contributions": {"member_rate": 0.07, "expenses": expenses, "expenses_growth": 0.025},
            "march_2023": _MARCH_2023 | {"source": _MARCH_2023_SOURCE},
            "funding_code": {"asset_return": _EXPECTED_RETURN},
            "blend": {"margin": 0.05, "round_to": 0.01},
            "report": _REPORT,
            "bases": [*map(_basis, _HISTORY), *map(_of_type, _OTHER_TYPES)],
            **(last if history.previous else {}),
        }
    )


def _of_type(kind: str) -> dict[str, Any]:
    return _basis(_HEADLINE) | {"name": BASIS_KINDS[kind], "kind": kind, "source": _INVENTED} | _OTHER_TYPES[kind]


def _basis(year: int) -> dict[str, Any]:
    discount, increase, improvement, tables = _HISTORY[year]
    own_groups = _EARLY_GROUPS if len(tables) == len(_EARLY_GROUPS) else ()
    return {
        "name": str(year),
        "date": VALUATION_DATE.replace(year=year),
        "discount": discount,
        "increase": increase,
        "salary_growth": round(increase + 0.01, 4),
        "rpi": round(increase + 0.002, 4),
        "cpi": round(increase - 0.005, 4),
        **({"inflation_volatility": 0.015, "decrements": _DECREMENTS} if year >= LAST_VALUATION.year else {}),
        "spouse_fraction": 0.5,
        "married": {"M": 0.8, "F": 0.65},
        "groups": own_groups,
        "mortality": {
            group["name"]: f"{table}, {improvement}" for group, table in zip(own_groups or _GROUPS, tables, strict=True)
        },
    }
