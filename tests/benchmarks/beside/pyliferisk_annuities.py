"""Run by the peers' Python: a yearly annuity in advance for each exact age, on its own cohort's rates."""

import json
import sys
import time

from pyliferisk import Actuarial, aax

given = json.load(sys.stdin)


def annuity(age):
    whole = int(age)
    part, improved = age - whole, 1 - given["improvement"]
    rates = [1000 * q * improved ** (k - part) for k, q in enumerate(given["rates"][whole:])]
    table = Actuarial(lx=[], qx=[], nt=[whole, *rates, 1000], i=given["discount"])
    # It knows only whole ages, and l is linear between them.
    younger, older = (1 - part) * table.lx[whole], part * table.lx[whole + 1]
    return (younger * aax(table, whole) + older * aax(table, whole + 1)) / (younger + older)


start = time.perf_counter()
values = [annuity(age) for age in given["ages"]]
print(json.dumps({"seconds": time.perf_counter() - start, "values": values}))
