"""Schemes from a few rows of members, valued on 1 January 2026."""

from datetime import date

import pandas as pd

from models.files.members.assembly import members_from_text
from models.scheme.job import Job
from models.scheme.scheme import Scheme
from tests.models.analyses.small_scheme import GROUPS

ON = date(2026, 1, 1)


def aged(age, status="pensioner", **rest):
    return {"sex": "M", "date_of_birth": f"{2026 - age}-01-01", "status": status, "pension": 1000, **rest}


def members_of(rows):
    text = pd.DataFrame(rows, index=range(2, len(rows) + 2), dtype=object).fillna("").astype(str)
    return members_from_text(text.assign(id=[f"m{row}" for row in text.index]), ON)


def scheme_of(rows, benefits=None, **basis):
    usual = {"name": "Only", "date": ON, "discount": 0.05, "timing": "annual-advance"}
    basis = usual | {"mortality": {"Men": "PA90M", "Women": "PA90F"}} | basis
    job = {"scheme": {"name": "Worked", "valuation_date": ON}, "groups": GROUPS, "bases": [basis]}
    return Scheme(Job.read(job | ({"benefits": benefits} if benefits else {})), members_of(rows))
