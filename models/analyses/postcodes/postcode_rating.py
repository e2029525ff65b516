"""What multiplier do postcodes, pension sizes and health suggest for each group?"""

from dataclasses import asdict

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.claims import has_pensions
from models.analyses.postcodes.postcode_matching import crown_dependencies
from models.analyses.settings.idle_sections import noting_idle
from models.engine.members.profile import profile
from models.engine.rating.postcode_rating import Rated, postcode_ratings, rating_basis, settings_of
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Postcode rating"
_POOR_MATCH = 0.8
RATED_COLUMNS = (
    Column("table", "Table"),
    Column("lives", "Pensions in payment", formats.COUNT),
    Column("matched", "With a decile", formats.PERCENT),
    Column("multiplier", "Rating", formats.PERCENT),
)
NO_DECILES = Note(
    "A rating needs deprivation deciles. Import a postcode directory, or give the members a column of deciles."
)


def has_deciles(scheme: Scheme) -> bool:
    return profile(scheme).has_deciles


def rated_by(scheme: Scheme) -> str:
    """What about each life the rating goes by."""
    found = profile(scheme)
    sources = {
        "given in the member data": found.from_column,
        "found from postcodes": found.matched & ~found.from_column,
    }
    deciles = " or ".join(source for source, members in sources.items() if members.any())
    has_starts = not np.isnat(scheme.members.dates("start_date")).all()
    asked = settings_of(scheme)
    effects = {
        "size of pension": has_pensions(scheme) and (asked.model or asked.size_strength),
        "any presumed ill health": has_starts and (asked.model or asked.ill_health_strength),
    }
    others = [name for name, counts in effects.items() if counts]
    rest = f", and by {formats.listed(others)}" * bool(others)
    return f"The rating goes by deprivation deciles {deciles}{rest}."


def foundation(scheme: Scheme) -> Note:
    """What the rating model rests on."""
    if saved := settings_of(scheme).saved_model(scheme.library):
        return Note(f'The rating model is "{saved.name}", at {formats.long_date(saved.base_date)}: {saved.source}.')
    level = settings_of(scheme).level
    return Note(
        "The built-in rating model rests on public population data, not pooled scheme data: deaths in England by"
        " deprivation decile, 2017-2019 (source: Office for National Statistics), used wherever members live. Its"
        " effects of pension size and ill health are our own assumptions, derived from the S1 tables."
        + f" Its death rates are taken at {formats.plain_percent(level)}, as entered."
        * (level != 1)
    )


@noting_idle("rating")
def postcode_rating(scheme: Scheme) -> Result:
    ratings = postcode_ratings(scheme)
    table = Table.of(
        "postcode_rating",
        "Each group on its own table",
        (Column("group", "Group"), *RATED_COLUMNS),
        [{"group": group, **asdict(rated)} for group, rated in ratings.items()],
        note="The multiplier that gives pensions in payment the same value as the model's rates for each life, on the"
        f' basis "{rating_basis(scheme).name}". Above 100% means shorter lives than the table\'s.',
    )
    doubts = (_doubt(group, rated) for group, rated in ratings.items())
    notes = (*(Note(text, True) for text in doubts if text), *crown_dependencies(scheme, profile(scheme)))
    return Result(_TITLE, (table,), notes=(*notes, Note(rated_by(scheme), shown=Shown.SCREEN), foundation(scheme)))


def _doubt(group: str, rated: Rated) -> str:
    if rated.matched == 0:
        return f'No pension in payment in "{group}" has a decile, so the group has no rating.'
    if rated.reserve is not None and rated.multiplier is None:
        return f'No multiplier on {rated.table} matches the model for "{group}". Choose another table.'
    if rated.matched is not None and rated.matched < _POOR_MATCH:
        share = formats.PERCENT.show(rated.matched)
        return f'Only {share} of "{group}" have a decile, so its rating leans on the one assumed for the rest.'
    return ""


ANALYSIS = Analysis(postcode_rating, order=36, page="Postcodes", tab="Rating", applies=has_deciles)
