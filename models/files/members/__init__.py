"""Member files: sheets -> table -> headings -> parsed columns -> row checks -> Members."""

from models.files.members.assembly import members_from_sheets, members_from_text, read_members
from models.files.members.findings import Answer, ColumnFound, Question, SheetFound, Survey, WordFound
from models.files.members.surveying import survey
from models.files.members.writing import members_to_csv

__all__ = [
    "Answer",
    "ColumnFound",
    "Question",
    "SheetFound",
    "Survey",
    "WordFound",
    "members_from_sheets",
    "members_from_text",
    "members_to_csv",
    "read_members",
    "survey",
]
