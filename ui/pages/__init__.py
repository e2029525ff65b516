"""The pages of the window. A module here that defines a Page with a title appears where `places` says."""

import importlib
import pkgutil
from functools import cache

from models.analyses import analyses
from ui.pages.page import Page


@cache
def page_kinds() -> tuple[type[Page], ...]:
    """In the order of the work. An analysis that names a page or tab of its own gets one, with no form."""
    modules = [importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")]
    classes = (held for module in modules for held in vars(module).values() if isinstance(held, type))
    kinds = {(kind.title, kind.tab): kind for kind in classes if issubclass(kind, Page) and kind.title}
    for title, tab in dict.fromkeys((analysis.page, analysis.tab) for analysis in analyses() if analysis.page):
        kinds.setdefault((title, tab), type("ResultsPage", (Page,), {"title": title, "tab": tab}))
    return tuple(sorted(kinds.values(), key=lambda kind: kind.order))
