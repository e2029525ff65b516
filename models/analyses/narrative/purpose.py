"""Who the report is for, what it relies on, and its limits."""

from collections.abc import Sequence

from models.analyses.claims import has_pensions, states_provisions
from models.analyses.narrative import Answer
from models.analyses.narrative.sentences import paragraph
from models.formats import listed, long_date
from models.result import Result
from models.scheme.scheme import Scheme

PURPOSE = "Purpose"
_VALUATION_LIMITS = (
    "The figures are estimates, and the benefits may cost much more or less. The valuation makes no allowance for the"
    " strength of the employer's covenant, or for events after its date{}."
)
_REVIEW_LIMITS = "The figures are estimates, and members may live much longer or shorter lives. No benefits are valued."


def purpose(scheme: Scheme, unsupported: Sequence[str]) -> Result:
    """`unsupported` are the titles of the sections that the data can't support."""
    job = scheme.job
    readers = (job.report and job.report.addressees) or "The trustees of the scheme"
    readers = "t" + readers[1:] if readers.startswith("The ") else readers
    has_assets = job.scheme.assets is not None
    aim = ", to help in deciding how the scheme is funded" * (states_provisions(job) and has_assets)
    is_valued = has_pensions(scheme)
    work = "a valuation" if is_valued else "a review of mortality"
    left_out = listed(f'"{title}"' for title in unsupported)
    day = job.scheme.valuation_date
    has_retired = (scheme.members.retired_since(day) & scheme.members.in_scheme(day)).any()
    retirements = ", other than retirements in the data" if has_retired else ""
    corrected = ", apart from any corrections in the record" * bool(job.corrections or job.scheme.exclude_repeats)
    passages = {
        "Who is this report for, and why?": (
            f"It is addressed to {readers.rstrip('.')}. It gives the results of {work} at"
            f" {long_date(day)}{aim}. It may not suit any other reader or purpose."
        ),
        "What does it rely on?": (
            f"It relies on the member data{' and the value of the assets' * has_assets} as given{corrected},"
            f" and on the{' benefits and' * is_valued} assumptions that it states. Automatic checks find implausible"
            " data, but not a missing member or a plausible mistake. Except in the actuary's own words,"
            ' "we" and "our" mean the makers of Lifebasis, the program used.'
        ),
        "What are its limits?": paragraph(
            _VALUATION_LIMITS.format(retirements) if is_valued else _REVIEW_LIMITS,
            f"Left out, as the data are too few to report, whatever they show: {left_out}." * bool(unsupported),
        ),
    }
    return Result(PURPOSE, notes=tuple(Answer(text, heading=heading) for heading, text in passages.items()))
