"""The settings of the trustees' workbook and the report."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, field_validator

from models.errors import InputError
from models.scheme.setting import Kind, Setting
from models.scheme.settings import FrozenDict, Settings

# How a logo or a template starts when it is the file itself, in Base64, and not a file's name.
EMBEDDED = "base64:"
LONGEST_PROSE = 20_000


class _KeptFile(Setting):
    def read(self, value: Any) -> Any:
        return value if isinstance(value, str) and value.startswith(EMBEDDED) else super().read(value)

    def show(self, value: Any) -> str:
        return "A copy is kept" if value and value.startswith(EMBEDDED) else super().show(value)


class _Prose(Setting):
    def read(self, value: Any) -> Any:
        if isinstance(value, str) and len(value) > LONGEST_PROSE:
            raise InputError(f"It is too long. Keep it to {LONGEST_PROSE:,} characters.")
        return value.strip() if isinstance(value, str) and value.strip() else super().read(value)


_COMMENTARY = _Prose("Commentary", Kind.TEXT)


class Report(Settings):
    """The job file's [report]."""

    firm: Annotated[str | None, Setting("Firm", Kind.TEXT, "On the report's title page, and at each page's foot.")] = (
        None
    )
    prepared_by: Annotated[str | None, Setting("Prepared by", Kind.TEXT, "On the report's title page.")] = None
    logo: Annotated[
        str | None, _KeptFile("Logo", Kind.TEXT, "A PNG or JPEG file, for the title page. A project keeps a copy.")
    ] = None
    template: Annotated[
        str | None,
        _KeptFile("Word template", Kind.TEXT, "The firm's .docx or .dotx file, for its look. A project keeps a copy."),
    ] = None
    addressees: Annotated[
        str | None, Setting("Addressed to", Kind.TEXT, "Who the report is for.", blank="The trustees of the scheme")
    ] = None
    recommendation: Annotated[
        str | None, _Prose("Recommendation", Kind.TEXT, "The actuary's own words, for the first page.", blank="None")
    ] = None
    certificate: Annotated[
        str | None, _Prose("Certificate", Kind.TEXT, "Its prescribed words, which the firm supplies.", blank="None")
    ] = None
    # By the title of the section that it closes.
    commentary: Annotated[Mapping[str, Annotated[str, _COMMENTARY]], AfterValidator(FrozenDict)] = FrozenDict()
    # The titles of the optional appendices that are wanted.
    appendices: tuple[str, ...] = ()
    # The titles of the sections that follow the summary. None chosen means all of them.
    sections: tuple[str, ...] = ()

    @property
    def files_named(self) -> dict[str, str]:
        """The names of any that have yet to be read, by their keys."""
        held = {"logo": self.logo, "template": self.template}
        return {key: name for key, name in held.items() if name and not name.startswith(EMBEDDED)}

    @field_validator("sections", "appendices", mode="before")
    @classmethod
    def _list_of_titles(cls, value: Any) -> Any:
        if not isinstance(value, list | tuple) or not all(isinstance(title, str) for title in value):
            raise InputError('It must be a list of titles, such as ["Experience", "Valuation"].')
        return value
