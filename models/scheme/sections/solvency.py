"""The settings of the solvency estimate."""

from typing import Annotated

from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings


class Solvency(Settings):
    """The job file's [solvency]. The basis is the one with the solvency role."""

    assets_left_out: Annotated[
        float,
        Setting(
            "Assets left out",
            Kind.POUNDS,
            "Money-purchase funds and voluntary contributions that are in the assets, but not in the benefits valued.",
            low=0,
            high=1e13,
        ),
    ] = 0.0
