"""A specimen's accrued benefit, from pay and service."""

from models.engine.valuation.terms import in_service_growth
from models.exports.review.checks import Comparisons
from models.exports.review.formula import Formula, constant, total
from models.exports.review.sheets import FINE, MONEY, PERCENT
from models.exports.review.specimens import FUND, PAY, Specimen
from models.scheme.benefits import FUNDED_DESIGNS, Design
from models.scheme.entitlements import service_years


def rebuild_accrual(found: Comparisons, specimen: Specimen, design: Design) -> Formula:
    """The pension a year or, for a cash balance, the balance."""
    scheme, basis, parts = specimen.alone, specimen.valuation.basis, [part for part, _ in specimen.valuation.parts]
    assert scheme is not None
    is_bought = design.design == "money-purchase"

    def given(label: str, figure: float, shown: str) -> Formula:
        return found.given(specimen.name, label, figure, shown)

    def earnings() -> tuple[Formula, Formula]:
        rate = given("Contribution rate" if is_bought else "Accrual rate", design.accrual_rate, "0.000%")
        return rate * given("Pay", PAY, MONEY), given("Yearly growth in pay", basis.salary_growth, PERCENT)

    def growth() -> Formula:
        return given("Yearly growth of what is earned", in_service_growth(design, basis).yearly(1)[0], PERCENT)

    if design.design in FUNDED_DESIGNS and design.column:
        accrued = given("Fund to date", FUND, MONEY)
    else:
        earned, pay_growth = earnings()
        service = given("Years of service", service_years(scheme.members, scheme.job.scheme.valuation_date)[0], FINE)
        if design.design != "final-salary":
            accrued = earned * _revalued(service, growth(), pay_growth)
        elif (years := design.averaging_years) > 1:
            accrued = (
                earned * service * total([constant(1), *(1 / (1 + pay_growth) ** k for k in range(1, years))]) / years
            )
        else:
            accrued = earned * service
    if is_bought:
        if design.future_contributions and not basis.actives_leave:
            earned, pay_growth = earnings()
            to_work = given("Years until retirement", parts[-1].lives.wait_months[0] / 12, FINE)
            accrued = accrued + earned * _revalued(to_work, pay_growth, growth())
        accrued = accrued / given("Annuity factor", design.annuity_factor or 1, FINE)
    elif (share := scheme.job.benefits_of(basis).share_under_pension_age) < 1:
        accrued = accrued * given("Share paid to those under pension age", share, PERCENT)
    program = sum(float(part.lives.pension[0]) for part in parts if not part.is_step_up)
    label = (
        "Cash balance" if design.design == "cash-balance" else f"Pension {'bought' if is_bought else 'accrued'}, a year"
    )
    return found.add(specimen.name, label, accrued, program, MONEY)


def _revalued(years: Formula, rising: Formula, falling: Formula) -> Formula:
    """The sum of so many years' terms, from 1, each of which is the last times the ratio of two growths."""
    ratio = (1 + rising) / (1 + falling)
    return years if abs(ratio.value - 1) < 1e-9 else (1 - ratio**years) / (1 - ratio)
