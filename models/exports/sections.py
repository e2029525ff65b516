"""The trustees' pack: a front page, one result for each question, the signature, and then the appendices."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from calc.caching import cached
from calc.progress import checkpoint
from models.analyses import Analysis, analyses
from models.analyses.anonymity import personal_classes
from models.analyses.claims import has_pensions
from models.analyses.narrative import Answer, Blank, Commentary
from models.analyses.narrative.answers import QUESTIONS, Tables, change_of_basis
from models.analyses.narrative.front_page import SUMMARY, front_page
from models.analyses.narrative.purpose import PURPOSE, purpose
from models.analyses.warnings.warning_list import warning_list
from models.engine.valuation.liabilities import value
from models.errors import InputError, suggest
from models.exports.disclosure import released
from models.exports.second_process import COSTLY, SecondProcess
from models.exports.selection import CHOICES, IN_DETAIL, OPTIONAL, SERIES_LEFT_OUT, TITLES, Choice
from models.exports.sign_off import SIGNATURE, sign_off
from models.exports.whole_pack import guarded
from models.exports.wording import for_a_review, for_trustees
from models.result import FEWEST_SHOWN, Block, Chart, Note, Result, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report

Source = tuple[Analysis, Choice]


def section_titles(scheme: Scheme) -> list[str]:
    """The sections that this scheme has inputs for. Each brings its own detail."""
    found = {title: sources for title, sources in _sections(scheme).items() if not _is_optional(scheme, title)}
    main = [title for title, sources in found.items() if not _is_appendix(sources)]
    return list(dict.fromkeys([PURPOSE, *main, SIGNATURE, *(title.removesuffix(IN_DETAIL) for title in found)]))


def appendix_titles(scheme: Scheme) -> list[str]:
    """What this scheme has inputs for, but the report has only if it is asked for."""
    return [title for title in _sections(scheme) if _is_optional(scheme, title) and not title.endswith(IN_DETAIL)]


def pack_results(
    scheme: Scheme, titles: Sequence[str] | None = None, *, personal: bool = False, ahead: SecondProcess | None = None
) -> list[Result]:
    """The front page and the sections named, holding only what trustees may see. Notes that are `Answer`s lead.

    Whatever is `ahead` must have begun on the same members and assumptions.
    """
    report = scheme.job.report or Report()
    if titles is None:
        titles = [*(report.sections or section_titles(scheme)), *report.appendices]
    _check_known(titles)
    _check_known(report.commentary, "[report] commentary: ")
    asked = {title.casefold() for title in titles}

    def is_asked(title: str) -> bool:
        return not asked.isdisjoint({title.casefold(), title.removesuffix(IN_DETAIL).casefold()})

    chosen = {title: sources for title, sources in _sections(scheme).items() if is_asked(title)}
    sections = _run(scheme, chosen, ahead or SecondProcess())
    unsupported = _unsupported(scheme, set(chosen) - {section.title for section in sections})
    tables = _tables(block for section in sections for block in section.blocks)
    # The front page has those that are open, and the record those that are settled.
    listed = {entry.text for entry in warning_list(scheme)}
    sections = [replace(each, notes=tuple(n for n in each.notes if n.text not in listed)) for each in sections]
    sections = [_reconciled(scheme, _answered(scheme, each, tables), tables) for each in sections]
    results = [
        front_page(scheme, tables),
        *([purpose(scheme, unsupported)] if is_asked(PURPOSE) else []),
        *(each for each in sections if not each.is_appendix),
        *([sign_off(scheme)] if is_asked(SIGNATURE) else []),
        *(each for each in sections if each.is_appendix),
    ]
    results = results if has_pensions(scheme) else list(map(_as_a_review, results))
    on_request = [found.result(scheme) for found in analyses() if personal and found.personal and found.applies(scheme)]
    return [*(_with_commentary(each, report) for each in _each_note_once(results)), *map(_as_exported, on_request)]


def _choices() -> list[Source]:
    """Only those chosen for trustees, in the order chosen."""
    by_name = {found.name: found for found in analyses() if not found.personal}
    chosen = (*CHOICES.items(), *OPTIONAL.items())
    return [(by_name[name], each) for name, choice in chosen for each in (choice, *choice.more)]


def _check_known(titles: Iterable[str], where: str = "") -> None:
    every = (SUMMARY, PURPOSE, SIGNATURE, *(choice.section for _, choice in _choices()))
    known = {title.casefold(): title for title in every}
    for title in titles:
        if title.casefold() not in known:
            raise InputError(f'{where}The report has no section named "{title}". {suggest(title, known.values())}')


def _is_optional(scheme: Scheme, title: str) -> bool:
    if title.removesuffix(IN_DETAIL) == "Proposal":
        return scheme.job.blend is None
    return any(choice.optional and choice.section == title for _, choice in _choices())


def _is_appendix(sources: Sequence[Source]) -> bool:
    return all(choice.appendix or choice.optional for _, choice in sources)


@cached(2)
def _sections(scheme: Scheme) -> dict[str, list[Source]]:
    """In the order of the questions, with the detail of each in the same order."""
    has_money, is_unpaid = _has_money(scheme), not has_pensions(scheme)

    def suited(choice: Choice) -> Choice:
        instead = choice.without_pensions if is_unpaid else None
        return choice if instead is None else replace(choice, tables=instead, in_pounds=False)

    def fits(choice: Choice) -> bool:
        return choice.wanted(scheme) and choice.supported(scheme) and (has_money or not choice.in_pounds)

    sections: dict[str, list[Source]] = {each: [] for title in QUESTIONS for each in (title, title + IN_DETAIL)}
    for found, choice in _choices():
        main = choice if choice.optional else CHOICES[found.name]
        if found.applies(scheme) and fits(suited(main)) and fits(suited(choice)):
            sections.setdefault(choice.section, []).append((found, suited(choice)))
    return {title: sources for title, sources in sections.items() if sources}


def _has_money(scheme: Scheme) -> bool:
    """There is something to value, and for enough members that it isn't personal."""
    valuation = value(scheme, scheme.job.headline)
    return valuation.lives >= FEWEST_SHOWN and bool(valuation.benefits) and has_pensions(scheme)


def _unsupported(scheme: Scheme, came_to_nothing: set[str]) -> list[str]:
    """The titles of the sections that the job sets up, and the data can't support."""
    return [
        choice.section
        for found, choice in _choices()
        if not choice.supported(scheme) or (choice.unless_warned and choice.section in came_to_nothing)
        if found.applies(scheme) and choice.wanted(scheme)
    ]


def _run(scheme: Scheme, chosen: dict[str, list[Source]], ahead: SecondProcess) -> list[Result]:
    wanted = list(dict.fromkeys(found for sources in chosen.values() for found, _ in sources))
    results, turns = {}, {name: turn for turn, name in enumerate(reversed(COSTLY), 1)}
    for done, found in enumerate(sorted(wanted, key=lambda found: turns.get(found.name, 0))):
        checkpoint(done / len(wanted))
        result = ahead.result(found.name) or found.for_the_pack(scheme)
        results[found] = guarded(found.name, result, personal_classes(scheme))
    sections = []
    for title, sources in chosen.items():
        parts = [_part(results[found], choice) for found, choice in sources]
        parts = [part for part in parts if part.blocks or part.figures or any(note.warning for note in part.notes)]
        blocks = tuple(block for part in parts for block in part.blocks)
        figures = tuple(figure for part in parts for figure in part.figures)
        notes = tuple(note for part in parts for note in part.notes)
        if blocks or figures:
            sections.append(Result(title, blocks, figures, notes, is_appendix=_is_appendix(sources)))
    return sections


def _answered(scheme: Scheme, section: Result, tables: Tables) -> Result:
    if section.title not in QUESTIONS:
        return section
    question, answer = QUESTIONS[section.title]
    text = answer(scheme, tables)
    return replace(section, notes=(Answer(text, heading=question), *section.notes)) if text else section


def _reconciled(scheme: Scheme, section: Result, tables: Tables) -> Result:
    """The bridge and the analysis of surplus each split the change of basis. Unreconciled, only one may."""
    if "surplus" not in tables or all(block.name != "bridge_pounds" for block in section.blocks):
        return section
    asked = scheme.job.bridge
    if not (asked and (asked.old or asked.new)) and (words := change_of_basis(scheme, tables)):
        return replace(section, notes=(Answer(words, heading="What did the change of basis cost?"), *section.notes))
    return replace(section, blocks=tuple(block for block in section.blocks if block.name != "bridge_pounds"))


def _as_a_review(result: Result) -> Result:
    notes = (n if isinstance(n, Commentary) else replace(n, text=for_a_review(n.text)) for n in result.notes)
    figures = (replace(figure, detail=for_a_review(figure.detail)) for figure in result.figures)
    return replace(result, figures=tuple(figures), notes=tuple(notes))


def _with_commentary(result: Result, report: Report) -> Result:
    words = [text for title, text in report.commentary.items() if title.casefold() == result.title.casefold()]
    closing = [Commentary(text, heading="The actuary's commentary") for text in words if text.strip()]
    # Nothing follows a signature.
    notes = sorted([*result.notes, *closing], key=lambda note: isinstance(note, Blank))
    return replace(result, notes=tuple(notes))


def _part(result: Result, choice: Choice) -> Result:
    if choice.unless_warned and any(note.warning for note in result.notes):
        return Result(result.title)
    picked = (_picked(block, choice) for block in result.blocks_for(Shown.WORKBOOK))
    blocks = [_reworded(safe) for block in picked if block and (safe := released(block))]
    return Result(
        result.title,
        tuple(blocks),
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
            if isinstance(note, Answer | Commentary | Blank):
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
