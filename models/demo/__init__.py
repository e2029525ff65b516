"""An invented scheme to try the program on."""

from models.demo.bases import demo_job
from models.demo.last_valuation import invent_history
from models.demo.people import DEFAULT_LIVES, DEFAULT_SEED, invent_members
from models.demo.profiles import USUAL, DemoProfile
from models.scheme.scheme import Scheme


def demo_scheme(lives: int = DEFAULT_LIVES, seed: int = DEFAULT_SEED, profile: DemoProfile = USUAL) -> Scheme:
    history = invent_history(invent_members(lives, seed, profile), seed)
    return Scheme(demo_job(history), history.members, previous=history.previous or None)
