"""The checks that need no Qt. Each imports what it tries, so that a missing library fails that check alone."""

import json
import tomllib
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from io import BytesIO
from math import isclose
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

from resources import FOLDER
from ui.self_check.outcomes import Checks, require

if TYPE_CHECKING:
    from models.scheme.scheme import Scheme

CASE = FOLDER / "self_check"
_COPIES = 10
_KEYS = ("basis", "group", "status", "year", "id")
_TOLERANCES = {"life_expectancy": {"abs_tol": 0.002}, "member_values": {"rel_tol": 5e-4}}
_ON_TOTALS = {"rel_tol": 1e-4}
# The tag for no text under a key and nonce of zeros: test case 1 in the specification of AES-GCM.
_EMPTY_TAG = "58e2fccefa7e3061367f1d57a4e7455a"


def example_scheme() -> "Scheme":
    """Without the user's library, which must not sway the answers."""
    from models.files.job_file import open_job
    from models.scheme.library import NO_IMPORTS

    return replace(open_job(CASE / "valuation.toml"), library=NO_IMPORTS, directory=None)


def _right_answers() -> dict[str, list[dict[str, Any]]]:
    return json.loads((CASE / "expected.json").read_bytes())["tables"]


def _right_liability() -> float:
    return [row for row in _right_answers()["liabilities"] if row["status"] == "all"][-1]["liability"]


def _valuation() -> str:
    from models.analyses import export_results
    from models.exports.json_export import json_bytes

    tables, count = json.loads(json_bytes(export_results(example_scheme(), personal=True)))["tables"], 0
    for name, rows in _right_answers().items():
        found = tables.get(name, [])
        require(len(found) == len(rows), f"{name} has {len(found)} rows, and should have {len(rows)}")
        keys = [key for key in _KEYS if key in rows[0]]
        ours = {tuple(row[key] for key in keys): row for row in found}
        for row in rows:
            place = tuple(row[key] for key in keys)
            for column in (column for column in row if column not in keys):
                value, right, count = ours.get(place, {}).get(column), row[column], count + 1
                where = ", ".join(map(str, (name, *place, column)))
                require(_agrees(value, right, name), f"{where} is {value}, and should be {right}")
    return f"{count:,} figures agree with a separate calculation"


def _agrees(value: Any, right: Any, table: str) -> bool:
    if isinstance(right, float) and value is not None:
        return isclose(value, right, **_TOLERANCES.get(table, _ON_TOTALS))
    return value == right


def _many_members() -> str:
    """Some sums take a quicker way for over a thousand members."""
    import pandas as pd

    from models.engine.valuation.liabilities import value
    from models.scheme.members import Members

    scheme = example_scheme()
    larger = replace(scheme, members=Members(pd.concat([scheme.members.frame] * _COPIES, ignore_index=True)))
    ours, right = value(larger, larger.job.headline).liability, _COPIES * _right_liability()
    require(_agrees(ours, right, ""), f"the liability is {ours}, and should be {right}")
    return f"its liability is {_COPIES} times as much"


def _factors(kind: str) -> str:
    from models.analyses.expectancy.factors import factors
    from models.scheme.library import NO_IMPORTS
    from models.scheme.sections.calculator import Calculator

    cases = tomllib.loads((CASE / "factors.toml").read_text(encoding="utf-8"))[kind]
    terms = {"ages": 65, "date": "2025-01-01", "discount": 0.04, "timing": "annual-advance"}
    for case in cases:
        mortality, column, right = case["mortality"], case["column"], case["right"]
        ours = factors(Calculator.read({"mortality": mortality, **terms}), NO_IMPORTS).table("factors").frame[column][0]
        allowed = 0.5 * 10 ** -len(right.partition(".")[2])
        require(abs(ours - float(right)) <= allowed, f"{column} on {mortality} is {ours}, and should be {right}")
    return f"{len(cases)} figures agree"


def _tables() -> str:
    from models.files import user_library
    from models.scheme.mortality.standard_tables import standard_grids, standard_tables

    read = [each.rates for each in standard_tables().values()], [each.grid for each in standard_grids().values()]
    return f"{len(read[0])} tables and {len(read[1])} scales can be read{_firms(user_library.firm_folder())}"


def _firms(folder: Path) -> str:
    from models.files.firm_library import firm_files

    return f", and {len(firm_files(folder))} from your firm" if folder.exists() else ""


def _statutory() -> str:
    """The answers are those of the 2025 Revaluation Order, and of HMRC's example A of a GMP."""
    import numpy as np

    from calc.statutory.by_year import ByYear
    from calc.statutory.gmp import Gmp
    from calc.statutory.orders import HIGHER_CAP, statutory_factor
    from calc.valuation.indices import Index
    from models.scheme.statutory_tables import shipped_tables

    tables = shipped_tables()
    september, fixed, earnings = (
        ByYear.of(rates, Index.of(0.0), 2027, 0)
        for rates in (tables.september_inflation, tables.gmp_fixed_rates, tables.section_148)
    )
    left, due = np.array([["2010-06-15"], ["2026-09-01"]], "datetime64[D]")
    gmp = Gmp(*np.array([["2002-11-10"], ["2016-12-29"]], "datetime64[D]"))
    cases = {
        "revaluation from 2010 to 2026": (statutory_factor(left, due, september, HIGHER_CAP), 1.602),
        "a GMP's fixed-rate factor": (gmp.fixed(gmp.due, fixed), 1.772),
        "a GMP's section 148 factor": (gmp.section_148(gmp.due, earnings), 1.422),
    }
    for name, ((ours,), right) in cases.items():
        require(round(ours, 3) == right, f"{name} is {ours:.4f}, and should be {right}")
    return f"{len(cases)} published factors agree"


def _summer_time() -> str:
    """Windows has no history of the clocks, so a build brings its own."""
    summer = datetime(1960, 7, 1, tzinfo=ZoneInfo("Europe/London"))
    require(summer.utcoffset() == timedelta(hours=1), "July 1960 is not in summer time")
    return "its past dates are known"


def _workbook() -> str:
    from python_calamine import CalamineWorkbook

    from models.exports.pack import valuation_title
    from models.exports.sections import pack_results
    from models.exports.workbook import workbook_bytes

    scheme, right = example_scheme(), _right_liability()
    content = workbook_bytes(scheme.job.scheme.name, valuation_title(scheme), pack_results(scheme))
    with CalamineWorkbook.from_filelike(BytesIO(content)) as book:
        sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    cells = (cell for sheet in sheets for row in sheet for cell in row if isinstance(cell, float))
    require(any(_agrees(cell, right, "") for cell in cells), "it doesn't hold the right liability")
    return f"{len(sheets)} sheets written, and the liability read back"


def _word() -> str:
    import docx

    from models.analyses.summary import ANALYSIS
    from models.exports.cover import cover_of
    from models.exports.sections import pack_results
    from models.exports.word import word_bytes

    scheme = example_scheme()
    summary = ANALYSIS.result(scheme)
    document = docx.Document(BytesIO(word_bytes(cover_of(scheme), [summary, *pack_results(scheme)])))
    words = " ".join(cell.text for table in document.tables for row in table.rows for cell in row.cells)
    require(summary.figures and all(each.in_words in words for each in summary.figures), "a key figure is missing")
    charts = sum(link.reltype.endswith("/chart") for link in document.part.rels.values())
    require(charts, "it has no chart")
    return f"written with {charts} charts, and its key figures read back"


def _encryption() -> str:
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

    require(AESGCM(bytes(16)).encrypt(bytes(12), b"", None).hex() == _EMPTY_TAG, "AES-GCM gives a wrong answer")
    return "agrees with its published test"


CHECKS: Checks = {
    "Valuation of an invented scheme": _valuation,
    f"{_COPIES} copies of that scheme": _many_members,
    "Published figures": partial(_factors, "published"),
    "Improvement model": partial(_factors, "modelled"),
    "Mortality tables": _tables,
    "Statutory tables": _statutory,
    "Summer time": _summer_time,
    "Workbook": _workbook,
    "Word document": _word,
    "Encryption": _encryption,
}
