"""The kinds of scheme that the demo can be. All are invented."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DemoProfile:
    """How its members differ from the usual demo's. `ages` shapes the beta distribution of their ages."""

    label: str = "Demo"
    ages: tuple[float, float] = (2.9, 2.6)
    women: float = 0.26
    decile_shift: float = 0.0
    pension_scale: float = 1.0
    executives_scale: float = 1.0


USUAL = DemoProfile()
PROFILES = {
    "mature": DemoProfile("Mature, deprived", (4.2, 2.4), 0.15, -3.0, 0.35, 0.2),
    "mixed": DemoProfile("Broad mix, older", (3.3, 2.6), 0.3, -0.3, 0.85),
    "younger": DemoProfile("Broad mix, younger", (2.3, 3.2), 0.55, 0.3, 0.9),
    "affluent": DemoProfile("Affluent", (2.8, 2.7), 0.35, 2.5, 2.2),
}
