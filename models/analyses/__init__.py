"""One module for each question. A module that defines `ANALYSIS` appears in the window, the workbook and JSON."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

from calc.progress import checkpoint
from models.analyses.settings.placeholders import placeholders_in_force
from models.engine.valuation.settings_in_play import Reach
from models.result import Note, Result, Shown
from models.scheme.scheme import Scheme
from models.scheme.sections.settled import settlement_of


def _always(scheme: Scheme) -> bool:
    return True


@dataclass(frozen=True)
class Analysis:
    """`page` and `tab` are where the window shows it, if anywhere. `order` is its place there and in the exports."""

    run: Callable[[Scheme], Result]
    order: int
    page: str = ""
    applies: Callable[[Scheme], bool] = _always
    rests_on_bases: bool = True
    # It lists members one by one, so it is exported only on request.
    personal: bool = False
    tab: str = ""
    # A costly analysis names the sections of the job that turn it on, spaced. With none of them, JSON leaves it out.
    section: str = ""
    # Run in place of `run` for JSON, which has rows for the bases that are history. Readers don't wait for those.
    with_history: Callable[[Scheme], Result] | None = field(default=None, kw_only=True)
    # Run in place of `run` for the trustees' pack, leaving out something costly that it never shows.
    in_brief: Callable[[Scheme], Result] | None = field(default=None, kw_only=True)
    # Its module's name, filled in when it is found.
    name: str = field(default="", compare=False)

    def for_the_pack(self, scheme: Scheme) -> Result:
        return (self.in_brief or self.run)(scheme)

    def result(self, scheme: Scheme, *, history: bool = False) -> Result:
        result = ((history and self.with_history) or self.run)(scheme)
        if settled := scheme.job.settled:
            notes = (replace(note, warning=False) if settlement_of(note, settled) else note for note in result.notes)
            result = replace(result, notes=tuple(notes))
        if self.rests_on_bases and (warning := starter_warning(scheme)):
            # The window has its own banner for this.
            result = replace(result, notes=(Note(warning, True, Shown.WORKBOOK | Shown.JSON), *result.notes))
        return result


@cache
def analyses() -> tuple[Analysis, ...]:
    modules = (importlib.import_module(module.name) for module in pkgutil.walk_packages(__path__, f"{__name__}."))
    named = (replace(m.ANALYSIS, name=m.__name__.rpartition(".")[2]) for m in modules if hasattr(m, "ANALYSIS"))
    return tuple(sorted(named, key=lambda found: found.order))


def export_results(scheme: Scheme, *, personal: bool = False, whole: bool = False) -> list[Result]:
    """`whole` adds the costly analyses that the job has no section for, on their default settings."""
    chosen = [
        found
        for found in analyses()
        if (whole or not found.section or any(getattr(scheme.job, name) for name in found.section.split()))
        and (personal or not found.personal)
        and found.applies(scheme)
    ]
    results = []
    for done, analysis in enumerate(chosen):
        checkpoint(done / len(chosen))
        results.append(analysis.result(scheme, history=True))
    return results


def page_results(scheme: Scheme, page: str, tab: str = "") -> list[Result]:
    return [
        found.result(scheme) for found in analyses() if (found.page, found.tab) == (page, tab) and found.applies(scheme)
    ]


def starter_warning(scheme: Scheme) -> str:
    left = placeholders_in_force(scheme) if any(basis.starter for basis in scheme.job.bases) else ()
    if not left:
        return ""
    bases = [basis for basis in scheme.job.bases if any(each.basis.name == basis.name for each in left)]
    names = [f'"{basis.name}"' for basis in bases]
    no_spouses = any(
        {"spouse_fraction", "married.M", "married.F"} & {each.key for each in left if each.basis.name == basis.name}
        and not Reach.of(scheme, basis).with_spouses
        for basis in bases
    )
    labels = dict.fromkeys(each.label for each in left)
    which = f" Still placeholders: {'; '.join(labels)}." if any(basis.placeholders for basis in bases) else ""
    return (
        f"{' and '.join(names)} {'is a starter basis' if len(names) == 1 else 'are starter bases'}: our own"
        f" placeholder assumptions{', with no pensions for spouses' * no_spouses}, not advice."
        f" Set your own before relying on any figure.{which}"
    )
