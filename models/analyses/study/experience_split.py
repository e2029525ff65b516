"""Where did deaths differ from those expected?"""

from calc.experience.ratios import Comparison
from models import formats
from models.analyses import Analysis
from models.analyses.study.experience import RATIO_COLUMNS, option_notes, ratios_of, skew_note
from models.engine.experience.splits import COLUMN, SPLITS, Split, is_built_in, split_experience
from models.errors import InputError
from models.result import PALETTE, Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.groups import column_label
from models.scheme.members import Members
from models.scheme.scheme import Scheme

TITLE = "Experience split"
_RATIOS = tuple(column for column in RATIO_COLUMNS if column.key.startswith("ae_"))
_ENDS = ("", "_low", "_high")


def experience_split(scheme: Scheme) -> Result:
    study = scheme.job.study
    assert study is not None
    scheme.group_places(scheme.job.basis(study.basis))
    try:
        split = split_experience(scheme, study)
    except InputError as error:
        return Result(TITLE, notes=(Note(f"The study can't be split as asked. {error}", True, Shown.TO_ACTUARY),))
    if not split.rows:
        return Result(TITLE, notes=(Note("Nobody was at risk in the study.", True, Shown.TO_ACTUARY),))

    shown = Shown.TO_ACTUARY if any(factor.personal for factor in split.factors) else Shown.EVERYWHERE
    heads = [Column(key, factor.heading) for key, factor in zip(("level", "then"), split.factors, strict=False)]
    rows = [
        {head.key: factor.levels[code] for head, factor, code in zip(heads, split.factors, codes, strict=True)}
        | ratios_of(found)
        for codes, found in split.rows.items()
    ]
    whole = sum(split.rows.values(), Comparison())
    total, skew = {"level": "All", "then": "", **ratios_of(whole)}, skew_note([whole, *split.rows.values()])
    by = " and ".join(factor.heading.lower() for factor in split.factors)
    table = Table.of(
        "experience_split",
        f"Actual deaths against expected (A/E), by {by}",
        (*heads, *RATIO_COLUMNS[1:3], *_RATIOS),
        [*rows, total],
        note=f"Where an interval includes 100%, chance alone could explain the difference.{skew}",
        total_rows=1,
        shown=shown,
    )
    notes = [Note(note.text, note.warning, Shown.SCREEN) for note in option_notes(scheme, study)]
    if shown is Shown.TO_ACTUARY:
        notes.append(Note("This split could identify members, so the trustees' workbook omits it.", shown=shown))
    if study.split_by == "pension" or study.then_by == "pension":
        bias = "Unless the dead are restated, they may fall in lower bands than the living, raising A/E there."
        notes += [] if study.restate_to else [Note(bias, shown=shown)]
    return Result(TITLE, (*_charts(split, by), table), notes=tuple(notes))


def _charts(split: Split, by: str) -> list[Block]:
    """Rows that expect under one death are left out: their intervals would flatten the rest."""
    first, *others = split.factors
    telling = {codes: ratios_of(found) for codes, found in split.rows.items() if found.expected >= 1}
    lines = sorted({codes[1:] for codes in telling})
    if not 0 < len(lines) <= len(PALETTE):
        return []
    charts: list[Block] = []
    for weight in ("lives", "amounts"):
        columns, series = [Column("level", first.heading)], []
        rows = {codes[0]: dict[str, object](level=first.levels[codes[0]], assumed=1.0) for codes in telling}
        for n, line in enumerate(lines):
            name = others[0].levels[line[0]] if others else f"A/E by {weight}"
            columns += [Column(f"ae{n}{end}", name + end.replace("_", ", "), formats.PERCENT) for end in _ENDS]
            # Several sets of intervals would hide each other.
            interval = (f"ae{n}_low", f"ae{n}_high") if len(lines) == 1 else None
            series.append(Series(f"ae{n}", Mark.POINTS if interval else Mark.LINE_AND_POINTS, interval=interval))
            for codes in (codes for codes in telling if codes[1:] == line):
                rows[codes[0]] |= {f"ae{n}{end}": telling[codes][f"ae_{weight}{end}"] for end in _ENDS}
        columns.append(Column("assumed", "As assumed", formats.PERCENT))
        title = f"A/E by {weight}, split by {by}" + (", with 95% intervals" if len(lines) == 1 else "")
        data = Table.of(f"split_ae_{weight}", title, columns, rows.values())
        charts.append(
            Chart(data, "Actual over expected", (*series, Series("assumed", Mark.DASHED)), shown=Shown.SCREEN)
        )
    return charts


def split_choices(members: Members) -> dict[str, str]:
    columns = [str(name) for name in members.frame.columns if name not in ("pension", "date_of_birth")]
    return SPLITS | {
        COLUMN + name if is_built_in(name) else name: column_label(name) + " (column)" * is_built_in(name)
        for name in columns
    }


ANALYSIS = Analysis(
    experience_split, order=31, page="Experience", tab="Splits", applies=lambda scheme: scheme.job.study is not None
)
