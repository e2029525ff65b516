"""Names that the program no longer uses, kept for the scripts that import them from their old places."""

from models.analyses import analyses
from models.exports.selection import CHOICES

LEFT_OUT = frozenset(found.name for found in analyses() if found.name not in CHOICES and not found.personal)
