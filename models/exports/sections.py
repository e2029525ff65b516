"""The trustees' pack: a front page, then one result for each question."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from calc.progress import checkpoint
from models.analyses import Analysis, analyses
from models.analyses.narrative import Answer
from models.analyses.narrative.answers import QUESTIONS
from models.analyses.narrative.front_page import front_page
from models.analyses.warnings.warning_list import warning_list
from models.errors import InputError, suggest
from models.exports.disclosure import WITHHELD, released
from models.exports.selection import CHOICES, SERIES_LEFT_OUT, TITLES, Choice
from models.exports.wording import for_trustees
from models.result import FEWEST_SHOWN, Block, Chart, Note, Result, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report

# A chart that adds up rows of a table would give back what the table withholds.
_DRAWN_FROM = {"surplus_steps": "surplus"}


def section_titles(scheme: Scheme) -> list[str]:
    """The questions that this scheme has inputs for. No analysis is run."""
    return [title for title in _sections(scheme) if title not in _optional()]


def appendix_titles(scheme: Scheme) -> list[str]:
    """The optional appendices that this scheme has inputs for."""
    return [title for title in _sections(scheme) if title in _optional()]


def _optional() -> list[str]:
    return [choice.section for choice in CHOICES.values() if choice.optional]


def pack_results(scheme: Scheme, titles: Sequence[str] | None = None, *, personal: bool = False) -> list[Result]:
    """The front page and the sections named, holding only what trustees may see. Notes that are `Answer`s lead."""
    report = scheme.job.report or Report()
    if titles is None:
        titles = [*(report.sections or section_titles(scheme)), *report.appendices]
    _check_known(titles)
    asked = {title.casefold() for title in titles}
    chosen = {title: parts for title, parts in _sections(scheme).items() if title.casefold() in asked}
    sections = []
    for done, (title, parts) in enumerate(chosen.items()):
        checkpoint(done / len(chosen))
        section = _section(scheme, title, parts)
        if section.blocks or section.figures:
            sections.append(section)
    sections.sort(key=lambda section: section.is_appendix)
    front = front_page(scheme, _tables(block for section in sections for block in section.blocks))
    # The front page has those that are open, and the record those that are settled.
    listed = {entry.text for entry in warning_list(scheme)}
    sections = [replace(each, notes=tuple(n for n in each.notes if n.text not in listed)) for each in sections]
    on_request = [found.result(scheme) for found in analyses() if personal and found.personal and found.applies(scheme)]
    return [*_each_note_once([front, *sections]), *map(_as_exported, on_request)]


def _candidates() -> list[Analysis]:
    """Only those chosen for trustees, in the order chosen."""
    by_name = {found.name: found for found in analyses() if not found.personal}
    return [by_name[name] for name in CHOICES]


def _check_known(titles: Sequence[str]) -> None:
    known = {choice.section.casefold(): choice.section for choice in CHOICES.values()}
    for title in titles:
        if title.casefold() not in {*known, "summary"}:
            raise InputError(f'The report has no section named "{title}". {suggest(title, known.values())}')


def _sections(scheme: Scheme) -> dict[str, list[Analysis]]:
    enough = scheme.members.in_scheme(scheme.job.scheme.valuation_date).sum() >= FEWEST_SHOWN
    sections: dict[str, list[Analysis]] = {title: [] for title in QUESTIONS}
    for found in _candidates():
        choice = CHOICES[found.name]
        if found.applies(scheme) and choice.wanted(scheme) and (enough or not choice.in_pounds):
            sections.setdefault(choice.section, []).append(found)
    return {title: parts for title, parts in sections.items() if parts}


def _section(scheme: Scheme, title: str, found: Sequence[Analysis]) -> Result:
    parts = [_part(each.run(scheme), CHOICES[each.name]) for each in found]
    parts = [part for part in parts if part.blocks or part.figures or any(note.warning for note in part.notes)]
    blocks = tuple(block for part in parts for block in part.blocks)
    notes = [note for part in parts for note in part.notes]
    if title in QUESTIONS:
        question, answer = QUESTIONS[title]
        if text := answer(scheme, _tables(blocks)):
            notes.insert(0, Answer(text, heading=question))
    figures = tuple(figure for part in parts for figure in part.figures)
    is_appendix = all(CHOICES[each.name].appendix or CHOICES[each.name].optional for each in found)
    return Result(title, blocks, figures, tuple(notes), is_appendix=is_appendix)


def _part(result: Result, choice: Choice) -> Result:
    picked = (_picked(block, choice) for block in result.blocks_for(Shown.WORKBOOK))
    blocks = [_reworded(safe) for block in picked if block and (safe := released(block))]
    withholding = {name for name, table in _tables(blocks).items() if table.frame.isin([WITHHELD]).any(axis=None)}
    return Result(
        result.title,
        tuple(block for block in blocks if _DRAWN_FROM.get(block.name) not in withholding),
        result.figures if choice.figures else (),
        tuple(note for note in result.notes_for(Shown.WORKBOOK) if choice.notes or note.warning),
    )


def _picked(block: Block, choice: Choice) -> Block | None:
    if isinstance(block, Chart):
        if block.name not in choice.charts.split():
            return None
        keys = [column.key for column in block.data.columns if column.key != SERIES_LEFT_OUT.get(block.name)]
        return replace(block, data=_showing(block.data, keys))
    if block.name not in choice.tables or block.frame.empty:
        return None
    return _showing(block, choice.tables[block.name].split() or [column.key for column in block.columns])


def _showing(table: Table, keys: Sequence[str]) -> Table:
    return replace(table, columns=tuple(c if c.key in keys else replace(c, shown=Shown.JSON) for c in table.columns))


def _reworded(block: Block) -> Block:
    table = block.data if isinstance(block, Chart) else block
    table = replace(table, title=TITLES.get(table.name, table.title), note=for_trustees(table.note))
    return replace(block, data=table) if isinstance(block, Chart) else table


def _tables(blocks: Iterable[Block]) -> dict[str, Table]:
    return {block.name: block for block in blocks if isinstance(block, Table)}


def _each_note_once(results: Iterable[Result]) -> Iterator[Result]:
    said = {""}
    for result in results:
        notes: list[Note] = []
        for note in result.notes:
            if isinstance(note, Answer):
                notes.append(note)
            elif (text := for_trustees(note.text)) not in said:
                said.add(text)
                notes.append(replace(note, text=text))
        yield replace(result, notes=tuple(notes))


def _as_exported(result: Result) -> Result:
    title = f"{result.title} (personal data)"
    return replace(
        result, title=title, blocks=result.blocks_for(Shown.WORKBOOK), notes=result.notes_for(Shown.WORKBOOK)
    )
