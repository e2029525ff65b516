"""A firm's Word template, which may hold only text, pictures and layout."""

import re
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import ParseError, TreeBuilder, XMLParser
from zipfile import BadZipFile, ZipFile

from models.errors import InputError

LARGEST_TEMPLATE = 5_000_000
DAMAGED = "It is damaged, or is not a Word document. Save it again from Word, as a .docx or .dotx file."
_MOST_UNPACKED, _MOST_PARTS = 40_000_000, 500
_TYPES = "[Content_Types].xml"
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_DOCUMENT, _TEMPLATE = "wordprocessingml.document.main+xml", "wordprocessingml.template.main+xml"
_MACROS = "It has macros. Save it from Word as a .docx or .dotx file, which has none."
_OBJECT = "It has an embedded object or another document inside it. Remove that, or paste it as a picture."
_REFUSED_LINKS = {
    **dict.fromkeys(("vbaProject", "wordVbaData", "keyMapCustomizations", "extensibility"), _MACROS),
    **dict.fromkeys(("oleObject", "package", "control", "aFChunk", "subDocument", "frame", "webextension"), _OBJECT),
    "attachedTemplate": "It is linked to another template. Use that one, or save this one as a .dotx file.",
}
_REFUSED_TAGS = {
    **dict.fromkeys((f"{_WORD}object", f"{_WORD}altChunk", f"{_WORD}control"), _OBJECT),
    f"{_WORD}mailMerge": "It is set up for a mail merge. Make it a normal Word document.",
}
# These show only what the document itself holds.
_HARMLESS_FIELD = re.compile(
    r"(PAGE|NUMPAGES|SECTION|SECTIONPAGES|(CREATE|SAVE|PRINT)?DATE|TIME|TITLE|SUBJECT|AUTHOR|FILENAME|DOCPROPERTY"
    r"|STYLEREF|REF|PAGEREF|NOTEREF|SEQ|TOC|IF|FORMTEXT|FORMCHECKBOX)(\s|\\|$)|=|HYPERLINK\s+\\L\s+\S+$"
)


def as_document(template: bytes) -> bytes:
    """A .docx or .dotx file as a .docx. One with anything that runs or fetches is refused."""
    parts = _unpacked(template)
    types = parts.get(_TYPES, b"")
    if b"macroenabled" in types.lower():
        raise InputError(_MACROS)
    if not any(kind.encode() in types for kind in (_DOCUMENT, _TEMPLATE)):
        raise InputError(DAMAGED)
    # A part's name says nothing sure about what it holds.
    listed = {
        (each.get("PartName") or f".{each.get('Extension')}").lower()
        for each in _parsed(types)
        if each.get("ContentType", "").endswith("xml")
    }
    for name, content in parts.items():
        if f"/{name}".lower().endswith((".xml", ".rels", *listed)):
            _check(_parsed(content))
    parts[_TYPES] = types.replace(_TEMPLATE.encode(), _DOCUMENT.encode())
    file = BytesIO()
    with ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def fields_in(root: Any) -> Iterator[str]:
    """Each field's instruction, in capitals. Word may split one among runs, and put one inside another."""
    unfinished: list[str] = []
    for each in root.iter():
        mark = each.get(f"{_WORD}fldCharType")
        if each.tag == f"{_WORD}fldSimple":
            yield each.get(f"{_WORD}instr", "").strip().upper() or "{}"
        elif mark == "begin":
            unfinished[-1:] = [*(outer + "{}" for outer in unfinished[-1:]), ""]
        elif each.tag in (f"{_WORD}instrText", f"{_WORD}delInstrText"):
            unfinished[-1:] = ["".join(unfinished[-1:]) + (each.text or "")]
        elif mark == "end" and unfinished and (code := unfinished.pop().strip()):
            yield code.upper()
    yield from (code.strip().upper() for code in unfinished if code.strip())


def _unpacked(template: bytes) -> dict[str, bytes]:
    if template.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("It has a password, or is in Word's old format. Save it as a .docx file with no password.")
    try:
        with ZipFile(BytesIO(template)) as archive:
            parts = archive.infolist()
            if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _MOST_UNPACKED:
                raise InputError("It is too large once unpacked. Remove its text, and any large pictures.")
            return {part.filename: archive.open(part).read(part.file_size) for part in parts}
    except (BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(DAMAGED) from None


class _WithoutEntities(TreeBuilder):
    def doctype(self, *_: object) -> None:
        raise InputError(DAMAGED)


def _parsed(content: bytes) -> Any:
    parser = XMLParser(target=_WithoutEntities())
    try:
        parser.feed(content)
        return parser.close()
    except (ParseError, LookupError, ValueError):
        raise InputError(DAMAGED) from None


def _check(root: Any) -> None:
    for each in root.iter():
        if reason := _REFUSED_TAGS.get(each.tag) or _REFUSED_LINKS.get(each.get("Type", "").rsplit("/")[-1]):
            raise InputError(reason)
        if each.get("TargetMode") == "External":
            raise InputError(f'It links to "{each.get("Target", "")[:80]}". Remove the link. Its words can stay.')
    for code in fields_in(root):
        if not _HARMLESS_FIELD.match(code):
            name = code.split()[0][:30]
            raise InputError(f"It has a field, {name}, that may fetch or run something. Put plain text in its place.")
