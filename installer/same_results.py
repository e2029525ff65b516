"""Whether a build gives what the source gives: `python -m installer.same_results SOURCE BUILD`.

The two files are JSON, workbooks, PDFs or Word documents.
"""

import json
import sys
from collections.abc import Iterator
from math import isclose
from pathlib import Path
from typing import Any

import docx
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def parts_of(path: Path) -> dict[str, Any]:
    """Its tables, sheets or pages."""
    match path.suffix:
        case ".xlsx":
            with CalamineWorkbook.from_path(path) as book:
                return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
        case ".pdf":
            return {f"page {place}": page.extract_text().split() for place, page in enumerate(PdfReader(path).pages, 1)}
        case ".docx":
            blocks = docx.Document(str(path)).element.body
            return {
                f"block {place}": block.xpath(".//*[local-name()='t']/text()") for place, block in enumerate(blocks)
            }
    return json.loads(path.read_bytes())["tables"]


def differences(one: Any, other: Any, place: str = "") -> Iterator[str]:
    if isinstance(one, dict) and isinstance(other, dict):
        for key in one | other:
            yield from differences(one.get(key, "missing"), other.get(key, "missing"), f"{place}/{key}")
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        for number, (first, second) in enumerate(zip(one, other, strict=True)):
            yield from differences(first, second, f"{place}/{number}")
    elif isinstance(one, int | float) and isinstance(other, int | float):
        if not isclose(one, other, rel_tol=1e-6, abs_tol=1e-6):
            yield f"{place}: {one} and {other}"
    elif one != other:
        yield f"{place}: {one!s:.60} and {other!s:.60}"


if __name__ == "__main__":
    source, built = (parts_of(Path(name)) for name in sys.argv[1:])
    if found := list(differences(source, built)):
        sys.exit("\n".join([f"{len(found)} differences:", *found[:20]]))
    print(f"All {len(source)} parts of {Path(sys.argv[2]).name} agree.")
