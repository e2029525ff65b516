"""The settings of the trustees' workbook and the report."""

from typing import Annotated, Any

from pydantic import field_validator

from models.errors import InputError
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings

# How a logo starts when it is the picture itself, in Base64, and not a file's name.
EMBEDDED = "base64:"


class _Picture(Setting):
    def read(self, value: Any) -> Any:
        return value if isinstance(value, str) and value.startswith(EMBEDDED) else super().read(value)

    def show(self, value: Any) -> str:
        return "A picture" if value and value.startswith(EMBEDDED) else super().show(value)


class Report(Settings):
    """The job file's [report]."""

    firm: Annotated[str | None, Setting("Firm", Kind.TEXT, "On the report's title page, and at each page's foot.")] = (
        None
    )
    prepared_by: Annotated[str | None, Setting("Prepared by", Kind.TEXT, "On the report's title page.")] = None
    logo: Annotated[
        str | None, _Picture("Logo", Kind.TEXT, "A PNG or JPEG file, for the title page. A project keeps a copy.")
    ] = None
    # The titles of the sections that follow the summary. None chosen means all of them.
    sections: tuple[str, ...] = ()

    @field_validator("sections", mode="before")
    @classmethod
    def _list_of_titles(cls, value: Any) -> Any:
        if not isinstance(value, list | tuple) or not all(isinstance(title, str) for title in value):
            raise InputError('It must be a list of titles, such as ["Experience", "Valuation"].')
        return value
