"""A result's messages, as the window words them.

The messages themselves can't change: scripts read them, and a settled warning is known by its words.
"""

_REWORDED = {
    " Bases page": " Financial page",
    "Restate the dead on": "Revalue deceased members' pensions on",
    "the dead are not restated": "deceased members' pensions are not revalued",
    '"Already restated"': '"Ceased pensions already revalued"',
}


def as_shown(message: str) -> str:
    for old, new in _REWORDED.items():
        message = message.replace(old, new)
    return message
