"""Which settings have no effect, by a table of reasons such as that for a basis in `idle_reasons`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from models.analyses.settings.idle_reasons import OVERRIDDEN, UNREACHED, Reason
from models.engine.valuation.settings_in_play import Reach, Rise, Stated, Use
from models.formats import listed
from models.scheme.benefits import Design, Tranche
from models.scheme.mortality.assumption import Assumption
from models.scheme.settings import Place, Settings

_SEXES = {"M": "men", "F": "women"}
_MORTALITIES = {"mortality_before_retirement": "before retirement", "ill_health_mortality": "in ill health"}
_RISES = {"increase": "increases", "revaluation": "revaluation", "growth": "growth in service"}


@dataclass(frozen=True)
class Holder:
    """Some settings at their `place` in a basis, whose benefits count as its own. A reason is asked about `subject`."""

    place: Place
    settings: Settings
    name: str = ""
    subject: Any = None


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
    def is_given(self) -> bool:
        """Somebody chose it: it is not merely a default."""
        settings = self.holder.settings
        return not self.key or getattr(settings, self.key) != type(settings).model_fields[self.key].default

    @property
    def label(self) -> str:
        """Empty for a whole holder."""
        declared = dict(self.holder.settings.declared())
        return self.key and f'"{declared[self.key].label if self.key in declared else _RISES[self.key].capitalize()}"'


def named(idle: Iterable[Idle]) -> str:
    """Such as '"Floor" for the tranche "A" and the tranche "B"'."""
    holders: dict[str, list[str]] = {}
    for each in idle:
        holders.setdefault(each.label, []).append(each.holder.name)
    return listed(" for ".join(filter(None, (label, listed(names)))) for label, names in holders.items())


def idle_settings(reach: Reach) -> list[Idle]:
    """Each with the first reason that fits. What lies inside an idle setting is left out."""
    return idle_among(_holders(reach), (*OVERRIDDEN, *UNREACHED), reach)


def overridden(stated: Stated) -> set[Place]:
    """Those that would have no effect whoever the members were."""
    return {idle.place for idle in idle_among(_holders(stated), OVERRIDDEN, stated)}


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


def idle_among(holders: Iterable[Holder], reasons: Sequence[Reason], facts: object) -> list[Idle]:
    found: dict[Place, Idle] = {}
    for holder in holders:
        if any(holder.place[:depth] in found for depth in range(1, len(holder.place))):
            continue
        for reason in (each for each in reasons if each.kind is type(holder.settings)):
            if holder.place not in found and reason.when(facts, holder.subject or holder.settings):
                for idle in (Idle(holder, key, reason) for key in reason.keys.split() or [""]):
                    found.setdefault(idle.place, idle)
    return list(found.values())


def _holders(facts: Stated) -> Iterator[Holder]:
    basis, benefits = facts.basis, facts.benefits
    yield from (Holder((), basis), Holder(("married",), basis.married), Holder(("benefits",), benefits))
    yield Holder(("decrements",), basis.decrements)
    kinds: list[tuple[str, tuple[Tranche | Design, ...]]] = [
        ("tranche", benefits.tranches),
        ("design", benefits.designs),
    ]
    for noun, owners in kinds:
        for number, owner in enumerate(owners):
            place, name = ("benefits", f"{noun}s", number), f'the {noun} "{owner.name}"'
            yield Holder(place, owner, name)
            for key in (key for key in _RISES if hasattr(owner, key)):
                yield Holder((*place, key), getattr(owner, key), f"the {_RISES[key]} of {name}", Rise(owner, key))
    for number, group in enumerate(facts.groups if isinstance(facts, Reach) else ()):
        yield Holder(("groups", number), group, f'the group "{group.name}"')
    for group_name, assumption in basis.mortality.items():
        yield from _assumed(("mortality", group_name), assumption, f'the mortality of "{group_name}"')
    for key, when in _MORTALITIES.items():
        for sex, held in getattr(basis.decrements, key):
            if held:
                yield from _assumed(("decrements", key, sex), held, f"{_SEXES[sex]}'s mortality {when}")


def _assumed(place: Place, assumption: Assumption, name: str) -> Iterator[Holder]:
    use = Use(str(place[-2]), str(place[-1]), assumption)
    yield Holder(place, assumption, name, use)
    yield Holder((*place, "improvement"), assumption.improvement, name, use)
