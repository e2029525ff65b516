"""Where each Page is shown: the sidebar's pages, their tabs, and the sections of each tab."""

from dataclasses import dataclass

from ui.pages import page_kinds
from ui.pages.page import Page

# A Page's or an Analysis's title and tab. It never changes, wherever the section is shown.
Address = tuple[str, str]

# Each page's heading in the sidebar, and its icon.
SIDEBAR = {
    "Overview": ("", "view-dashboard-outline"),
    "Members": ("Data", "account-group-outline"),
    "Benefits": ("Data", "file-document-outline"),
    "Mortality": ("Assumptions", "heart-pulse"),
    "Financial": ("Assumptions", "percent-outline"),
    "Experience": ("Evidence", "scale-balance"),
    "Postcodes": ("Evidence", "map-marker-outline"),
    "Proposal": ("Evidence", "file-sign"),
    "Valuation": ("Results", "currency-gbp"),
    "Surplus": ("Results", "chart-waterfall"),
    "Risk": ("Results", "dice-multiple-outline"),
}
TOOLS = ("Calculator", "Library")
_FORMER_PAGES = {"Bases": "Mortality", "Life expectancy": "Mortality", "Trends": "Experience"}


def _of(title: str, *tabs: str) -> tuple[Address, ...]:
    return tuple((title, tab) for tab in tabs)


# A Page that isn't listed gets a tab of its own, after these.
_SECTIONS: dict[Address, tuple[Address, ...]] = {
    ("Members", "Membership"): _of("Members", ""),
    ("Members", "Warnings"): _of("Members", "Warnings", "Checks", "Deaths"),
    ("Members", "Records"): _of("Members", "Records", "Rejected rows", "Changes"),
    ("Members", "Sources"): _of("Members", "Sources"),
    ("Benefits", "Benefits"): (("Benefits", ""), ("Bases", "Benefits"), ("Benefits", "Statutory tables")),
    ("Mortality", "Assumption"): (("Mortality", ""), ("Bases", "")),
    ("Mortality", "Life expectancy"): _of("Life expectancy", "", "By valuation", "By year", "Population"),
    ("Mortality", "Improvements"): _of("Bases", "Improvements"),
    ("Mortality", "Bridge"): _of("Life expectancy", "Bridge"),
    ("Mortality", "Solver"): _of("Life expectancy", "Solver"),
    ("Financial", "Bases"): _of("Financial", ""),
    ("Financial", "Actives and spouses"): _of("Bases", "Actives", "Spouses"),
    ("Experience", "Deaths"): _of("Experience", "", "Splits"),
    ("Experience", "Fit"): _of("Experience", "Fit", "Tables"),
    ("Experience", "Models"): _of("Experience", "GLM", "Survival model", "Graduation"),
    ("Experience", "Own trend"): _of("Trends", "Own trend", "Segments", "Calibrated model"),
    ("Postcodes", "Profile"): _of("Postcodes", "Matching", "Profile", "Map"),
    ("Postcodes", "Rating"): _of("Postcodes", "Rating", "Rating model"),
    ("Proposal", "Multipliers"): _of("Proposal", "Multipliers", "Credibility"),
    ("Valuation", "Liabilities"): _of("Valuation", "Liabilities", "In detail", "Solvency", "Assets"),
    ("Valuation", "Funding plan"): _of("Valuation", "Recovery plan", "Contributions", "Maturity", "Fast Track"),
    ("Valuation", "Sensitivities"): _of("Valuation", "Sensitivities"),
    ("Valuation", "Members' benefits"): _of("Valuation", "Member", "Transfer values", "Factors"),
    ("Surplus", "Analysis"): _of("Surplus", "Analysis", "Mortality gain", "Typed figures"),
    ("Surplus", "Roll-forward"): _of("Surplus", "Roll-forward"),
    ("Risk", "Summary"): _of("Risk", "Summary", "Concentration", "Run-off", "Shocks"),
    ("Risk", "Trend"): _of("Risk", "Trend"),
    ("Risk", "Scenarios"): _of("Trends", "Scenarios", "Stories", "By scheme"),
}


@dataclass(frozen=True)
class Tab:
    page: str
    name: str
    sections: tuple[type[Page], ...]


def tabs() -> tuple[Tab, ...]:
    """In the sidebar's order. A tool counts as a page of one tab."""
    left = {(kind.title, kind.tab): kind for kind in page_kinds()}
    held = {place: [left.pop(each) for each in listed if each in left] for place, listed in _SECTIONS.items()}
    for (title, tab), kind in left.items():
        name = title if title in TOOLS else tab or title
        held.setdefault((_FORMER_PAGES.get(title, title), name), []).append(kind)
    pages = list(dict.fromkeys([*SIDEBAR, *(page for page, _ in held)]))
    found = (Tab(*place, tuple(sections)) for place, sections in held.items() if sections)
    return tuple(sorted(found, key=lambda each: pages.index(each.page)))


def find(title: str, tab: str = "") -> tuple[Tab, type[Page]] | None:
    """By a section's address, by the names of a page and its tab, or by a page's name alone."""
    sections = [(each, kind) for each in tabs() for kind in each.sections]
    listed = next((place for place, held in _SECTIONS.items() if (title, tab) in held), (title, tab))
    found = [(each, kind) for each, kind in sections if (kind.title, kind.tab) == (title, tab)]
    found += [(each, kind) for each, kind in sections if (each.page, each.name) == listed]
    found += [(each, kind) for each, kind in sections if not tab and title in (each.page, kind.title)]
    return found[0] if found else None
