"""import-linter compares a folder's children, so it misses a circle through the folder's own `__init__`."""

from graphlib import TopologicalSorter

import grimp


def test_the_modules_have_an_order_in_which_each_follows_all_that_it_imports():
    graph = grimp.build_graph("installer", "ui", "models", "resources", "calc", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert set(TopologicalSorter(imports).static_order()) == graph.modules
