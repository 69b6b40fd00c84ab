"""What the layers of the import contracts cannot say: no circle inside a package."""

from graphlib import TopologicalSorter

import grimp


def test_the_analyses_import_each_other_one_way():
    """Imports that are only for types count too."""
    graph = grimp.build_graph("framestat", cache_dir=None)
    modules = graph.find_descendants("framestat._analysis")
    imported = {name: graph.find_modules_directly_imported_by(name) & modules for name in modules}
    order = list(TopologicalSorter(imported).static_order())
    assert order.index("framestat._analysis.fit") < order.index("framestat._analysis.survey")
