"""The first sheet, with the inputs and the overall check, and the sheets that set formulas beside the program."""

from dataclasses import replace

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink

from models.exports.review.formula import ABS, IF, MAX, SUM, Formula, total
from models.exports.review.sheets import FIRST_ROW, WHOLE, Book, Sheet, span
from models.exports.workbook import styles
from models.scheme.setting import Setting

TOLERANCE = 1e-8
AGREES = "Every figure agrees with the program's."
DIFFERS = "Some figures differ from the program's. See the counts below."
CHANGED = "Inputs have been changed, so the differences show their effect."
_INPUT = replace(styles.BODY, right=True, bold=True, colour="1F4FBF", fill="FFF2B3", number_format="0.000%")
_GREEN = PatternFill("solid", bgColor="E3F4E8")
_GUIDE = (
    "Change a yellow cell and the formulas follow, while the program's figures stay as exported. On the other sheets,"
    " blue figures are given by the program and black ones are formulas. Figures agree if they differ by under one"
    " part in a hundred million. Keep this workbook from the trustees: a thin cell of exposure or a cash flow can"
    " show one pension."
)
# Below the verdict there is room for two headline figures and a note, then a count from each sheet of comparisons.
_HEADLINE_ROW, _COUNTS_ROW, INPUTS_ROW = 6, 11, 19


class Comparisons:
    def __init__(self, book: Book, name: str, about: str) -> None:
        self.sheet = Sheet(book, name, name, about, (32, 44, 19, 19, 17, 9))
        self.sheet.headings(FIRST_ROW, ("For", "Figure", "Formula", "Program", "Difference", "Differs"), words=2)
        self.sheet.worksheet.freeze_panes = f"A{FIRST_ROW + 1}"
        self.sheet.worksheet.print_title_rows = f"{FIRST_ROW}:{FIRST_ROW}"
        self.failures: list[Formula] = []
        self._subject, self._row = "", FIRST_ROW

    def add(
        self,
        subject: str,
        figure: str,
        formula: Formula,
        program: float,
        shown: str = "0.0000",
        *,
        bold: bool = False,
        size: Formula | None = None,
    ) -> Formula:
        """The tolerance is a share of the program's figure or, for a difference of two large ones, of their `size`."""
        sheet, row = self.sheet, self._next_row(subject, figure, bold)
        rebuilt, given = sheet.put(row, 3, formula, shown), sheet.put(row, 4, program, shown)
        difference = sheet.put(row, 5, rebuilt - given, shown)
        agrees = ABS(difference) <= TOLERANCE * MAX(1, ABS(size or given))
        self.failures.append(sheet.put(row, 6, IF(agrees, 0, 1), '"Yes";;"No"'))
        return rebuilt

    def given(self, subject: str, figure: str, program: float, shown: str) -> Formula:
        """A figure that formulas use but don't rebuild, so it isn't counted as a check."""
        row = self._next_row(subject, figure)
        for column in (3, 5, 6):
            self.sheet.put(row, column, "")
        return self.sheet.put(row, 4, program, shown)

    def _next_row(self, subject: str, figure: str, bold: bool = False) -> int:
        self._row += 1
        self.sheet.label(self._row, 1, subject * (subject != self._subject), replace(styles.BODY, bold=True))
        self.sheet.label(self._row, 2, figure, replace(styles.BODY, bold=bold))
        self._subject = subject
        return self._row


class Front:
    def __init__(self, book: Book, subtitle: str) -> None:
        self.sheet = Sheet(book, "Checks", f"Review workbook: {book.title}", subtitle, (70, 18, 18))
        self.sheet.headings(INPUTS_ROW, ("Input", "In use", "As exported"), words=1)
        self._moves: list[Formula] = []

    def input(self, label: str, value: float, limits: Setting) -> Formula:
        sheet, row = self.sheet, INPUTS_ROW + 1 + len(self._moves)
        sheet.label(row, 1, label)
        cell = sheet.put(row, 2, value, style=_INPUT)
        self._moves.append(ABS(cell - sheet.put(row, 3, value, "0.000%")))
        advice = f"Enter a value from {limits.show_number(limits.low)} to {limits.show_number(limits.high)}."
        rule = DataValidation("decimal", str(limits.low), str(limits.high), showErrorMessage=True, error=advice)
        rule.add(f"B{row}")
        sheet.worksheet.add_data_validation(rule)
        return cell

    def headline(self, figures: list[tuple[str, Formula, float, str]], note: str) -> None:
        """Each has a label, its formula, the program's figure and a format."""
        sheet = self.sheet
        sheet.headings(_HEADLINE_ROW, ("Whole scheme", "Formula", "Program"), words=1)
        for row, (label, formula, program, shown) in enumerate(figures, _HEADLINE_ROW + 1):
            sheet.label(row, 1, label)
            sheet.put(row, 2, formula, shown)
            sheet.put(row, 3, program, shown)
        sheet.paragraph(_HEADLINE_ROW + len(figures) + 1, note, styles.NOTE)

    def conclude(self, topics: list[Comparisons], warning: str) -> None:
        sheet, failures = self.sheet, []
        sheet.headings(_COUNTS_ROW, ("Sheet", "Figures rebuilt", "Differing"), words=1)
        for row, topic in enumerate(topics, _COUNTS_ROW + 1):
            sheet.label(row, 1, topic.sheet.name, styles.LINK)
            sheet.worksheet.cell(row, 1).hyperlink = Hyperlink(ref="", location=f"'{topic.sheet.name}'!A1")
            sheet.put(row, 2, len(topic.failures), WHOLE)
            failures.append(sheet.put(row, 3, SUM(span(topic.failures)), WHOLE))
        for row in range(_COUNTS_ROW + len(topics) + 1, INPUTS_ROW - 1):
            sheet.worksheet.row_dimensions[row].hidden = True
        verdict = IF(total(self._moves) <= 0, IF(SUM(span(failures)) <= 0, AGREES, DIFFERS), CHANGED)
        style = replace(styles.WARNING, size=12, bold=True)
        sheet.paragraph(FIRST_ROW, AGREES, style)
        sheet.put(FIRST_ROW, 1, verdict, style=style)
        sheet.worksheet.row_dimensions[FIRST_ROW].height = 30
        green = CellIsRule("equal", [f'"{AGREES}"'], font=Font(color="14602E"), fill=_GREEN)  # type: ignore[no-untyped-call]
        sheet.worksheet.conditional_formatting.add(f"A{FIRST_ROW}", green)
        sheet.paragraph(INPUTS_ROW + len(self._moves) + 2, _GUIDE, styles.NOTE)
        for row, line in enumerate(warning.splitlines(), INPUTS_ROW + len(self._moves) + 3):
            sheet.paragraph(row, line, styles.WARNING)
