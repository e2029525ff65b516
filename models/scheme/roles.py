"""What each basis is for. It follows from their types, their dates and the headline, unless the user has said."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from calc.caching import cached
from models.scheme.basis import Basis
from models.scheme.role_names import Role

_ROLE_OF_KIND = {
    "low-dependency": Role.LOW_DEPENDENCY,
    "solvency": Role.SOLVENCY,
    "ppf": Role.SECTION_179,
    "accounting": Role.ACCOUNTING,
    "transfer": Role.TRANSFER,
}
# Any number of bases may have these.
_SHARED = (Role.HISTORY, Role.ALTERNATIVE)


@dataclass(frozen=True)
class Roles:
    """`by_name` has every basis. `passed_over` has, for a role, the bases that could have filled it but for a later."""

    by_name: Mapping[str, Role]
    holders: Mapping[Role, Basis]
    passed_over: Mapping[Role, tuple[Basis, ...]]


def is_for_funding(basis: Basis) -> bool:
    """It is the technical provisions, or was once, or might be."""
    if basis.role in (Role.TECHNICAL_PROVISIONS, Role.LAST_TIME):
        return True
    return has_funding_type(basis) and basis.role in (None, *_SHARED)


def has_funding_type(basis: Basis) -> bool:
    return basis.kind not in _ROLE_OF_KIND


@cached(16)
def roles_of(
    bases: tuple[Basis, ...], headline: Basis, on: date, last_valuation: date | None, for_transfers: Basis | None = None
) -> Roles:
    holders: dict[Role, Basis] = {}
    passed_over: dict[Role, tuple[Basis, ...]] = {}
    free = [basis for basis in bases if basis.role is None]
    funding = [basis for basis in free if is_for_funding(basis)]

    def fill(role: Role, implied: list[Basis]) -> None:
        able = [basis for basis in bases if basis.role == role] or implied
        if ranked := sorted(able, key=lambda basis: (basis.date, basis.name == headline.name)):
            holders[role], passed_over[role] = ranked[-1], tuple(ranked[:-1])

    for kind, role in _ROLE_OF_KIND.items():
        fill(role, [basis for basis in free if basis.kind == kind])
    fill(Role.TECHNICAL_PROVISIONS, [headline] if headline in funding else _latest(funding))
    adopted = min(on, holders[Role.TECHNICAL_PROVISIONS].date) if Role.TECHNICAL_PROVISIONS in holders else on
    earlier = [basis for basis in funding if basis.date < adopted]
    if last_valuation and earlier:  # a basis may have been adopted some months after its valuation
        nearest = min(abs(basis.date - last_valuation) for basis in earlier)
        earlier = [basis for basis in earlier if abs(basis.date - last_valuation) == nearest]
    fill(Role.LAST_TIME, _latest(earlier))
    if for_transfers and for_transfers in free and for_transfers not in holders.values():
        fill(Role.TRANSFER, [for_transfers])

    held = {basis.name: role for role, basis in holders.items()}
    since = {each.name: holders[role].date for role, others in passed_over.items() for each in others}

    def otherwise(basis: Basis) -> Role:
        if basis.role in _SHARED:
            return Role(basis.role)
        return Role.HISTORY if basis.date < min(on, since.get(basis.name, adopted)) else Role.ALTERNATIVE

    by_name = {basis.name: held.get(basis.name) or otherwise(basis) for basis in bases}
    return Roles(by_name, holders, {role: others for role, others in passed_over.items() if others})


def _latest(bases: list[Basis]) -> list[Basis]:
    return [basis for basis in bases if basis.date == max(each.date for each in bases)]
