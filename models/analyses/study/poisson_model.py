"""Which factors explain where deaths differ from those expected?"""

from calc.graduation.laws import totals_by_age
from models import formats
from models.analyses import Analysis
from models.analyses.settings.idle_sections import noting_idle
from models.analyses.study import model_report as report
from models.analyses.study.model_tests import fit_checks
from models.engine.experience.model_fits import Glm, glm
from models.engine.experience.model_lives import has_study, settings_of
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.fits import Models

TITLE = "GLM"


@noting_idle("models")
def _poisson_model(scheme: Scheme) -> Result:
    asked, found = settings_of(scheme), glm(scheme)
    fit = found.fit
    ages, deaths, expected, fitted = totals_by_age(fit, found.cells)
    note = (
        f"On the log scale. The level's ratio is A/E for the reference lives. AIC {fit.aic:,.2f}; BIC {fit.bic:,.2f}."
    )
    title = "A/E by age and the fit, with 95% intervals"
    blocks = (
        report.estimates("glm_estimates", fit, found.factors, note),
        *([_steps(found, asked)] if found.steps else []),
        report.fit_chart("glm_fit", title, ages, deaths, expected, fitted, relative=True),
        *fit_checks("glm", "", ages, deaths, fitted, sum(p.term.factor is None for p in fit.parameters)),
    )
    against = "one table for each sex, its largest group's" if asked.one_table_per_sex else "the study's basis"
    notes = [
        Note(f"{found.lives.scope}: {formats.counted(round(fit.deaths), 'death')}, against {against}."),
        *report.cautions(fit, found.factors),
        *report.empty_ages("Nobody", ages, deaths),
    ]
    if failed := [report.term_name(term, found.factors) for term in found.failed]:
        notes.append(Note(f"Selection passed over steps that did not converge: {'; '.join(failed)}.", True))
    return Result(TITLE, blocks, notes=tuple(notes))


def _steps(found: Glm, asked: Models) -> Table:
    verb, start = ("Add", "A level alone") if asked.selection == "forward" else ("Drop", "Every term")
    rows = [
        {
            "step": f"{verb}: {report.term_name(step.term, found.factors)}" if step.term else start,
            "criterion": step.criterion if step.criterion < float("inf") else None,
        }
        for step in found.steps
    ]
    columns = Column("step", "Step"), Column("criterion", asked.criterion.upper(), formats.TWO_PLACES)
    note = "No further step lowers it. The standard errors take no account of this search."
    return Table.of("glm_steps", "Selection", columns, rows, note=note, shown=Shown.TO_ACTUARY)


poisson_model = report.or_reason(TITLE, _poisson_model)
ANALYSIS = Analysis(poisson_model, 35, "Experience", has_study, rests_on_bases=False, tab=TITLE, section="models")
