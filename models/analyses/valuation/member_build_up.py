"""What is one member's benefit worth? The value built up year by year. It is personal data, and made on request."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.arrays import Ints
from calc.valuation.benefits import BENEFITS
from calc.valuation.lives import FOR_LIFE, Lives, Terms
from calc.valuation.one_life import one_of, year_by_year
from calc.valuation.timing import TIMINGS
from models import formats
from models.analyses.valuation.benefit_names import benefit_names
from models.analyses.valuation.member_steps import STEP_COLUMNS, Steps
from models.engine.valuation.liabilities import value
from models.engine.valuation.parts import Part
from models.engine.valuation.revaluation import Deferment
from models.engine.valuation.rises import rises_of
from models.errors import InputError
from models.formats import PENCE, PROBABILITY, plain_number
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.basis import Basis
from models.scheme.economy import discount_of
from models.scheme.entitlements import supplied_amounts
from models.scheme.members import ACTIVE, STATUSES
from models.scheme.scheme import Scheme

_CHANCES = (
    Column("year", "Year", formats.WHOLE),
    Column("age", "Age", formats.TWO_PLACES),
    Column("death_rate", "Death rate", PROBABILITY),
    Column("alive", "Alive", PROBABILITY),
    Column("withdrawal", "Withdrawal", PROBABILITY),
    Column("ill_health_rate", "Ill health", PROBABILITY),
    Column("death_in_service", "Death in service", PROBABILITY),
    Column("in_service", "Not left early", PROBABILITY),
    Column("spouse_alive", "Spouse alive", PROBABILITY),
    Column("spouse_weight", "Weight of a death", PROBABILITY),
    Column("amount", "Amount", PENCE),
)
_TOTALS = (
    Column("expected", "All payments", PENCE),
    Column("opening_discount", "Discount", PROBABILITY, "at start"),
    Column("discount", "Discount", PROBABILITY, "as paid"),
    Column("value", "Value", PENCE),
)
_PARTS = (
    Column("part", "Part"),
    Column("amount", "Amount today", PENCE),
    Column("starts_in", "Starts in", formats.TWO_PLACES, "years"),
    Column("paid", "Share paid", PROBABILITY),
    Column("spouse_share", "Spouse's share", PROBABILITY),
    Column("value", "Value", PENCE),
)


def member_build_up(scheme: Scheme, id: str) -> Result:
    """On the headline basis. Raises an InputError unless that member is valued."""
    basis, positions = scheme.job.headline, valued_positions(scheme, id.strip())
    valuation = value(scheme, basis)
    basis = valuation.basis
    tables: list[Table] = []
    rows, about, steps = [], [], dict[tuple[int, str], Steps]()
    columns = [*_CHANCES, *(Column(key, names.heading, PENCE) for key, names in benefit_names().items()), *_TOTALS]
    summed = (*BENEFITS, "expected", "value")
    for part, terms in valuation.parts:
        for place in np.flatnonzero(np.isin(part.positions, positions)):
            life = one_of(part.lives, int(place))
            about.append(f"{STATUSES[part.status].capitalize()}, aged {life.age[0]:.2f}, in {part.group.name}")
            if not life.amounts:
                continue
            name, position = part.tranche.name + ", step-up at GMP age" * part.is_step_up, int(part.positions[place])
            name += ", without increases" * part.is_level
            if part.is_pension_today and not part.is_level:
                steps[position, part.tranche.name] = _steps(scheme, part, int(place), life, terms)
            elif part.is_step_up and (position, part.tranche.name) in steps:
                steps[position, part.tranche.name].step_up(life)
            years = year_by_year(life, terms, valuation.for_discounting(part, terms), discount_of(basis))
            years["year"] = np.arange(1.0, len(years["age"]) + 1)
            data = {key: [*each, each.sum() if key in summed else None] for key, each in years.items()}
            data["year"] = [*range(1, len(years["age"]) + 1), "Total"]
            tables.append(
                Table.of(
                    f"member_years_{len(tables) + 1}",
                    f"{name}, year by year",
                    [column for column in columns if column.key in data],
                    data,
                    note=" ".join(_terms_in_words(life, part)),
                    total_rows=1,
                    shown=Shown.TO_ACTUARY,
                )
            )
            shares = {"paid": np.sum(life.paid), "spouse_share": life.spouse_share[0], "value": years["value"].sum()}
            today = None if part.is_step_up else life.pension[0]
            rows.append({"part": name, "amount": today, "starts_in": life.wait_months[0] / 12, **shares})
    total = float(sum(row["value"] for row in rows))
    note = "The share paid is after commutation and any early or late factor. The spouse's is the fraction × married."
    rows.append({"part": "Total", "value": total})
    parts = Table.of("member_parts", "By tranche", _PARTS, rows, note=note, total_rows=1, shown=Shown.TO_ACTUARY)
    left_out = " and GMP equalisation" * bool(basis.loadings or valuation.twins)
    detail = f'{"; ".join(dict.fromkeys(about))}. Basis "{basis.name}", before expenses{left_out}.'
    figure = Figure(f"Liability for {id.strip()}", total, PENCE, detail=detail)
    notes = tuple(Note(text, shown=Shown.TO_ACTUARY) for text in _method(basis))
    workings = (
        Table.of(f"member_steps_{number}", f"{name}, step by step", STEP_COLUMNS, own.rows, shown=Shown.TO_ACTUARY)
        for number, ((_, name), own) in enumerate(steps.items(), 1)
    )
    return Result("One member", (parts, *workings, *tables), (figure,), notes)


def _steps(scheme: Scheme, part: Part, place: int, life: Lives, terms: Terms) -> Steps:
    job, position = scheme.job, part.positions[[place]]
    rises, tranches = rises_of(job, job.headline), job.benefits_of(job.headline).tranches
    number = [each.tranche.name for each in rises].index(part.tranche.name)
    supplied = supplied_amounts(scheme.members, tranches, job.scheme.valuation_date)[number, position[0]]
    steps = Steps(part, life, terms, Deferment(scheme.members, position, rises[number]), float(supplied))
    steps.pension()
    if part.starting_ages is not None:
        in_service = part.status == ACTIVE and not (job.headline.actives_leave or job.headline.compensation)
        steps.retirement(float(part.starting_ages[place]), in_service=in_service)
    return steps


def valued_positions(scheme: Scheme, id: str) -> Ints:
    ids, on = scheme.members.frame["id"], scheme.job.scheme.valuation_date
    found = (ids == id if (ids == id).any() else ids.str.casefold() == id.casefold()).to_numpy(dtype=bool)
    if not found.any():
        raise InputError(f'No record in use has the id "{id}". Check it against the member file and its rejected rows.')
    if not (valued := found & scheme.members.in_scheme(on)).any():
        raise InputError(
            f'"{id}" had died, left or not yet started on {formats.long_date(on)}, so has no value. Choose another.'
        )
    return np.flatnonzero(valued)


def _terms_in_words(life: Lives, part: Part) -> Iterator[str]:
    yield "Ages and chances are at the start of each year."
    if part.has_spouses and life.spouse_share[0]:
        yield f"The spouse is aged {life.spouse_age[0]:.2f}."
    if months := int(np.sum(life.guarantee_months)):
        yield f"The first {formats.counted(months, 'month is', 'months are')} guaranteed, so paid even after a death."
    if (months := int(np.sum(life.stop_months))) < FOR_LIFE:
        yield f"The pension ends in {formats.counted(months, 'month')}."
    for key, names in benefit_names().items():
        # The amounts shown already have the uplift.
        if names.subject and (size := float(np.sum(replace(life, uplift=1.0).factor(key)))):
            if BENEFITS[key].in_pounds:
                yield f"{names.subject} is {PENCE.show(size)} today."
            else:
                yield f"{names.subject} is {plain_number(round(size, 5))} × the amount."


def _method(basis: Basis) -> Iterator[str]:
    through = TIMINGS[basis.timing].times.mean()
    yield (
        f"In a full year of pension, the payment to the member is amount × share paid × ({1 - through:.5f} × alive"
        f" + {through:.5f} × next year's alive). Next year's alive is alive × (1 − death rate)."
    )
    yield (
        "The spouse's pension is the spouse's share of the amount at the member's death, with later increases, × the"
        " chances that the member has died and that the spouse is alive. It is averaged over the year in the same way."
    )
    if basis.married_at != "valuation":
        yield (
            f"The proportion married applies at {basis.married_at}, unless the status is known. If that is past,"
            " the spouse's share allows for the spouse's survival since. If it is to come, the share has the highest"
            " proportion at any age, and each year's deaths have a weight: the proportion when it applies, over that"
            " highest one and over the chance that the spouse is alive then."
        )
    yield (
        "Value is all payments × the discount as paid, which averages the discount to each payment's date, weighted by"
        " the payments. Sums due on death are paid in mid-year."
    )
    if basis.decrements.has_tables:
        yield (
            "For an active member, the amount is that of someone who stays to retirement, and the death rate and alive"
            " are those of a leaver. The payments add up those who stay, those who leave and those who retire ill."
        )
