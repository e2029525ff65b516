"""Why a pack is not ready to be signed."""

from models.analyses import starter_warning
from models.analyses.warnings.warning_list import open_for_trustees
from models.scheme.scheme import Scheme

DRAFT = "Draft"


def draft_reasons(scheme: Scheme) -> list[str]:
    """Placeholders and open doubts, in words that trustees may see. With any, each page is marked Draft."""
    return [text for text in (starter_warning(scheme), *open_for_trustees(scheme)) if text]
