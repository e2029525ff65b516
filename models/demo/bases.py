"""The demo's settings: an invented basis for each three-yearly valuation since 1999."""

from typing import Any

from models.demo.people import VALUATION_DATE
from models.scheme.job import Job, Study
from models.scheme.members import Members

ASSETS_PER_POUND_OF_PENSION = 13.3

_GROUPS = (
    {"name": "Executive men", "where": {"sex": "M", "section": "Executive"}, "spouse": "Women"},
    {"name": "Men", "where": {"sex": "M"}, "spouse": "Widows"},
    {"name": "Widows", "where": {"sex": "F", "status": "dependant"}},
    {"name": "Women", "where": {"sex": "F"}, "spouse": "Men"},
)


def _flat(rate: float) -> dict[str, Any]:
    return {"model": "flat", "rate": rate}


# Year: discount rate, pension increases, improvements, and each group's table, multiplier and rating.
_HISTORY: dict[int, tuple[float, float, Any, tuple[tuple[str, float, int], ...]]] = {
    1999: (0.0675, 0.03, "none", (("PA90M", 1, -4), ("PA90M", 1, -2), ("PA90F", 1, -2), ("PA90F", 1, -2))),
    2002: (0.0625, 0.025, "none", (("PMA92", 1, -3), ("PMA92", 1, -1), ("PFA92", 1, -1), ("PFA92", 1, -1))),
    2005: (0.0575, 0.0275, "92", (("PMA92", 1, 0), ("PMA92", 1, 2), ("PFA92", 1, 2), ("PFA92", 1, 2))),
    2008: (0.06, 0.035, "92", (("PNMA00", 0.9, 0), ("PNMA00", 1.15, 0), ("WA00", 1.05, 0), ("PNFA00", 1.1, 0))),
    2011: (0.055, 0.0325, _flat(0.0125), (("S1PMA_L", 1, 0), ("S1PMA", 1.05, 0), ("S1DFA", 1.05, 0), ("S1PFA", 1, 0))),
    2014: (0.0475, 0.0325, _flat(0.015), (("S1PMA_L", 0.95, 0), ("S1PMA", 1, 0), ("S1DFA", 1.05, 0), ("S1PFA", 1, 0))),
    2017: (0.035, 0.0325, _flat(0.015), (("S1PMA_L", 0.95, 0), ("S1PMA", 1.05, 0), ("S1DFA", 1.1, 0), ("S1PFA", 1, 0))),
    2020: (0.025, 0.0275, _flat(0.0125), (("S1PMA_L", 0.9, 0), ("S1PMA", 1, 0), ("S1DFA", 1.05, 0), ("S1PFA", 1, 0))),
    2023: (0.0475, 0.03, _flat(0.0125), (("S1PMA_L", 0.9, 0), ("S1PMA", 0.95, 0), ("S1DFA", 1, 0), ("S1PFA", 0.95, 0))),
    2026: (0.0525, 0.03, _flat(0.0125), (("S1PMA_L", 0.9, 0), ("S1PMA", 1, 0), ("S1DFA", 1.05, 0), ("S1PFA", 1, 0))),
}


def demo_job(members: Members) -> Job:
    pensions = members.numbers("pension")[members.in_scheme(VALUATION_DATE)].sum()
    assets = float(f"{pensions * ASSETS_PER_POUND_OF_PENSION:.3g}")
    return Job.read(
        {
            "scheme": {"name": "Demo Engineering Pension Scheme", "valuation_date": VALUATION_DATE, "assets": assets},
            "study": Study.three_years_to(VALUATION_DATE).changed(basis="2023"),
            "groups": _GROUPS,
            "bases": [_basis(year) for year in _HISTORY],
        }
    )


def _basis(year: int) -> dict[str, Any]:
    discount, increase, improvement, tables = _HISTORY[year]
    return {
        "name": str(year),
        "date": VALUATION_DATE.replace(year=year),
        "discount": discount,
        "increase": increase,
        "revaluation": round(increase - 0.005, 4),
        "salary_growth": round(increase + 0.01, 4),
        "spouse_fraction": 0.5,
        "married": {"M": 0.8, "F": 0.65},
        "mortality": {
            group["name"]: {"table": table, "multiplier": multiplier, "rating": rating, "improvement": improvement}
            for group, (table, multiplier, rating) in zip(_GROUPS, tables, strict=True)
        },
    }
