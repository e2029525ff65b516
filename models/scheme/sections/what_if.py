"""The multipliers and long-term rates that the what-if grid tries."""

from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator

from models.errors import InputError
from models.formats import plain_percent
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings

MOST_STEPS = 15
STEPS = {
    "scales": Setting("Scale", Kind.PERCENT, low=0.1, high=5),
    "long_term_rates": ApciImprovement.setting("long_term_rate"),
}


def _steps(key: str, given: Any) -> list[float]:
    parts = given.split(",") if isinstance(given, str) else given if isinstance(given, list | tuple) else [given]
    steps = list(dict.fromkeys(STEPS[key].read(part) for part in parts if part is not None and str(part).strip()))
    if not 1 <= len(steps) <= MOST_STEPS:
        raise InputError(f"Give from 1 to {MOST_STEPS} figures, with commas between them.")
    return steps


def _as_text(key: str, given: Any) -> str:
    return ", ".join(map(plain_percent, _steps(key, given)))


class WhatIf(Settings):
    """The job file's [what_if]. Each key takes a list, or text with commas."""

    scales: Annotated[
        str,
        Setting("Scales", Kind.TEXT, "A list. Each multiplies every group's multiplier: 110% takes 90% to 99%."),
        BeforeValidator(partial(_as_text, "scales")),
    ] = "90%, 95%, 100%, 105%, 110%"
    long_term_rates: Annotated[
        str,
        Setting("Long-term rates", Kind.TEXT, "A list. Each replaces every group's long-term rate."),
        BeforeValidator(partial(_as_text, "long_term_rates")),
    ] = "1%, 1.25%, 1.5%, 1.75%, 2%"

    def steps(self, key: str) -> list[float]:
        return _steps(key, getattr(self, key))
