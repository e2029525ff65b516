"""An invented scheme to try the program on."""

from dataclasses import replace

from models.demo.bases import demo_job
from models.demo.last_valuation import invent_history
from models.demo.people import DEFAULT_LIVES, DEFAULT_SEED, invent_members
from models.demo.profiles import USUAL, DemoProfile
from models.engine.valuation.revaluation import current_pensions
from models.scheme.scheme import Scheme


def demo_scheme(lives: int = DEFAULT_LIVES, seed: int = DEFAULT_SEED, profile: DemoProfile = USUAL) -> Scheme:
    history = invent_history(invent_members(lives, seed, profile), seed)
    return Scheme(demo_job(history), history.members, previous=history.previous or None)


def with_current_amounts(scheme: Scheme) -> Scheme:
    """For use with plain benefits: deferred pensions revalued to date, and no tranches."""
    frame = scheme.members.frame.assign(pension=current_pensions(scheme)).drop(columns="deferred_amounts")
    job = scheme.job.changed(benefits=None, previous=None, surplus=None)
    return Scheme(job, replace(scheme.members, frame=frame))
