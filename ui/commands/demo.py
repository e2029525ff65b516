"""`lifebasis demo`: write the demo's files."""

from argparse import Namespace

from models.demo import demo_scheme
from models.demo.files import JOB_FILE, MEMBERS_FILE, write_demo
from models.demo.people import DEFAULT_LIVES, DEFAULT_SEED
from models.demo.profiles import PROFILES, USUAL
from models.errors import at
from models.scheme.setting import Kind, Setting
from ui.commands.terminal import say

_LIVES = Setting("Lives", Kind.WHOLE, low=1, high=1_000_000)
_SEED = Setting("Seed", Kind.WHOLE, low=0, high=2**53)
_PROFILE = Setting("Profile", Kind.CHOICE, choices={name: each.label for name, each in PROFILES.items()})


def execute(options: Namespace) -> None:
    with at("--lives"):
        lives = _LIVES.read(options.lives or DEFAULT_LIVES)
    with at("--seed"):
        seed = _SEED.read(options.seed or DEFAULT_SEED)
    with at("--profile"):
        profile = USUAL if options.profile is None else PROFILES[_PROFILE.read(options.profile)]
    write_demo(demo_scheme(lives, seed, profile), options.folder)
    say(f"Wrote {options.folder / MEMBERS_FILE}\nWrote {options.folder / JOB_FILE}")
