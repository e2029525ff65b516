"""What are the assets invested in?"""

from models import formats
from models.analyses import Analysis
from models.result import Column, Note, Result, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.assets import total_of

_TITLE = "Assets by class"


def asset_classes(scheme: Scheme) -> Result:
    classes, assets = scheme.job.scheme.asset_classes, scheme.job.scheme.assets
    if not classes:
        return Result(_TITLE, notes=(Note("No classes of asset have been entered. Add each, with its amount."),))
    total, pounds = total_of(classes), formats.POUNDS
    rows = [
        {"class": name, "amount": amount, "share": amount / total if total > 0 else None}
        for name, amount in [*((each.name, each.amount) for each in classes), ("All", total)]
    ]
    columns = [Column("class", "Class"), Column("amount", "Amount", pounds), Column("share", "Share", formats.PERCENT)]
    table = Table.of("asset_classes", _TITLE, columns, rows, note="As entered, at the valuation date.", total_rows=1)
    if assets is None or abs(assets - total) < 1:
        return Result(_TITLE, (table,))
    warning = (
        f"The classes of asset come to {pounds.show(total)}, but the figures use the {pounds.show(assets)} entered as"
        " the scheme's assets. Correct one, or leave the assets blank to use the total."
    )
    return Result(_TITLE, (table,), notes=(Note(warning, True),))


def _has_classes(scheme: Scheme) -> bool:
    return bool(scheme.job.scheme.asset_classes)


ANALYSIS = Analysis(asset_classes, order=62, page="Valuation", tab="Assets", applies=_has_classes, rests_on_bases=False)
