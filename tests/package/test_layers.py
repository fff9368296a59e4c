"""Imports go one way: down the layers, and never round in a circle of files."""

import ast
from graphlib import CycleError, TopologicalSorter

import pytest
from support import ROOT

# Each may import only those before it.
LAYERS = """
    _version errors quoting limits arithmetic work display door lp games strategies io solvers
    certifying allocations research statements validation report cli __main__
"""


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def imports_of(package):
    """Each module's imports from its own package, also those inside functions or for types."""
    paths = {module_of(path): path for path in (ROOT / package).rglob("*.py")}
    graph = {}
    for module, path in paths.items():
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                folder = path.parents[node.level - 1].relative_to(ROOT)
                source = ".".join(filter(None, [*folder.parts, node.module]))
                for alias in node.names:
                    inner = f"{source}.{alias.name}"
                    graph[module].add(inner if inner in paths else source)
    return graph


def test_each_layer_imports_only_those_below_it():
    order = LAYERS.split()
    upward = []
    for module, sources in imports_of("exactpdg").items():
        if module == "exactpdg":
            continue
        own = order.index(module.split(".")[1])
        upward += [(module, name) for name in sources if order.index(name.split(".")[1]) > own]
    assert upward == []


@pytest.mark.parametrize("package", ["exactpdg", "proofs_checks"])
def test_no_files_import_each_other(package):
    try:
        TopologicalSorter(imports_of(package)).prepare()
    except CycleError as error:
        pytest.fail(f"these import each other: {' <- '.join(error.args[1])}")
