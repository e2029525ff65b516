"""Member files: sheets -> table -> headings -> parsed columns -> row checks -> Members."""

from models.files.members.assembly import read_members
from models.files.members.writing import members_to_csv

__all__ = ["members_to_csv", "read_members"]
