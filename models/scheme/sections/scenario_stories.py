"""The eight scenarios that come with the program. The stories and every figure are our own illustrations."""

from typing import Any

from calc.caching import constant
from models.scheme.sections.scenarios import OUTLOOKS, Scenario, Scenarios

_EIGHT: tuple[dict[str, Any], ...] = (
    {
        "name": "Reversal",
        "outlook": "low",
        "story": "Obesity, drug-resistant infection and failing care outrun medicine. Progress stops within five"
        " years, and death rates then climb for a generation, fastest among the worst off.",
        "core_kept": {0: 1, 5: 0},
        "added": {0: 0, 5: -0.005, 25: -0.005, 35: 0},
        "added_lower": {0: 0, 5: -0.005, 25: -0.005, 35: 0},
    },
    {
        "name": "Long squeeze",
        "outlook": "low",
        "story": "Money for health and care is short for twenty years. The best off pay their way round the queues"
        " and keep some progress; the worst off see almost none.",
        "core_kept": {0: 1, 3: 0.4, 20: 0.4, 30: 1},
        "added_lower": {0: 0, 3: -0.005, 20: -0.005, 30: 0},
        "added_higher": {0: 0, 3: 0.004, 20: 0.004, 30: 0},
    },
    {
        "name": "Slow recovery",
        "story": "Late diagnoses and long waits hold progress back for most of a decade. It then resumes, but the"
        " lost ground is never made up.",
        "core_kept": {0: 0.3, 6: 0.3, 10: 1},
    },
    {
        "name": "Widening gap",
        "story": "New treatments and healthier habits reach the comfortable first, and go little further. The"
        " nation's average hardly moves while its segments draw apart for twenty years.",
        "added_lower": {0: -0.006, 20: -0.006, 30: 0},
        "added_higher": {0: 0.005, 20: 0.005, 30: 0},
    },
    {
        "name": "Dementia turns",
        "story": "Deaths from dementia rise by a fifth over five years. Early tests and drugs that work then arrive"
        " together, and ten years later those deaths are half what they would have been.",
        "cause_share": {60: 0.01, 75: 0.07, 85: 0.17, 95: 0.24},
        "cause_change": {0: 0, 5: 0.2, 15: -0.5},
    },
    {
        "name": "Health spreads",
        "story": "The best off take up prevention first. Their gains reach the middle after five years or so, and"
        " the worst off after ten, who have the most to gain and end by narrowing the gap.",
        "added_higher": {0: 0.006, 7: 0.006, 12: 0},
        "added_middle": {3: 0, 7: 0.008, 15: 0.008, 20: 0},
        "added_lower": {8: 0, 12: 0.012, 22: 0.012, 28: 0},
    },
    {
        "name": "Cancer tamed",
        "outlook": "high",
        "story": "Blood tests find tumours early and tailored treatment clears them. Over fifteen years, starting"
        " in three, deaths from cancer fall by four fifths.",
        "cause_share": {30: 0.2, 65: 0.42, 75: 0.35, 85: 0.2, 100: 0.07},
        "cause_change": {3: 0, 18: -0.8},
    },
    {
        "name": "Ageing slowed",
        "outlook": "high",
        "story": "Within ten years, medicines that slow ageing itself are in common use. Every disease of old age"
        " comes later, and death rates fall far faster for decades, even among the very old.",
        "added": {5: 0, 10: 0.03, 40: 0.03, 60: 0.01},
        "added_by_age": {100: 1, 120: 0},
    },
)

_IN_SHORT = {
    "reversal": "Progress stops, and death rates rise for a generation",
    "long squeeze": "Twenty years of slow progress, slowest for the worst off",
    "slow recovery": "A slow decade, never made up",
    "widening gap": "The best off gain faster, and the worst off more slowly",
    "dementia turns": "Dementia deaths rise for five years, then fall to half",
    "health spreads": "Extra gains reach the best off first, then everyone",
    "cancer tamed": "Cancer deaths fall by four fifths within twenty years",
    "ageing slowed": "Medicines slow ageing, and death rates fall fast for decades",
}


@constant
def built_in() -> dict[str, Scenario]:
    """By name, in lower case."""
    return {each["name"].casefold(): Scenario.read(each) for each in _EIGHT}


def every_scenario(asked: Scenarios) -> list[Scenario]:
    """Ours, as the user may have changed them, and the user's own: from low to high."""
    found = built_in() | {path.name.casefold(): path for path in asked.paths}
    return sorted(found.values(), key=lambda path: list(OUTLOOKS).index(path.outlook))


def author_of(scenario: Scenario) -> str:
    ours = built_in().get(scenario.name.casefold())
    return "The user's own" if ours is None else "Our illustration" + ", edited" * (ours != scenario)


def in_short(scenario: Scenario) -> str:
    """Our words are not put to figures that the user has changed."""
    name = scenario.name.casefold()
    ours = built_in().get(name)
    if ours == scenario:
        return _IN_SHORT[name]
    if ours and ours.story == scenario.story:
        return f"Before it was edited: {_IN_SHORT[name].lower()}"
    return scenario.story or "No description was given"
