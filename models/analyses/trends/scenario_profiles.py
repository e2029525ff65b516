"""Do the scenarios matter more to this scheme than to others?"""

from calc.caching import cached
from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.trends.trend_notes import CAVEAT
from models.demo import demo_scheme, with_current_amounts
from models.demo.profiles import PROFILES
from models.engine.trends.scenarios import CORE, liabilities, settings_of
from models.errors import InputError
from models.result import Chart, Column, Mark, Note, Result, Series, Table
from models.scheme.job import Job
from models.scheme.scheme import Scheme
from models.scheme.sections.scenario_stories import every_scenario

_TITLE = "Scenarios by scheme"
SAMPLE = 1500


def scenario_profiles(scheme: Scheme) -> Result:
    asked = settings_of(scheme)
    scenarios = every_scenario(asked)
    schemes = {name: _sample(name).changed(scenarios=asked.changed(basis=None)) for name in PROFILES} | {"own": scheme}
    labels = {name: profile.label for name, profile in PROFILES.items()} | {"own": "This scheme"}
    changes: dict[str, list[float]] = {}
    for done, (name, each) in enumerate(schemes.items()):
        checkpoint(done / len(schemes))
        try:
            core = liabilities(each, CORE, net=True).sum()
        except InputError as error:
            return Result(_TITLE, notes=(Note(str(error), warning=True),))
        if core:
            changes[name] = [liabilities(each, path, net=True).sum() / core - 1 for path in scenarios]
    columns = [Column("scenario", "Scenario"), *(Column(name, labels[name], formats.PERCENT) for name in changes)]
    data = {"scenario": [path.name for path in scenarios], **changes}
    table = Table.of("scenario_profiles", "Change in the liability at net rates, by kind of scheme", columns, data)
    chart = Chart(table, "Change in the liability", tuple(Series(name, Mark.BARS) for name in changes))
    about = Note(
        f"The four other schemes are invented: samples of {SAMPLE:,} records, with plain benefits, on the demo's"
        " mortality and valuation date. All five are valued at the net discount rates, against the core model."
    )
    return Result(_TITLE, (chart, table), notes=(CAVEAT, about))


@cached(len(PROFILES))
def _sample(name: str) -> Scheme:
    """At net rates tranches are all alike, and one is quicker to value than several."""
    demo = with_current_amounts(demo_scheme(SAMPLE, profile=PROFILES[name]))
    job = demo.job
    plain = Job.read({"scheme": job.scheme, "groups": job.groups, "bases": [job.headline.changed(decrements={})]})
    return Scheme(plain, demo.members)


ANALYSIS = Analysis(scenario_profiles, order=99, page="Trends", tab="By scheme", section="scenarios")
