"""The parts that a basis can play, and what each is called."""

from enum import StrEnum


class Role(StrEnum):
    """In the order in which results list them."""

    TECHNICAL_PROVISIONS = "technical-provisions"
    LAST_TIME = "last-time"
    LOW_DEPENDENCY = "low-dependency"
    SOLVENCY = "solvency"
    SECTION_179 = "section-179"
    ACCOUNTING = "accounting"
    TRANSFER = "transfer"
    ALTERNATIVE = "alternative"
    HISTORY = "history"


ROLES: dict[str, str] = {role.value: role.replace("-", " ").capitalize() for role in Role}
ROLES |= {"last-time": "Last time's", "transfer": "Transfer values"}
