"""Which settings have no effect, by the overrides that they declare and by a table of other reasons."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from models.analyses.settings.idle_reasons import REASONS, Reason
from models.engine.valuation.settings_in_play import Reach, Rise, Use
from models.formats import listed
from models.scheme.basis import Basis
from models.scheme.mortality.assumption import Assumption
from models.scheme.settings import Place, Settings
from models.scheme.traits import BasisOverride, Called, Override

_SEXES = {"M": "men", "F": "women"}


@dataclass(frozen=True)
class Holder:
    """Some settings at their `place` in a basis, whose benefits count as its own. A reason is asked about `subject`."""

    place: Place
    settings: Settings
    name: str = ""
    subject: Any = None
    # Those declared on the field that holds it.
    overrides: tuple[BasisOverride, ...] = ()


@dataclass(frozen=True)
class Idle:
    """A setting with no effect or, with no `key`, all of its holder's."""

    holder: Holder
    key: str
    reason: Reason

    @property
    def place(self) -> Place:
        return (*self.holder.place, self.key) if self.key else self.holder.place

    @property
    def path(self) -> str:
        return ".".join(map(str, self.place))

    @property
    def is_given(self) -> bool:
        """Somebody chose it: it is not merely a default."""
        return not self.key or self.holder.settings.is_given(self.key)

    @property
    def label(self) -> str:
        """Empty for a whole holder."""
        settings = self.holder.settings
        called = dict(settings.traits(Called)).get(self.key)
        return self.key and f'"{called.briefly.capitalize() if called else settings.setting(self.key).label}"'


def named(idle: Iterable[Idle]) -> str:
    """Such as '"Floor" for the tranche "A" and the tranche "B"'."""
    holders: dict[str, list[str]] = {}
    for each in idle:
        holders.setdefault(each.label, []).append(each.holder.name)
    return listed(" for ".join(filter(None, (label, listed(names)))) for label, names in holders.items())


def idle_settings(reach: Reach) -> list[Idle]:
    """Each with the first reason that fits. What lies inside an idle setting is left out."""
    found: dict[Place, Idle] = {}
    basis = reach.basis.valuing(reach.benefits)
    for holder in _holders(reach):
        if not any(holder.place[: depth + 1] in found for depth in range(len(holder.place))):
            reasons = (*_overrides(holder, basis), *REASONS.get(type(holder.settings), ()))
            found |= {idle.place: idle for idle in idle_among(holder, reasons, reach)}
    return list(found.values())


def idle_sentences(idle: Iterable[Idle], where: str) -> Iterator[str]:
    """One for each reason, of the settings that somebody chose. Those that deserve a warning have their own."""
    found: dict[str, list[Idle]] = {}
    for each in idle:
        if each.is_given and not each.reason.remedy:
            found.setdefault(each.reason.because, []).append(each)
    for because, alike in found.items():
        subjects = {each.label or each.holder.name for each in alike}
        text = f"{named(alike)} {'have' if len(subjects) > 1 else 'has'} no effect {where}, because {because}."
        yield text[0].upper() + text[1:]


def idle_among(holder: Holder, reasons: Iterable[Reason], facts: object) -> list[Idle]:
    found: dict[str, Idle] = {}
    for reason in reasons:
        if "" not in found and reason.when(facts, holder.subject or holder.settings):
            for key in reason.keys.split() or [""]:
                found.setdefault(key, Idle(holder, key, reason))
    return list(found.values())


def _overrides(holder: Holder, basis: Basis) -> Iterator[Reason]:
    """Those that hold."""
    settings = holder.settings
    yield from (
        Reason(key, each.because, see=each.see) for key, each in settings.traits(Override) if each.when(settings)
    )
    declared = [(key, each) for key, each in settings.traits(BasisOverride) if key in dict(settings.declared())]
    for key, each in (*(("", each) for each in holder.overrides), *declared):
        if each.when(basis):
            yield Reason(key, each.because, remedy=each.remedy, mend=each.mend, see=each.see)


def _holders(reach: Reach) -> Iterator[Holder]:
    basis, benefits = reach.written or reach.basis, reach.as_written
    yield from (Holder((), basis), Holder(("married",), basis.married), Holder(("benefits",), benefits))
    yield Holder(("decrements",), basis.decrements)
    for noun in ("tranche", "design"):
        for number, owner in enumerate(getattr(benefits, f"{noun}s")):
            place, name = ("benefits", f"{noun}s", number), f'the {noun} "{owner.name}"'
            yield Holder(place, owner, name)
            for key, called in owner.traits(Called):
                yield Holder((*place, key), getattr(owner, key), f"the {called.briefly} of {name}", Rise(owner, key))
    for number, group in enumerate(reach.groups):
        yield Holder(("groups", number), group, f'the group "{group.name}"')
    for group_name, assumption in basis.mortality.items():
        yield from _assumed(("mortality", group_name), assumption, f'the mortality of "{group_name}"')
    for key, when in basis.decrements.traits(Called):
        overrides = tuple(each for its, each in basis.decrements.traits(BasisOverride) if its == key)
        for sex, held in getattr(basis.decrements, key):
            if held:
                yield from _assumed(
                    ("decrements", key, sex), held, f"{_SEXES[sex]}'s mortality {when.briefly}", overrides
                )


def _assumed(
    place: Place, assumption: Assumption, name: str, overrides: tuple[BasisOverride, ...] = ()
) -> Iterator[Holder]:
    use = Use(str(place[-2]), str(place[-1]), assumption)
    yield Holder(place, assumption, name, use, overrides)
    yield Holder((*place, "improvement"), assumption.improvement, name, use)
