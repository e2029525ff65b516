"""What a signature leaves open, because that work comes after it."""

from dataclasses import fields

from models.scheme.roll_points import is_rolled_on
from models.scheme.scheme import Scheme

OPEN_SECTIONS = ("roll_forward", "report")


def keeps_what_is_signed(before: Scheme, after: Scheme) -> bool:
    """The edit changes only the open sections, and curves that their points name. A basis holds its own curves."""
    jobs = before.job, after.job

    def closed(scheme: Scheme) -> list[object]:
        curves = [entry for entry in scheme.job.curves if not any(is_rolled_on(job, entry.curve) for job in jobs)]
        sections = (held for name, held in scheme.job if name not in (*OPEN_SECTIONS, "curves"))
        return [curves, *sections, *(getattr(scheme, each.name) for each in fields(scheme) if each.name != "job")]

    return closed(before) == closed(after)
