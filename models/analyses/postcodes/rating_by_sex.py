"""What multiplier does the rating model suggest for men and for women, on each of several standard tables?"""

from dataclasses import asdict

from models.analyses import Analysis
from models.analyses.postcodes.postcode_rating import RATED_COLUMNS, has_deciles
from models.engine.rating.postcode_rating import ratings_by_sex
from models.result import Column, Result, Table
from models.scheme.scheme import Scheme


def rating_by_sex(scheme: Scheme) -> Result:
    rows = [
        {"sex": sex, "improvements_of": group, **asdict(rated)}
        for sex, (group, ratings) in zip(("Men", "Women"), ratings_by_sex(scheme), strict=True)
        for rated in ratings
        if rated.lives
    ]
    columns = (Column("sex", "Sex"), *RATED_COLUMNS, Column("improvements_of", "Improving as"))
    note = "Each table is improved from its own base date, as the group with most of that sex's pensions is."
    table = Table.of("postcode_rating_by_sex", "Men and women on standard tables", columns, rows, note=note)
    return Result("Rating on standard tables", (table,) if rows else ())


ANALYSIS = Analysis(rating_by_sex, order=37, page="Postcodes", tab="Rating", applies=has_deciles, section="rating")
