"""The valuation done slowly, as the manual describes it: one life, one way out and one payment at a time.

It shares the survival engine and the reading of settings with the product, and nothing else.
"""

from collections import defaultdict
from datetime import date
from functools import cache, lru_cache
from itertools import accumulate
from math import floor
from operator import mul

import numpy as np

from calc.dates import calendar_time, exact_age
from calc.mortality.survival import survival
from models.scheme.benefits import Tranche
from models.scheme.mortality.rates import mortality_for
from tests.models.analyses.benefits import statutory_reference as law
from tests.models.analyses.benefits.making import ON

YEARS = 125
TIMINGS = {"monthly-advance": (12, 0), "monthly-arrears": (12, 1), "annual-advance": (1, 0), "annual-arrears": (1, 1)}
TIMINGS["continuous"] = (12, 0.5)


def since(day):
    return float(exact_age(np.array([day], dtype="datetime64[D]"), ON)[0])


def to_the_month(years):
    return max(0, floor(12 * years + 0.5)) / 12


def line(table, place):
    return _between(table.points, place) if table else 0.0


@cache
def _between(points, place):
    return float(np.interp(place, *zip(*points, strict=True)))


def forwards(curve, margin=0.0):
    grown = [(1 + line(curve, term) + margin) ** term for term in range(YEARS + 2)]
    return [grown[k + 1] / grown[k] - 1 for k in range(YEARS + 1)]


def level(rate):
    return [rate] * (YEARS + 1)


def running_product(factors):
    return list(accumulate(factors, mul, initial=1))


def growing(rates):
    whole = running_product(1 + rate for rate in rates[:YEARS])
    return cache(lambda time: whole[int(time)] * (1 + rates[int(time)]) ** (time % 1))


def wedge(basis, year):
    """The mean over the days of that year from the valuation date."""
    days = np.arange(f"{ON.year + year}", f"{ON.year + year + 1}", dtype="datetime64[D]")
    later = np.mean(days >= np.datetime64(basis.cpi_wedge_changes)) if basis.cpi_wedge_changes else 0
    return basis.cpi_wedge * (1 - later) + (basis.later_cpi_wedge or 0) * later


def prices(index, basis, usual):
    if index == "cpi" and basis.cpi_wedge is not None and not basis.cpi_curve and (rpi := prices("rpi", basis, None)):
        return [rate - wedge(basis, year) for year, rate in enumerate(rpi)]
    curve, rate = getattr(basis, f"{index}_curve"), getattr(basis, index)
    return forwards(curve) if curve else usual if rate is None else level(rate)


def earnings(basis):
    return basis.salary_growth if basis.national_earnings is None else basis.national_earnings


def rises(rule, basis, usual, left=ON):
    rates = {"basis": usual, "none": level(0), "fixed": level(rule.rate), "gmp-fixed": level(law.fixed_rate(left))}
    rates |= {"gmp-section-148": level(earnings(basis)), "gmp-limited": level(min(0.05, earnings(basis)))}
    rates = rates.get(rule.index) or prices("rpi" if rule.index == "rpi" else "cpi", basis, usual)
    low, high = -0.9 if rule.floor is None else rule.floor, 9 if rule.cap is None else rule.cap
    if basis.inflation_volatility and rule.index in ("rpi", "cpi"):
        return [law.within(rate, low, high, basis.inflation_volatility) for rate in rates]
    return [min(high, max(low, rate)) for rate in rates]


def chances_of_living(mortality, age):
    alive = survival(mortality, np.array([age]), calendar_time(ON), YEARS)[:, 0].tolist()
    return [alive[k + 1] / alive[k] if alive[k] else 0.0 for k in range(YEARS)]


def series(ratio, years):
    return years if abs(ratio - 1) < 1e-9 else (1 - ratio**years) / (1 - ratio)


@lru_cache(maxsize=1000)
def instalments(timing, year, start, stop):
    """How far through that year each payment is made, and the time that it pays for."""
    (count, position), found = TIMINGS[timing], []
    for period in range(count):
        length = min(stop, year + (period + 1) / count) - max(start, year + period / count)
        if length > 0:
            found.append(((period + position) / count, length))
    return found


class Life:
    """`value` and `cashflows` of one row of the member file."""

    def __init__(self, row, scheme, next_year=False):
        self.row, self.next_year, self.status = row, next_year, row["status"]
        self.basis = basis = scheme.job.headline
        self.benefits, self.decrements = scheme.job.benefits_of(basis), basis.decrements
        self.age, sex = since(row["date_of_birth"]), row["sex"]
        self.retired, self.pension_age = self.status in ("pensioner", "dependant"), basis.retirement_age
        self.pension_age = row.get("retirement_age", self.pension_age)
        if "retirement_date" in row:
            self.pension_age = self._age_on(row["retirement_date"])
        self.retired_at = None
        if self.status == "pensioner" and row.get("start_date", "") > ON.isoformat():
            self.status, self.retired, self.retired_at = "deferred", False, self._age_on(row["start_date"])
        own, other, gap = ("Men", "Women", -1) if sex == "M" else ("Women", "Men", 1)
        self.usual = chances_of_living(scheme.mortality(basis, own), self.age)
        self.early, self.ill = (
            chances_of_living(mortality_for(given), self.age) if (given := getattr(by_sex, sex)) else self.usual
            for by_sex in (self.decrements.mortality_before_retirement, self.decrements.ill_health_mortality)
        )
        born = row.get("spouse_date_of_birth")
        spouse_age = since(born) if born else self.age + gap * basis.spouse_age_gap
        self.spouse = chances_of_living(scheme.mortality(basis, other), spouse_age)
        self.leaves_spouse = self._spouses_left(scheme.mortality(basis, other), spouse_age)
        fraction = row.get("spouse_fraction", basis.spouse_fraction)
        fraction /= 1 - basis.past_commutation * (row["status"] == "pensioner")
        for_life = row["pension"] - sum(row[t.column] for t in self.benefits.tranches if t.ends_at_age)
        gmp = sum(row[t.column] for t in self.benefits.tranches if t.revaluation.is_gmp and t.column)
        if "spouse_pension" in row and for_life > gmp * (self.status == "active"):
            fraction = row["spouse_pension"] / for_life
        self.share = fraction * (self.status != "dependant")
        after = forwards(basis.yield_curve, basis.curve_margin) if basis.yield_curve else level(basis.discount)
        self.earned = after if basis.pre_retirement_discount is None else level(basis.pre_retirement_discount)
        self.after, self.before = growing(after), growing(self.earned)
        self.value, self.cashflows, self.mean_level = 0.0, [0.0] * YEARS, level(1)
        self.born, left = date.fromisoformat(row["date_of_birth"]), row.get("date_left_service")
        self.left = min(ON, date.fromisoformat(left)) if left and self.status == "deferred" else ON
        self._entitle()

    def _spouses_left(self, mortality, spouse_age):
        """For a death in each year, the chance that there is a spouse alive at the end of it."""
        row, basis, sex = self.row, self.basis, self.row["sex"]
        alive = running_product(self.spouse)
        by_age, known = getattr(basis.married, f"{sex}_by_age"), row.get(self.benefits.married_column)

        def married(time):
            return line(by_age, self.age + time) if by_age else getattr(basis.married, sex)

        if known in ("married", "single") or basis.married_at == "valuation":
            return [{"married": 1, "single": 0}.get(known, married(0)) * each for each in alive[1:]]
        if basis.married_at == "retirement" and self.status == "pensioner":
            ago = self.age - (
                self._age_on(row["start_date"]) if "start_date" in row else min(self.age, self.pension_age)
            )
            past = survival(mortality, np.array([spouse_age - ago]), calendar_time(ON) - ago, YEARS)[:, 0]
            return [married(-ago) * np.interp(ago, range(YEARS + 1), past) * each for each in alive[1:]]
        wait = to_the_month((self.retired_at or basis.retire_at or self.pension_age) - self.age)
        times = [min(k + 0.5, YEARS if basis.married_at == "death" else wait) for k in range(YEARS)]
        then = np.interp(times, range(YEARS + 1), alive)
        return [married(times[k]) * alive[k + 1] / then[k] if then[k] else 0 for k in range(YEARS)]

    def _earned(self, tranches, amounts, pension, is_final):
        """The amounts of an active whose pay and service give that pension."""
        for_life = [place for place, t in enumerate(tranches) if t.ends_at_age is None]
        named = next((place for place in for_life if tranches[place].takes_unsplit), None)
        gmps = [
            p for p in for_life if tranches[p].revaluation.is_gmp or (named is not None and tranches[p].name == "GMP")
        ]
        excess = {place: amounts[place] for place in for_life if place not in gmps}
        given, due = sum(excess.values()), max(0, pension - sum(amounts[place] for place in gmps))
        if given and not is_final:
            return amounts
        scale = 0 if not given else due / given if named is None else min(1, due / given)
        amounts = [each * scale if place in excess else each for place, each in enumerate(amounts)]
        by_law = any(t.revaluation.is_statutory for t in tranches)
        rest = next((place for place in excess if by_law and tranches[place].takes_the_rest), self._newest(tranches))
        amounts[rest if named is None else named] += due - given * scale
        return amounts

    def _newest(self, tranches):
        ranks = [
            (
                t.ends_at_age is None,
                t.accrues,
                not t.revaluation.is_gmp,
                t.revaluation.is_statutory and t.revaluation.cap == 0.025,
            )
            for t in tranches
        ]
        return max(range(len(tranches)), key=lambda place: (ranks[place], place))

    def _age_on(self, day):
        born = np.array([self.row["date_of_birth"]], dtype="datetime64[D]")
        return float(exact_age(born, date.fromisoformat(day))[0])

    def _entitle(self):
        row, basis, benefits = self.row, self.basis, self.benefits
        design = next((d for d in benefits.designs if row["section"] in d.where["section"]), None)
        if design and self.status != "active" and not (row["status"] == "deferred" and design.column):
            design = None
        if self.next_year and not (design and self.status == "active"):
            return
        tranches = benefits.tranches or (Tranche(name="All"),)
        amounts = [row[t.column] if t.column else None for t in tranches]
        amounts = [row["pension"] - sum(filter(None, amounts)) if a is None else a for a in amounts]
        kind, growth = design and design.design, None
        if design:
            growth = rises(design.growth, basis, self.earned if kind == "money-purchase" else level(basis.revaluation))
            to_go = to_the_month((basis.retire_at or self.pension_age) - self.age)
            service = (ON - date.fromisoformat(row["date_joined"])).days / 365.25
            yearly = design.accrual_rate * row["salary"] * (self.status == "active")
            built_up = yearly * series((1 + growth[0]) / (1 + basis.salary_growth), service)
            if kind == "final-salary":
                years = design.averaging_years
                yearly *= sum((1 + basis.salary_growth) ** -k for k in range(years)) / years
            if self.next_year:
                amounts, built_up = [0] * len(tranches), yearly * min(1, to_go)
            if kind in ("cash-balance", "money-purchase"):
                held = row[design.column] if design.column and not self.next_year else built_up
                self._fund(design, held, yearly, growth, to_go)
            elif self.next_year:
                amounts[self._newest(tranches)] = built_up
            else:
                is_final = kind == "final-salary"
                pension = yearly * service if is_final else built_up
                amounts = self._earned(tranches, amounts, pension, is_final and not design.use_supplied_pension)
        for place, (tranche, amount) in enumerate(zip(tranches, amounts, strict=True)):
            grant = benefits.death_grant * (place == 0 and self.status != "dependant" and not self.next_year)
            self._tranche(tranche, amount, growth if kind == "career-average" else None, grant)

    def _fund(self, design, held, yearly, growth, wait):
        if design.design == "cash-balance":
            held *= 1 if self.age >= self.pension_age else self.benefits.share_under_pension_age
            return self._project(wait, growth, growth, level(0), cash=held, on_death=held, ill="cash")
        fund = held
        if design.future_contributions and not self.next_year and not self.basis.actives_leave:
            fund += yearly * series((1 + self.basis.salary_growth) / (1 + growth[0]), wait)
        pension, increase = fund / design.annuity_factor, level(self.basis.increase)
        return self._project(wait, growth, growth, increase, pension=pension, on_death=held, ill="leaves")

    def _tranche(self, tranche, amount, growth, grant):
        basis, benefits, age, for_life = self.basis, self.benefits, self.age, tranche.ends_at_age is None
        due, stop = tranche.retirement_age or self.pension_age, to_the_month((tranche.ends_at_age or 999) - age)
        increase = rises(tranche.increase, basis, level(basis.increase))
        deferred = rises(tranche.revaluation, basis, level(basis.revaluation), self.left)
        if self.retired:
            increase = self._from_the_next_rise(tranche, increase)
        if self.status == "dependant":
            if age < (benefits.children_until or 0):
                stop = min(stop, to_the_month(benefits.children_until - age))
            return self._project(0, deferred, deferred, increase, pension=amount, stop=stop)
        started = self.retired and self.row.get("start_date")
        retired_ill = started and age - since(started) < (50 if started < "2010-04-06" else 55)
        amount *= 1 if age >= due or retired_ill else benefits.share_under_pension_age
        rest = {"stop": stop, "spouse": amount * self.share * for_life, "grant": grant}
        if self.retired:
            left = to_the_month(benefits.guarantee_years - since(started)) if started else 0
            self._project(0, deferred, deferred, increase, pension=amount, certain=left, **rest)
            return self._step_up(tranche, self.row.get(tranche.gmp_age_column, 0), amount, 0, increase)
        retires = max(age, basis.retire_at or due)
        wait = to_the_month((self.retired_at or retires) - age)
        lump = self.row.get("lump_sum", 0) * (tranche.takes_the_rest and not self.next_year)
        lump *= 1 if age >= due else benefits.share_under_pension_age
        at_gmp_age = amount * self._revalued(tranche, law.day_at(self.born, self._gmp_age), increase)
        by_retirement = self._revalued(tranche, law.day_at(self.born, retires), increase)
        grown = growing(deferred)(wait) if by_retirement else 1
        amount, lump = (each * (by_retirement or 1) / grown for each in (amount, lump))
        rest["spouse"] = amount * self.share * for_life
        step = 1 - benefits.early_reduction if retires < due else 1 + benefits.late_increase
        adjusted, given_up = amount * step ** abs(retires - due), benefits.commuted * for_life * tranche.commutable
        if self.retired_at:
            retires, adjusted, given_up = self.retired_at, amount, 0
        rest |= {"pension": adjusted * (1 - given_up), "certain": benefits.guarantee_years, "ill_pension": amount}
        rest |= {"cash": adjusted * given_up * line(benefits.commutation_factors, retires), "scaled": not growth}
        rest["cash"] += lump * (1 if self.retired_at else step ** abs(retires - due))
        rest["ill_sum"] = lump
        rest["on_death"] = amount * benefits.death_before_retirement * for_life
        growth = growth or level(basis.salary_growth)
        self._project(wait, growth, deferred, increase, **rest)
        at_gmp_age = self.row.get(tranche.gmp_age_column, 0) if self.retired_at else at_gmp_age
        return self._step_up(tranche, at_gmp_age, rest["pension"] * grown, wait, increase)

    @property
    def _gmp_age(self):
        return 65 if self.row["sex"] == "M" else 60

    def _revalued(self, tranche, to, increase):
        """From the amount supplied to the amount on that day. Nil where it simply grows at the rate assumed."""
        rule, basis, due = tranche.revaluation, self.basis, law.day_at(self.born, self._gmp_age)
        at_leaving = self.row["status"] == "deferred" and self.row.get("deferred_amounts") == "at-leaving"
        if (self.status == "active" and not basis.actives_leave) or not (rule.is_statutory or at_leaving):
            return 0

        def factor(day):
            if rule.index == "statutory":
                return law.by_orders(self.left, day, rule.cap, prices("cpi", basis, level(basis.revaluation)))
            if not rule.is_gmp:
                return (1 + (rule.rate or 0)) ** law.complete_years(self.left, day)
            late = law.gmp_lateness(due, day, increase, law.known_rises(tranche, self.benefits))
            return law.gmp_to_its_age(rule.index, self.left, due, day, earnings(basis)) * late

        return 1 if self.retired_at else factor(to) / (1 if at_leaving else factor(ON))

    def _from_the_next_rise(self, tranche, increase):
        """The valuation date is 1 January."""
        month = self.benefits.increase_month
        known = law.known_rises(tranche, self.benefits).get(ON.year + ((month or 1) == 1))
        increase = increase if known is None else [known, *increase[1:]]
        self.mean_level = [1 + rate * (13 - month) / 12 * (month > 1) for rate in increase] if month else level(1)
        return increase

    def _step_up(self, tranche, due, paid, start, increase):
        """`paid` is this tranche's pension when it starts."""
        wait, risen, levels = to_the_month(self._gmp_age - self.age), growing(increase), self.mean_level
        if tranche.revaluation.is_gmp and wait > start and due:
            by_then = levels[int(wait)] ** (1 - wait % 1) * levels[int(wait) + 1] ** (wait % 1)
            rise = max(0, due - paid * by_then * risen(wait) / risen(start))
            increase = rises(tranche.increase, self.basis, level(self.basis.increase))
            self.mean_level = level(1)
            self._project(wait, level(0), level(0), increase, pension=rise, spouse=rise * self.share)

    def _pay(self, year, time, amount, began):
        self.cashflows[year] += amount
        began *= not self.retired
        self.value += amount / self.before(began) * self.after(began) / self.after(time)

    def _pay_yearly(self, year, opening, closing, began, start=0, stop=999):
        for through, length in instalments(self.basis.timing, year, start, stop) if opening or closing else ():
            rate = (opening + (closing - opening) * through) * self.mean_level[year]
            self._pay(year, year + through, length * rate, began)

    def _project(self, n, growth, deferred, increase, *, pension=0, stop=999, certain=0, spouse=0, cash=0, **more):
        """Each state holds its chance, and that chance times what a pension of 1 has become."""
        tables, serving = self.decrements, self.status == "active" and not self.basis.actives_leave
        growth, deferred, increase = growing(growth if serving else deferred), growing(deferred), growing(increase)
        before = [min(1, max(0, n - k)) for k in range(YEARS)]
        scale = [line(tables.salary_scale, int(self.age) + k) * serving * more.get("scaled", 0) for k in range(YEARS)]
        promotion = running_product((1 + scale[k]) ** before[k] for k in range(YEARS))
        staying, left, left_pension, ill_lives, at_retirement = 1.0, 0.0, 0.0, 0.0, 0.0
        ill_pensions, widowed = {}, defaultdict(float)
        early = self.usual if self.retired else self.early
        for k, part in enumerate(before):
            living = early[k] ** part * self.usual[k] ** (1 - part)
            dying, leaving, ill = 1 - living, 0, 0
            if serving and part:
                age = int(self.age) + k
                leaving, ill = part * line(tables.withdrawal, age), part * line(tables.ill_health, age)
                if tables.death_in_service:
                    dying = 1 - (1 - line(tables.death_in_service, age)) ** part * self.usual[k] ** (1 - part)
            if more.get("ill") == "leaves":
                leaving, ill = leaving + ill, 0
            fixed, exit_time = min(n, k if part == 1 else n), k + part / 2
            risen = increase(k) / increase(n) if k >= n else 1
            stayer = growth(fixed) * promotion[k if part == 1 else YEARS] * risen
            leaver = deferred(fixed) * risen
            at_exit = growth(exit_time) * promotion[k] * (1 + scale[k]) ** (part / 2)
            opening = staying * stayer + left_pension * leaver
            ceasing = staying * dying * stayer + left_pension * (1 - living) * leaver
            deaths = (staying * dying + left * (1 - living)) * (1 - part) + ill_lives * (1 - self.ill[k])
            left_pension = left_pension * living + staying * leaving * at_exit / deferred(exit_time)
            left, ill_lives = left * living + staying * leaving, ill_lives * self.ill[k] + staying * ill
            falling_ill, staying = staying * ill * at_exit, staying * (1 - dying - leaving - ill)
            closing = staying * stayer + left_pension * leaver
            if k == int(n):
                at_retirement = opening + (closing - opening) * (n - k)
                self._pay(k, n, cash * at_retirement, n)
            guaranteed = pension * at_retirement * risen
            self._pay_yearly(k, guaranteed, guaranteed, n, n, min(stop, n + certain))
            self._pay_yearly(k, pension * opening, pension * closing, n, n + certain, stop)
            self._pay(k, k + 0.5, more.get("on_death", 0) * ceasing * part, fixed)
            self._pay(k, k + 0.5, more.get("grant", 0) * deaths, 0)
            if more.get("ill") == "cash":
                self._pay(k, k + 0.5, cash * falling_ill, exit_time)
            elif falling_ill:
                self._pay(k, k + 0.5, more["ill_sum"] * falling_ill, exit_time)
                ill_pensions[exit_time] = 0.0
            newly, rise = defaultdict(float, {fixed: ceasing}), increase(k + 1) / increase(k)
            for began, held in ill_pensions.items():
                ending, amount = held * self.ill[k] + falling_ill * (began == exit_time), more["ill_pension"]
                self._pay_yearly(k, amount * held, amount * ending, began, 0, stop)
                newly[began] += held * (1 - self.ill[k])
                ill_pensions[began] = ending * rise
            for began in {*widowed, *newly} if spouse else ():
                at_end = widowed[began] * self.spouse[k] + newly[began] * self.leaves_spouse[k]
                self._pay_yearly(k, spouse * widowed[began], spouse * at_end, began)
                widowed[began] = at_end * rise
