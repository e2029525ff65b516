"""Writes docs/checks.md: published figures beside ours. Run `python -m tests.docs.checks`."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from calc.mortality.improvements import yearly_rates
from calc.rating import blend, credibility
from calc.valuation.equalisation import method_b, method_c2
from models.analyses.expectancy.factors import factors
from models.analyses.gains.typed_gain import typed_gain
from models.engine.expectancy.life_expectancy import now_and_later
from models.scheme.library import NO_IMPORTS
from models.scheme.mortality.apci import apci_improvement
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.mortality.rates import mortality_for
from models.scheme.sections.calculator import Calculator
from tests.calc.valuation.test_equalisation_methods import pasa_pensions
from tests.docs import statutory_checks
from tests.models.analyses.small_scheme import basis, scheme_on

PAGE = Path(__file__).parents[2] / "docs" / "checks.md"
INTRODUCTION = """# Checks against published figures

A figure agrees if ours is within half a unit of the source's last decimal place. Each table gives the figure that is
furthest out by that measure, any that doesn't agree, and an example. A test fails if any figure doesn't agree,
unless its section allows more. `python -m tests.docs.checks --all` lists every figure.

No published figure tests the improvement model's weights for 2020 to 2022, or its initial addition.
The fit to deaths by deprivation needs data that the program doesn't hold, so it is tested apart from this page.
"""
THESIS = "*Measuring the Impact of Mortality Experience on an Actuarial Valuation* (2017)"
SEXES = {"M": "Men", "F": "Women"}
# What it is, the source's figure as printed, and ours.
Row = tuple[str, str, float]


@dataclass(frozen=True)
class Section:
    title: str
    source: str
    rows: list[Row]
    tolerance: float | None = None

    def allowed(self, printed: str) -> float:
        return self.tolerance or 0.5 * 10 ** -_places(printed)

    @property
    def disagreeing(self) -> list[Row]:
        return [row for row in self.rows if _units_out(row) > 0.5]

    @property
    def examples(self) -> list[Row]:
        """The first, the furthest out of the rest, and all that don't agree."""
        chosen = {self.rows[0], max(self.rows[1:], key=_units_out), *self.disagreeing}
        return [row for row in self.rows if row in chosen]


def _units_out(row: Row) -> float:
    """In the source's last place. It is rounded so that ties fall the same way on every machine."""
    _, printed, ours = row
    return round(abs(ours - float(printed)) * 10.0 ** _places(printed), 6)


def _places(printed: str) -> int:
    return len(printed.partition(".")[2])


def _factor(column: str, mortality: Any, age: int = 65, **rest: Any) -> float:
    given = {"mortality": mortality, "ages": age, "date": "2020-01-01", "discount": 0.04, "timing": "annual-advance"}
    return factors(Calculator.read(given | rest), NO_IMPORTS).table("factors").frame[column][0]


def _projected(table: str, scale: str) -> dict[str, Any]:
    return {"table": table, "improvement": {"model": "table", "name": scale}}


def _model(sex: str, **settings: Any) -> ApciImprovement:
    return ApciImprovement.read({"sex": sex, "year": 2022, "long_term_rate": 0.015, **settings})


def _at_65(name: str, assumption: Assumption, on: date, printed: str) -> Iterator[Row]:
    years = now_and_later(mortality_for(assumption), on)
    yield from zip((f"{name}, now 65", f"{name}, now 45"), printed.split(), years, strict=True)


def _period() -> Iterator[Row]:
    for name, printed in {"PA90(m-2)": "15.916", "PA90(f-2)": "20.021", "PMA92": "16.943", "PFA92": "19.886"}.items():
        yield name, printed, _factor("period_life_expectancy", name)


def _rates() -> Iterator[Row]:
    names = ("PC{}A00", "S1N{}A", "S1P{}A", "S1P{}A_H", "PN{}A00")
    for name, pair in zip(names, ("10.87 6.82", "10.39 7.17", "11.24 7.94", "18.33 9.18", "10.40 6.54"), strict=True):
        for sex, printed in zip(SEXES, pair.split(), strict=True):
            yield f"`{name.format(sex)}`", printed, 1000 * _factor("q", name.format(sex))


def _examination_tables() -> Iterator[Row]:
    published = {"PMA92C20": "15.632 13.666 11.562 9.456 19.832", "PFA92C20": "16.652 14.871 12.934 10.933 22.776"}
    for name, figures in published.items():
        *annuities, years = figures.split()
        for age, printed in zip((60, 65, 70, 75), annuities, strict=True):
            yield f"{name}, annuity-due at 4%, age {age}", printed, _factor("annuity", name, age)
        yield f"{name}, life expectancy at 65", years, _factor("life_expectancy", name)
    joint = _factor("joint", "PMA92C20", second_life="PFA92C20", younger_by=3)
    yield "Joint life annuity-due, man 65 and woman 62", "12.427", joint


def _blends() -> Iterator[Row]:
    cases = (
        (217, 0.87, 0.76, "59.3", "0.8252"),
        (48, 0.94, 1.49, "86.7", "1.0133"),
        (93, 1.07, 0.86, "77.2", "1.0221"),
    )
    for deaths, postcode, experience, weight, combined in cases:
        own, rated = blend.from_experience(experience, deaths), blend.from_postcodes(postcode, deaths)
        estimate, on_experience = blend.combine(own, rated, deaths)
        yield f"{deaths} deaths: weight on postcodes, %", weight, 100 * (1 - on_experience)
        yield f"{deaths} deaths: {postcode} combined with experience of {experience}", combined, estimate.mean
        if deaths == 217:
            for name, printed, each in (
                ("experience", "6.79", own),
                ("postcodes", "5.62", rated),
                ("blend", "4.33", estimate),
            ):
                yield f"{deaths} deaths: deviation of the {name}, %", printed, 100 * each.deviation


def _credibility() -> Iterator[Row]:
    needed, dispersed = credibility.deaths_needed(0.05, 0.9), credibility.deaths_needed(0.05, 0.9, 1.25)
    weight = credibility.credibility(703, 1635)
    yield "Deaths for full credibility, within 5% with probability 90%", "1082", needed
    yield "Credibility of 703 deaths, where 1,635 are needed", "0.656", weight
    yield "q70 of 0.022 after that, with A/E of 2.20", "0.0393", 0.022 * credibility.adjustment(weight, 2.2)
    yield "Deaths needed with a dispersion of 1.25", "1353", dispersed
    yield "Credibility of 500 deaths then", "0.608", credibility.credibility(500, dispersed)
    yield "Thousands of life-years needed where q is 0.0095", "113.9", credibility.years_needed(needed, 0.0095) / 1000
    rate = _factor("q", _projected("UP-94 M", "Scale AA"), 70, date="2005-01-01")
    yield "q70, UP-94 men with Scale AA to 2005", "0.022", rate


def _gains() -> Iterator[Row]:
    keys = [f"{side}_{key}" for side in ("actual", "expected") for key in ("pension", "annuity", "reversion", "spouse")]
    inputs = {
        "Retired men": (0.9, 579.0, 8.34, 3.51, 10.78, 625.8, 9.17, 3.82, 11.74),
        "Retired women": (0.6, 80.5, 10.2, 1.13, 7.84, 53.0, 9.27, 0.97, 7.07),
        "Widowers": (0, 5.0, 4.5, 0, 0, 4.9, 7.53, 0, 0),
        "Widows": (0, 196.0, 8.25, 0, 0, 166.0, 6.95, 0, 0),
    }
    lines = [
        {"name": name, "spouse_fraction": 0.7, **dict(zip(["married", *keys], row, strict=True))}
        for name, row in inputs.items()
    ]
    result = typed_gain(scheme_on(basis("B", "S1PMA"), mortality_gain={"lines": lines}))
    gains = result.table("typed_mortality_gain").frame.gain[: len(lines)]
    yield from zip(inputs, ("-439.1", "238.7", "-14.4", "463.3"), gains, strict=True)


def _universities() -> Iterator[Row]:
    cases = (("M", "S1NMA_L", 0.965, 0.018, "24.6 26.6"), ("F", "RFV00", 1.013, 0.016, "26.1 27.9"))
    for sex, table, multiplier, rate, printed in cases:
        model = _model(sex, year=2016, smoothing=8.5, long_term_rate=rate)
        assumption = Assumption(table=table, multiplier=multiplier, improvement=model)
        yield from _at_65(
            f"{SEXES[sex]}: {multiplier:.1%} of `{table}`, long-term rate {rate:.1%}",
            assumption,
            date(2018, 3, 31),
            printed,
        )


def _equalisation() -> Iterator[Row]:
    own, twin = pasa_pensions()
    labels = (f"The man's advantage over his twin in year {year}" for year in range(1, 6))
    yield from zip(labels, ("3.51", "-1.83", "20.35", "42.20", "-14.82"), own - twin, strict=True)
    yield "Owed by method B, before interest", "16.65", method_b(own, twin).sum()
    yield "Owed by method C2", "0.00", method_c2(own, twin).sum()


def _improvement_model() -> Iterator[Row]:
    fits = {
        "M": "108 6470.62 -3.985364 -0.025495 0.073902 -0.005189",
        "F": "111 7743.55 -4.497475 -0.017570 0.059098 -0.074405",
    }
    names = ("cells adjusted", "weighted deviance", "α(65)", "β(65)", "κ(2022)", "γ(1957)")
    for sex, printed in fits.items():
        fit = apci_improvement(_model(sex), NO_IMPORTS).fit
        s = fit.surface
        found = (fit.cells_adjusted, fit.deviance, s.alpha[45], s.beta[45], s.kappa[-1], *s.gamma[s.cohorts == 1957])
        yield from zip((f"{SEXES[sex]}: {name}" for name in names), printed.split(), found, strict=True)
    years = np.array([2010, 2022, 2030, 2050])
    for sex, age, printed in (
        ("M", 65, "2.8090 0.3373 -0.1837 1.4819"),
        ("M", 85, "2.0750 0.1736 0.7972 1.1163"),
        ("F", 75, "2.7625 0.3518 0.5339 1.3951"),
    ):
        rates = 100 * yearly_rates(apci_improvement(_model(sex), NO_IMPORTS), np.array([age]), years)[0]
        labels = (f"{SEXES[sex]} aged {age}: improvement in {year}, %" for year in years)
        yield from zip(labels, printed.split(), rates, strict=True)
    for sex, printed in (("M", "21.337 23.012"), ("F", "23.842 25.623")):
        assumption = Assumption(table=f"S1P{sex}A", improvement=_model(sex))
        yield from _at_65(f"S1P{sex}A: life expectancy at 65 on 1 January 2025", assumption, date(2025, 1, 1), printed)


def _other_tables() -> Iterator[Row]:
    yield "PA90(f-3), period life expectancy at 65", "20.844", _factor("period_life_expectancy", "PA90(f-3)")
    for sex, printed in (("M", "13.319"), ("F", "14.186")):
        annuity = _factor("annuity", _projected(f"Pri-2012 {sex}", "MP-2020"), timing="monthly-advance")
        yield f"{SEXES[sex]}: Pri-2012 with MP-2020, monthly in advance at 4%, 65 on 1 January 2020", printed, annuity


def sections() -> list[Section]:
    separate = "Not published: a separate implementation of the same method."
    tables = "*Formulae and Tables for Examinations* (Faculty and Institute of Actuaries, 2002)."
    universities = (
        "The Universities Superannuation Scheme's reported life expectancies at 65, at 31 March 2018, on CMI_2016 with"
        " smoothing of 8.5. Ours are on EW_2016, which is not the CMI's model, so 0.1 years is allowed."
    )
    hmrc = (
        "*How to calculate your scheme member's Guaranteed Minimum Pension* (2018). The amounts here are rounded as"
        " HMRC rounds them; a valuation rounds nothing."
    )
    orders = (
        "The whole tables of SI 2002/2951, 2009/3267, 2023/1265 and 2025/1211. Ours are from September's inflation."
    )
    return [
        Section("Period life expectancy at 65", f"{THESIS}.", [*_period()]),
        Section("Deaths per thousand at 65", "A 2011 sample report from mortalityrating.com.", [*_rates()]),
        Section("Annuities", tables, [*_examination_tables()]),
        Section(
            "The blend", f"{THESIS}. The combined multipliers are separate arithmetic on its figures.", [*_blends()]
        ),
        Section(
            "Limited fluctuation",
            f"*Selecting Mortality Tables: A Credibility Approach* (2008), and {THESIS}.",
            [*_credibility()],
        ),
        Section(
            "Mortality gain in thousands of pounds", f"Separate arithmetic on the inputs in {THESIS}.", [*_gains()]
        ),
        Section(
            "GMP equalisation, in pounds",
            "The second example in PASA's guidance on methods (2019), which rounds each year. A penny is allowed.",
            [*_equalisation()],
            0.011,
        ),
        Section("Against a basis on the CMI's model", universities, [*_universities()], 0.1),
        Section(
            "The improvement model", f"{separate} EW_2022, with a long-term rate of 1.5%.", [*_improvement_model()]
        ),
        Section("Other tables", separate, [*_other_tables()]),
        Section("Caps and floors, %", f"{separate} The volatility is 1.5%.", [*statutory_checks.caps_and_floors()]),
        Section("GMP: HMRC's examples", hmrc, [*statutory_checks.hmrc()]),
        Section(
            "GMP: PASA's example", "PASA's guidance on methods of equalisation (2019).", [*statutory_checks.pasa()]
        ),
        Section("Revaluation of a leaver, %", "Read from the Orders below.", [*statutory_checks.leavers()]),
        Section("The Revaluation Orders, %", orders, [*statutory_checks.orders()], 0.05 + 1e-9),
    ]


def _agreement(section: Section) -> str:
    count, out = len(section.rows), len(section.disagreeing)
    return f"Of {count} figures, {count - out} agree to the last place." if out else f"All {count} figures agree."


def page(found: list[Section], in_full: bool = False) -> str:
    lines = [INTRODUCTION]
    for section in found:
        lines.append(f"## {section.title}\n\nSource: {section.source} {_agreement(section)}\n")
        lines.append("| Figure | Source | Ours |\n|---|--:|--:|")
        rows = section.rows if in_full else section.examples
        lines += [f"| {name} | {printed} | {ours:.{_places(printed) + 1}f} |" for name, printed, ours in rows]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    if "--all" in sys.argv:
        print(page(sections(), in_full=True))
    else:
        PAGE.write_text(page(sections()), encoding="utf-8")
