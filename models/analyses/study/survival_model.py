"""Which law of mortality, with which rating factors, describes the members' lifetimes?"""

from calc.graduation.laws import State, totals_by_age
from calc.graduation.likelihood import SLOPE
from models import formats
from models.analyses import Analysis
from models.analyses.study import model_report as report
from models.analyses.study.model_tests import fit_checks
from models.engine.experience.model_fits import NOT_CONVERGED, LawFits, law_fits
from models.engine.experience.model_lives import has_study, settings_of
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.fits import LAW_NAMES

TITLE = "Survival model"


def _survival_model(scheme: Scheme) -> Result:
    law, found = settings_of(scheme).law, law_fits(scheme)
    name, fit = LAW_NAMES[law], found.fits[law]
    scope = Note(f"{found.lives.scope}: {formats.counted(int(found.lives.died.sum()), 'death')}.")
    if fit is None:
        return Result(TITLE, (_comparison(found),), notes=(scope, Note(f"The {name} fit {NOT_CONVERGED}", True)))
    ages, deaths, exposure, fitted = totals_by_age(fit, found.by_age)
    note = "Levels and slopes are on the log scale. A factor's ratio is to its reference level."
    blocks = (
        report.estimates("law_estimates", fit, found.factors, note),
        report.fit_chart(
            "law_fit", f"Crude rates and the {name} fit, with 95% intervals", ages, deaths, exposure, fitted
        ),
        _comparison(found),
        *fit_checks(
            "law",
            "",
            ages,
            deaths,
            fitted,
            sum(p.term.factor is None and p.state is State.FITTED for p in fit.parameters),
        ),
    )
    notes = [scope, *report.cautions(fit, found.factors), *report.empty_ages("Nobody", ages, deaths)]
    if (fit.shapes[SLOPE, fit.rated] <= 0).any():
        notes.append(Note("For some lives the fitted mortality falls with age. Their tables can't be saved.", True))
    return Result(TITLE, blocks, notes=tuple(notes))


def _comparison(found: LawFits) -> Table:
    columns = (
        Column("law", "Law"),
        Column("parameters", "Parameters", formats.COUNT),
        Column("log_likelihood", "Log-likelihood", formats.TWO_PLACES),
        Column("aic", "AIC", formats.TWO_PLACES),
        Column("bic", "BIC", formats.TWO_PLACES),
        Column("remark", "Remark"),
    )
    rows: list[dict[str, object]] = []
    for law, fit in found.fits.items():
        row: dict[str, object] = {"remark": "Did not converge"}
        if fit is not None:
            stuck = any(parameter.state is State.ON_BOUNDARY for parameter in fit.parameters)
            row = {"parameters": fit.size, "log_likelihood": fit.log_likelihood, "aic": fit.aic, "bic": fit.bic}
            row["remark"] = "A parameter is on its boundary" if stuck else ""
        rows.append({"law": LAW_NAMES[law], **row})
    note = "The lowest AIC is the best balance of fit and simplicity. A gap under 2 means little."
    return Table.of("laws", "The four laws, with the same factors", columns, rows, note=note, shown=Shown.TO_ACTUARY)


survival_model = report.or_reason(TITLE, _survival_model)
ANALYSIS = Analysis(survival_model, 36, "Experience", has_study, rests_on_bases=False, tab=TITLE, section="models")
