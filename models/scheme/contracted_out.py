"""The usual tranches of a contracted-out scheme, matched to the members' columns, with an account of each guess."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.statutory.orders import HIGHER_CAP, LOWER_CAP
from models.errors import InputError
from models.formats import counted, listed
from models.scheme.benefit_edits import set_benefits
from models.scheme.benefits import Rule, Tranche
from models.scheme.economy import inflation_of
from models.scheme.edits import unused_name
from models.scheme.entitlements import has_pay_and_service, pensions_for_life, unsplit_places
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, DEFERRED, FIELDS, TIMES_A_YEAR_ENDING, Members
from models.scheme.period_columns import Periods, Split, split_by_period
from models.scheme.scheme import Scheme
from models.scheme.service_periods import GMP, POST_88_GMP, PRE_97, TO_2005, names_gmp_at_gmp_age, periods_named

_WEEKS = 52


def _usual(name: str, increase_cap: float | None, revaluation_cap: float | None, *, before_1997: bool) -> Tranche:
    return Tranche(
        name=name,
        share=0,
        increase=Rule(index="cpi", floor=0, cap=increase_cap) if increase_cap else Rule(index="none"),
        revaluation=Rule(index="statutory", cap=revaluation_cap) if revaluation_cap else Rule(index="gmp-fixed"),
        commutable=revaluation_cap is not None,
        before_1997=before_1997,
    )


# One for each period of service, with the least that the law allows.
USUAL_TRANCHES = (
    _usual("Pre-88 GMP", None, None, before_1997=True),
    _usual("Post-88 GMP", 0.03, None, before_1997=True),
    _usual("Pre-97 excess", None, HIGHER_CAP, before_1997=True),
    _usual("1997-2005", HIGHER_CAP, HIGHER_CAP, before_1997=False),
    _usual("2005-09", LOWER_CAP, HIGHER_CAP, before_1997=False),
    _usual("From April 2009", LOWER_CAP, LOWER_CAP, before_1997=False),
)


@dataclass(frozen=True)
class SetUp:
    """The scheme with its new tranches, where each takes its amounts from, and what the user must check."""

    scheme: Scheme
    sources: tuple[tuple[Tranche, str], ...]
    checks: tuple[str, ...]


def set_up_contracted_out(scheme: Scheme, money_columns: Sequence[str]) -> SetUp:
    """In place of the tranches that the headline basis values. An InputError says why the columns won't do."""
    members, job = scheme.members, scheme.job
    columns = [name for name in money_columns if name not in FIELDS and not name.endswith(TIMES_A_YEAR_ENDING)]
    split = split_by_period(members, columns, job.scheme.valuation_date)
    sources = _sources(members, split)
    try:
        new = set_benefits(scheme, job.benefits_of(job.headline).changed(tranches=[each for each, _ in sources]))
    except InputError as error:
        tried = f"The columns matched were {_quoted(split.columns)}. " if split.columns else ""
        raise InputError(f"Nothing was changed. {tried}{getattr(error, 'problem', error)}") from None
    checks = (*_about_columns(members, split, columns), *_about_actives(new), *_about_rules(scheme))
    return SetUp(new, tuple(sources), checks)


def _ruling(periods: Periods) -> int:
    """Of periods that are held together, the one whose rules cost most."""
    return next((each for each in periods if each == POST_88_GMP or each > PRE_97), periods[0])


def _sources(members: Members, split: Split) -> list[tuple[Tranche, str]]:
    found = [(each, "No column found, so nil") for each in USUAL_TRANCHES]
    has_rest = bool(split.short or split.rest) and members.has_pensions
    held: list[tuple[str | None, Periods]] = [*split.columns.items()]
    if has_rest and split.rest:
        # With nothing left over, it is there for any pension that is worked out from pay.
        held.append((None, split.rest if split.short else split.rest[-1:]))
    for column, periods in held:
        place, name = _ruling(periods), USUAL_TRANCHES[_ruling(periods)].name
        if len(periods) > 1:
            name = "GMP" if place in GMP else unused_name(column or "The rest", [each.name for each, _ in found])
        for other in periods:
            found[other] = USUAL_TRANCHES[other], f'No column of its own: within "{name}"'
        source = "The rest of the pension" if split.short else "No column found. It takes the rest, which is nil"
        if column:
            source = f'"{column}"' + ", made yearly" * _is_scaled(members, column)
        found[place] = USUAL_TRANCHES[place].changed(name=name, column=column, share=None), source
    if split.short and not split.rest:
        name = unused_name("The rest", [each.name for each, _ in found])
        found.insert(TO_2005, (USUAL_TRANCHES[TO_2005].changed(name=name, share=None), "The rest of the pension"))
    # Where the file gives no total, every tranche needs a column.
    return [each for each in found if each[0].column] if split.columns and not members.has_pensions else found


def _is_scaled(members: Members, column: str) -> bool:
    times = column + TIMES_A_YEAR_ENDING
    return times in members.frame and not members.frame[times].astype(str).isin(("1", "1.0", "")).all()


def _about_columns(members: Members, split: Split, columns: Sequence[str]) -> Iterator[str]:
    held = {f'"{name}"': periods for name, periods in split.columns.items()}
    if split.short:
        held["The rest"] = split.rest
    elif split.columns:
        yield "The columns add up to each member's pension."
    for name, periods in held.items():
        if len(periods) > 1:
            yield (
                f"{name} may hold {_quoted([USUAL_TRANCHES[each].name for each in periods])}. All of it was given the"
                f' rules of "{USUAL_TRANCHES[_ruling(periods)].name}", which cost most. Split it by column or share if'
                " you can."
            )
    if split.short and not split.rest:
        yield (
            f"For {counted(split.short, 'member')} the columns come to less than the pension. The rest was given the"
            f' rules of "{USUAL_TRANCHES[TO_2005].name}". Find out what it is.'
        )
    for name in split.columns if split.short else ():
        span = periods_named(name) or ()
        if inner := [each for each, periods in split.columns.items() if each != name and periods[0] in span]:
            yield f'"{name}" was taken not to include {_quoted(inner)}.'
    gmps = [name for name, periods in split.columns.items() if periods[0] in GMP]
    if not gmps:
        yield "No GMP was found, so any that there is will be valued as excess."
    elif split.short and _seem_weekly(members, split, gmps):
        yield f"{_quoted(gmps)} may be weekly, but was read as yearly. If so, say so in its heading."
    if split.totals:
        yield f"Left out, as including other columns: {_quoted(split.totals)}."
    unused = [name for name in columns if name not in (*split.columns, *split.totals)]
    if later := list(filter(names_gmp_at_gmp_age, unused)):
        yield f"For a younger pensioner's step-up, choose {_quoted(later)} as the tranche's \"Column at GMP age\"."
    if unused := [name for name in unused if name not in later]:
        yield f"Matched to no tranche: {_quoted(unused)}."


def _seem_weekly(members: Members, split: Split, gmps: Sequence[str]) -> bool:
    """Nearly everyone's pension has room for 52 times as much."""
    gmp = np.sum([amounts_in(members, name) for name in gmps], axis=0)
    room = members.numbers("pension") - np.sum([amounts_in(members, name) for name in split.columns], axis=0)
    return bool(gmp.any() and ((_WEEKS - 1) * gmp <= room + _WEEKS)[gmp > 0].mean() > 0.9)


def _about_actives(scheme: Scheme) -> Iterator[str]:
    members, job = scheme.members, scheme.job
    tranches = job.benefits_of(job.headline).tranches
    active = (members.status == ACTIVE) & members.in_scheme(job.scheme.valuation_date)
    from_pay = active & has_pay_and_service(members) & (pensions_for_life(members, tranches) == 0)
    if from_pay.any():
        names = [tranches[place].name for place in np.unique(unsplit_places(members, tranches)[from_pay])]
        yield (
            f"For {counted(int(from_pay.sum()), 'active member')} the pension comes from pay. Apart from any GMP, all"
            f" of it was put in {_quoted(names)}, whenever it was earned. To move it, tick"
            f' "{Tranche.setting("takes_unsplit").label}" on another tranche.'
        )


def _about_rules(scheme: Scheme) -> Iterator[str]:
    members, basis = scheme.members, scheme.job.headline
    yield (
        "Increases and revaluation are the statutory minimum, not this scheme's rules. Many schemes give more, such as"
        " RPI, or increases on the pre-97 excess."
    )
    yield "GMPs are taken to be revalued at the fixed rate, and can't be commuted."
    if (members.status == DEFERRED).any() and not members.at_leaving.any():
        yield "Deferred pensions were read as current. If they are at leaving, import the file again and say so."
    if inflation_of(basis, "cpi") is None:
        yield f'The basis "{basis.name}" has no CPI, so its own rates stand in. Give one on the Financial page.'


def _quoted(names: Iterable[str]) -> str:
    return listed(f'"{name}"' for name in names)
