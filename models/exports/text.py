"""A result as plain text, for a terminal."""

from models.result import Result, Shown, Table


def result_text(result: Result) -> str:
    figures = [
        [figure.label, figure.format.show(figure.value), f"{figure.unit}  {figure.detail}".strip()]
        for figure in result.figures
    ]
    parts = [_aligned(figures, [False, True, False])] if figures else []
    parts += [_table(block) for block in result.blocks_for(Shown.SCREEN) if isinstance(block, Table)]
    parts.append("\n".join(note.text for note in result.notes_for(Shown.SCREEN) if not note.warning))
    return "\n\n".join(filter(None, parts))


def _table(table: Table) -> str:
    columns = table.columns_for(Shown.SCREEN)
    cells = zip(*([column.format.show(value) for value in table.frame[column.key]] for column in columns), strict=True)
    rows = [[column.heading for column in columns], *map(list, cells)]
    return f"{table.title}\n{_aligned(rows, [column.format.is_number for column in columns])}"


def _aligned(rows: list[list[str]], to_right: list[bool]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(f"{{:{'>' if right else '<'}{width}}}" for width, right in zip(widths, to_right, strict=True))
    return "\n".join(layout.format(*row).rstrip() for row in rows)
