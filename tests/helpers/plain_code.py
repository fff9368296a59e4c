"""Finds the kinds of cleverness that ruff has no rule for. Run it on files or folders."""

import ast
import sys
from pathlib import Path

LONG_FUNCTION = 20  # lines, past which a function of the source needs a docstring
PREDICATES = {"bool", "any", "all", "isinstance", "hasattr", "callable"}
PREDICATE_METHODS = {"startswith", "endswith", "isdigit", "isdisjoint"}


def _is_condition(node):
    if isinstance(node, ast.Compare):
        return True
    if isinstance(node, ast.UnaryOp):
        return isinstance(node.op, ast.Not)
    if isinstance(node, ast.BoolOp):
        return all(map(_is_condition, node.values))
    if isinstance(node, ast.Call):
        if isinstance(node.func, ast.Attribute):
            return node.func.attr in PREDICATE_METHODS
        return getattr(node.func, "id", "") in PREDICATES
    name = getattr(node, "id", None) or getattr(node, "attr", "")
    return name.lstrip("_").startswith(("is_", "has_"))


def _computes_with_a_condition(node):
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Add | ast.Sub):
        return _is_condition(node.left) or _is_condition(node.right)
    if isinstance(node, ast.AugAssign) and isinstance(node.op, ast.Mult | ast.Add | ast.Sub):
        return _is_condition(node.value)
    if isinstance(node, ast.Slice):
        return _is_condition(node.lower) or _is_condition(node.upper)
    return False


def _only_raises(node):
    return isinstance(node, ast.For) and isinstance(node.body[-1], ast.Raise)


def _loops_over_a_condition(node):
    if not isinstance(node, ast.For | ast.comprehension) or not isinstance(node.iter, ast.IfExp):
        return False
    return ast.unparse(node.iter.orelse) in ("()", "[]")


def _assigns_inside_an_expression(node):
    """`if name := value:` is the one plain use."""
    for child in ast.iter_child_nodes(node):
        is_whole_test = isinstance(node, ast.If | ast.While) and child is node.test
        if isinstance(child, ast.NamedExpr) and not is_whole_test:
            return True
    return False


def _assigns_unrelated_things(node):
    """A swap, or any update that needs the old values, must happen at once."""
    if not isinstance(node, ast.Assign) or not isinstance(node.value, ast.Tuple):
        return False
    target = node.targets[0]
    if not isinstance(target, ast.Tuple):
        return False
    read = {ast.unparse(part) for part in ast.walk(node.value) if isinstance(part, ast.expr)}
    return read.isdisjoint(map(ast.unparse, target.elts))


def _nests_conditionals(node):
    if not isinstance(node, ast.IfExp):
        return False
    return isinstance(node.body, ast.IfExp) or isinstance(node.orelse, ast.IfExp)


def _is_long_and_unexplained(node):
    if not isinstance(node, ast.FunctionDef) or ast.get_docstring(node):
        return False
    return node.end_lineno - node.body[0].lineno >= LONG_FUNCTION


def _imports_a_test(node):
    return isinstance(node, ast.ImportFrom) and (node.module or "").startswith("tests.")


FAULTS = {
    "a condition hides in arithmetic or a slice": _computes_with_a_condition,
    "a loop only raises": _only_raises,
    "a condition hides in a loop": _loops_over_a_condition,
    "an assignment hides in an expression": _assigns_inside_an_expression,
    "a line assigns several things": _assigns_unrelated_things,
    "conditional expressions are nested": _nests_conditionals,
    "a test imports from another": _imports_a_test,
}
SOURCE_FAULTS = FAULTS | {"a long function has no docstring": _is_long_and_unexplained}


def faults_in(source, kinds=SOURCE_FAULTS):
    """Each one's line and kind."""
    found = []
    for node in ast.walk(ast.parse(source)):
        line = getattr(node, "lineno", None) or getattr(getattr(node, "iter", None), "lineno", 0)
        found += [(line, kind) for kind, is_fault in kinds.items() if is_fault(node)]
    return sorted(found)


def faults_under(place):
    paths = sorted(place.rglob("*.py")) if place.is_dir() else [place]
    for path in paths:
        kinds = FAULTS if "tests" in path.parts else SOURCE_FAULTS
        for line, kind in faults_in(path.read_text(encoding="utf-8"), kinds):
            yield f"{path}:{line}: {kind}"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(*faults_under(Path(name)), sep="\n")
