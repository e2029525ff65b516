"""The law on revaluation for the slow reference: one member, with plain dates, counting one year at a time."""

import csv
from datetime import date, timedelta
from functools import cache
from math import floor, log, prod
from statistics import NormalDist

from resources import FOLDER
from tests.models.analyses.benefits.making import ON


def _table(name):
    return list(csv.DictReader((FOLDER / "statutory" / f"{name}.csv").read_text().splitlines()))


SEPTEMBER = {int(row["year"]): float(row["rate"]) / 100 for row in _table("september_inflation")}
ORDERS = {int(row["order_year"]): float(row["rate"]) / 100 for row in _table("section148_orders")}
FIXED = [(date.fromisoformat(row["left_from"]), float(row["rate"]) / 100) for row in _table("gmp_fixed_rates")]


def years_on(day, years):
    return date(day.year + years, day.month, 1) + timedelta(day.day - 1)


@cache
def complete_years(since, to):
    return sum(years_on(since, years) <= to for years in range(1, 90))


def day_at(born, age):
    last, following = years_on(born, floor(age)), years_on(born, floor(age) + 1)
    return last + timedelta(round((age % 1) * (following - last).days))


def assumed(rates, day):
    return rates[complete_years(ON, day)]


def fixed_rate(left):
    return [rate for start, rate in FIXED if start <= left][-1]


@cache
def within(rate, low, high, volatility):
    """The mean of a lognormal rise between its limits, from the chances of ending below, between and above them."""

    def below(limit, shift):
        return NormalDist().cdf(log((1 + limit) / (1 + rate)) / volatility + shift * volatility / 2)

    between = (1 + rate) * (below(high, -1) - below(low, -1))
    return (1 + low) * below(low, 1) + between + (1 + high) * (1 - below(high, 1)) - 1


def by_orders(left, to, cap, cpi):
    def september(year):
        is_known = year in SEPTEMBER and date(year, 10, 31) <= ON
        return SEPTEMBER[year] if is_known else assumed(cpi, date(year, 9, 15))

    years = complete_years(left, to) * (left.year >= 1986)
    return max(1, min(prod(1 + september(to.year - back) for back in range(1, years + 1)), (1 + cap) ** years))


def gmp_to_its_age(index, left, due, to, earnings):
    aprils = [date(year, 4, 6) for year in range(1978, 2120) if left < date(year, 4, 6) <= due][:-1]
    aprils = [day for day in aprils if day <= to]
    if index == "gmp-fixed":
        return (1 + fixed_rate(left)) ** len(aprils)
    orders = prod(1 + (ORDERS[day.year] if date(day.year, 3, 31) <= ON else earnings) for day in aprils)
    return min(orders, 1.05 ** len(aprils)) if index == "gmp-limited" else orders


def gmp_lateness(due, to, increase, known):
    """`known` gives the rise in an April that needs no assumption."""
    first = due.year + (due >= date(due.year, 4, 6))
    aprils = range(first, first + complete_years(due, to))
    weeks = (to - due).days // 7
    risen = prod(1 + known.get(year, assumed(increase, date(year, 4, 6))) for year in aprils)
    return risen * (1 + weeks / 700 * (weeks >= 7))


def known_rises(tranche, benefits):
    """By the year of a rise that comes before November."""
    rule, known = tranche.increase, {}
    if benefits.published_increases and rule.index == "cpi":
        low, high = -1 if rule.floor is None else rule.floor, 1 if rule.cap is None else rule.cap
        known = {year + 1: min(high, max(low, rate)) for year, rate in SEPTEMBER.items() if date(year, 10, 31) <= ON}
    return known | {int(year): rate for year, rate in tranche.known_increases.points}
