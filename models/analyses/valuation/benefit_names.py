"""What each benefit is called."""

from dataclasses import dataclass

from calc.valuation.benefits import BENEFITS


@dataclass(frozen=True)
class Names:
    """The `total` of a scheme's; `one` member's; a column's `heading`; and its `size` on a sheet of workings.

    `subject` starts the sentence that gives one member's size, and is blank where their table already shows it.
    """

    total: str
    one: str
    heading: str
    size: str
    subject: str = ""


# A single name serves for every purpose.
NAMES: dict[str, Names | str] = {
    "own": Names("Pensions", "Own pension, with any guarantee", "To member", "Share paid from retirement"),
    "ill_health": Names("Future ill-health pensions", "Ill-health pension", "In ill health", "Share paid if ill"),
    "spouse": Names("Future spouses' pensions", "Spouse's pension", "To spouse", "Spouse's fraction × married"),
    "cash": Names("Cash at retirement", "Cash at retirement", "Cash", "Cash, for each £1 a year", "Cash at retirement"),
    "lump_sum": Names("Separate lump sums", "Separate lump sum", "Lump sum", "Separate lump sum (£)"),
    "ill_health_sum": Names(
        "Separate lump sums in ill health", "Separate lump sum in ill health", "Lump sum if ill", "Lump sum if ill (£)"
    ),
    "death_lump": Names(
        "Lump sums on death before retirement",
        "Lump sum on death before retirement",
        "On early death",
        "On death before retiring, for each £1",
        "The sum on death before retirement",
    ),
    "death_grant": Names("Death grants", "Death grant", "Death grant", "Death grant (£)"),
}


def benefit_names() -> dict[str, Names]:
    """For every benefit, in order. One that has no name goes by its key, so that it is never left out."""
    return {key: _in_full(key, NAMES.get(key, key.replace("_", " ").capitalize())) for key in BENEFITS}


def _in_full(key: str, name: Names | str) -> Names:
    if isinstance(name, Names):
        return name
    return Names(name, name, name, f"{name} (£)" if BENEFITS[key].in_pounds else f"{name}, for each £1 a year", name)
