"""What several tabs of the Trends page say alike."""

from collections.abc import Callable

from models.engine.trends.segments import segmented
from models.engine.trends.trend_counts import NoTrend
from models.engine.trends.trend_population import LONG_TERM_RATE
from models.result import Note, Result
from models.scheme.mortality.apci import BUILT_IN_YEARS
from models.scheme.scheme import Scheme

PAGE = "Trends"
POPULATION = "England and Wales"
POPULATION_NOTE = Note(
    f"{POPULATION} is our smoothed fit to Human Mortality Database figures up to {BUILT_IN_YEARS[-1]}. It leaves out"
    " the extra deaths of 2020 and 2021, which the scheme's own figures include. Its yearly fall uses our"
    f" projection, to a long-term rate of {LONG_TERM_RATE:.1%}, for any later year."
)
CAVEAT = Note(
    "The eight scenarios that come with Lifebasis are our own illustrations. They are not forecasts or published"
    " figures, and have no probabilities."
)


def or_reason(title: str, run: Callable[[Scheme], Result]) -> Callable[[Scheme], Result]:
    def guarded(scheme: Scheme) -> Result:
        try:
            return run(scheme)
        except NoTrend as lack:
            return Result(title, notes=(Note(str(lack), True),))

    return guarded


def segment_notes(scheme: Scheme) -> list[Note]:
    """That there are no deciles, or else how many members were reallocated."""
    found = segmented(scheme)
    if not found.has_decile.any():
        text = (
            "No member has a deprivation decile, so all are put in the middle fifth and segments go by pension alone."
        )
        asked_for = bool(scheme.job.trends or scheme.job.scenarios)
        return [Note(f"{text} Add postcodes and a directory on the Postcodes page, or a column of deciles.", asked_for)]
    if not (unknown := int((~(found.has_decile & found.has_pension)).sum())):
        return []
    text = f"Records with no known decile or pension ({unknown:,} of {len(found.shares):,}) are spread over segments"
    return [Note(f"{text} like known ones within two years of age, the living and the dead separately.")]
