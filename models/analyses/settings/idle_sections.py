"""When a setting of an analysis has no effect, and why."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps

from models.analyses.settings.idle_reasons import Reason, Reasons
from models.analyses.settings.idleness import Holder, idle_among, idle_sentences
from models.engine.members.profile import profile
from models.engine.valuation.proportion_married import evidence
from models.engine.valuation.settings_in_play import Reach, Rise
from models.result import Note, Result, Shown
from models.scheme.scheme import Scheme
from models.scheme.sections.blend import LIMITED, Blend
from models.scheme.sections.calculator import Calculator
from models.scheme.sections.expectancy import Bridge, Solver
from models.scheme.sections.fits import Models
from models.scheme.sections.marriage import Marriage
from models.scheme.sections.postcodes import Postcodes
from models.scheme.sections.rating import Rating
from models.scheme.sections.study import Study
from models.scheme.sections.surplus import Surplus

Run = Callable[[Scheme], Result]


def _nothing_follows(key: str) -> Callable[[Scheme, Surplus], bool]:
    def test(scheme: Scheme, _: Surplus) -> bool:
        for reach in (Reach.of(scheme, basis) for basis in scheme.job.bases):
            rises = [Rise(tranche, each) for tranche in reach.tranches for each in ("increase", "revaluation")]
            rises += [Rise(design, "growth") for design in reach.benefits.designs]
            keys = {key, "cpi"} if key == "rpi" and reach.basis.has_wedge else {key}
            if any(keys & {reach.source(rise), rise.rule.index} for rise in rises):
                return False
        return True

    return test


# Each is asked about the scheme and the section.
REASONS: Reasons = {
    Study: (Reason("increasing_share increases", "the dead are not restated", lambda _, study: not study.restate_to),),
    Bridge: (
        Reason(
            "until",
            "the new basis was adopted on the valuation date",
            lambda scheme, bridge: scheme.job.basis(bridge.new).date == scheme.job.scheme.valuation_date,
        ),
    ),
    Solver: (
        Reason("discount increase", "it is not an annuity that is matched", lambda _, it: it.measure != "annuity"),
    ),
    Calculator: (
        Reason("revaluation", "no annuity is deferred", lambda _, it: it.deferred_to is None),
        Reason("younger_by", "there is no second life", lambda _, it: it.second_life is None),
    ),
    Models: (Reason("criterion", "no terms are selected", lambda _, models: models.selection == "none"),),
    Postcodes: (
        Reason("unmatched_decile", "every member is matched", lambda scheme, _: profile(scheme).matched.all()),
    ),
    Rating: (
        Reason(
            "size_strength ill_health_strength ill_health_share level",
            "a saved rating model replaces the built-in one",
            lambda _, rating: rating.model,
        ),
    ),
    Blend: (
        Reason("run_off_from run_off_to", "only limited fluctuation runs off", lambda _, it: it.method != LIMITED),
        Reason("deaths", "the method is limited fluctuation", lambda _, it: it.method == LIMITED),
    ),
    Marriage: (
        Reason(
            "within_days link_column",
            "the estimate is not from pensions after deaths",
            lambda scheme, it: it.source in ("column", "table") or evidence(scheme).source == "column",
        ),
        Reason("column", "the estimate is not from a marital column", lambda _, it: it.source in ("deaths", "table")),
        Reason(
            "M_by_age F_by_age lifestyle_step",
            "the estimate is from the scheme's own data",
            lambda scheme, _: evidence(scheme).source != "table",
        ),
        Reason("fewest", "the assumed table is used", lambda _, it: it.source == "table"),
    ),
    Surplus: (
        Reason("increase", "every tranche has increases of its own", _nothing_follows("increase")),
        Reason("revaluation", "every tranche has revaluation of its own", _nothing_follows("revaluation")),
        Reason("rpi", "no benefit follows RPI", _nothing_follows("rpi")),
        Reason("cpi", "no benefit follows CPI", _nothing_follows("cpi")),
    ),
}


def noting_idle(section: str) -> Callable[[Run], Run]:
    """Makes an analysis end with notes of the settings in that section of the job that have no effect."""

    def decorate(run: Run) -> Run:
        @wraps(run)
        def noted(scheme: Scheme) -> Result:
            result, settings = run(scheme), getattr(scheme.job, section)
            if settings is None:
                return result
            # Some reasons take work to test, so those about defaults are not asked.
            reasons = [
                each for each in REASONS.get(type(settings), ()) if any(map(settings.is_given, each.keys.split()))
            ]
            idle = idle_among(Holder((section,), settings), reasons, scheme)
            notes = (Note(text, shown=Shown.TO_READERS) for text in idle_sentences(idle, "here"))
            return replace(result, notes=(*result.notes, *notes))

        return noted

    return decorate
