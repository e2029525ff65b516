"""The scheme's assets by class."""

import math
from collections.abc import Iterable
from typing import Annotated

from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings


class AssetClass(Settings):
    """One of the job file's [[scheme.asset_classes]]."""

    name: Annotated[str, Setting("Class", Kind.TEXT, "Such as gilts or equities.")]
    amount: Annotated[
        float, Setting("Amount", Kind.POUNDS, "At the valuation date. Negative if it is owed.", low=-1e13, high=1e13)
    ]


def total_of(classes: Iterable[AssetClass]) -> float:
    return round(math.fsum(each.amount for each in classes), 2)
