"""One module for each question. A module that defines `ANALYSIS` appears in the window, the workbook and JSON."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

from calc.progress import checkpoint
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
    # A costly analysis names the section of the job that turns it on. Without that, JSON leaves it out.
    section: str = ""
    # Its module's name, filled in when it is found.
    name: str = field(default="", compare=False)

    def result(self, scheme: Scheme) -> Result:
        result = self.run(scheme)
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
        if (whole or not found.section or getattr(scheme.job, found.section))
        and (personal or not found.personal)
        and found.applies(scheme)
    ]
    results = []
    for done, analysis in enumerate(chosen):
        checkpoint(done / len(chosen))
        results.append(analysis.result(scheme))
    return results


def page_results(scheme: Scheme, page: str, tab: str = "") -> list[Result]:
    return [
        found.result(scheme) for found in analyses() if (found.page, found.tab) == (page, tab) and found.applies(scheme)
    ]


def starter_warning(scheme: Scheme) -> str:
    names = [f'"{basis.name}"' for basis in scheme.job.bases if basis.starter]
    if not names:
        return ""
    no_spouses = any(basis.starter and not Reach.of(scheme, basis).with_spouses for basis in scheme.job.bases)
    return (
        f"{' and '.join(names)} {'is a starter basis' if len(names) == 1 else 'are starter bases'}: our own"
        f" placeholder assumptions{', with no pensions for spouses' * no_spouses}, not advice."
        " Set your own before relying on any figure."
    )
