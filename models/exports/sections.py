"""The trustees' pack: a front page, then one result for each question."""

from collections.abc import Sequence
from dataclasses import replace

from calc.progress import checkpoint
from models.analyses import Analysis, analyses
from models.exports.disclosure import protect_chart, protect_table
from models.result import Result, Shown, Table
from models.scheme.scheme import Scheme


def _section(found: Analysis) -> str:
    return {"Bases": "Assumptions", "": "Assumptions"}.get(found.page, found.page)


def _members(scheme: Scheme) -> list[Analysis]:
    return [found for found in analyses()[1:] if not found.personal and found.applies(scheme)]


def section_titles(scheme: Scheme) -> list[str]:
    """The questions that this scheme has inputs for."""
    return list(dict.fromkeys(_section(found) for found in _members(scheme)))


def pack_results(scheme: Scheme, titles: Sequence[str] | None = None, *, personal: bool = False) -> list[Result]:
    """The front page and the sections named, holding only what trustees may see."""
    if titles is None:
        titles = getattr(scheme.job.report, "sections", None) or section_titles(scheme)
    results = [analyses()[0].result(scheme)]
    for done, title in enumerate(titles):
        checkpoint(done / len(titles))
        parts = [found.result(scheme) for found in _members(scheme) if _section(found) == title]
        blocks = [block for part in parts for block in part.blocks_for(Shown.WORKBOOK)]
        safe = tuple(protect_table(b) if isinstance(b, Table) else protect_chart(b) for b in blocks)
        notes = tuple(dict.fromkeys(note for part in parts for note in part.notes_for(Shown.WORKBOOK)))
        if parts:
            results.append(replace(parts[0], title=title, blocks=safe, notes=notes))
    return results + [found.result(scheme) for found in analyses() if personal and found.personal]
