"""Every public function and method has an example in its docstring, and every example runs."""

import doctest
import inspect

import pytest

import exactpdg
import proofs_checks
from exactpdg import strategies

NAMESPACE = {name: getattr(m, name) for m in (exactpdg, strategies) for name in m.__all__}


def is_our_public_method(name, member):
    if name.startswith("_") or not inspect.isroutine(member) or not callable(member):
        return False
    return "exactpdg" in (getattr(member, "__module__", None) or "")


def public():
    yield pytest.param(exactpdg, id="exactpdg")
    for module in (exactpdg, strategies, proofs_checks):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing):
                yield pytest.param(thing, id=name)
            elif inspect.isclass(thing):
                yield from public_parts(name, thing)


def public_parts(name, cls):
    """Its methods, and for a game its constructor too."""
    if name.endswith("Game"):
        yield pytest.param(cls, id=name)
    for key, member in inspect.getmembers(cls):
        if is_our_public_method(key, member):
            yield pytest.param(member, id=f"{name}.{key}")


@pytest.mark.parametrize("function", list(public()))
def test_the_example_runs(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = NAMESPACE | {function.__name__: function}
    test = doctest.DocTestParser().get_doctest(function.__doc__ or "", names, "", None, 0)
    outcome = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted
    assert not outcome.failed
