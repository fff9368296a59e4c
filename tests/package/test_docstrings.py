"""Every public function and method has an example in its docstring, and every example runs."""

import doctest
import inspect

import pytest

import exactpdg
import proofs_checks
from exactpdg import strategies

NAMESPACE = {name: getattr(m, name) for m in (exactpdg, strategies) for name in m.__all__}


def public():
    for module in (exactpdg, strategies, proofs_checks):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing) or (inspect.isclass(thing) and name.endswith("Game")):
                yield pytest.param(thing, id=name)
            for key, member in inspect.getmembers(thing) if inspect.isclass(thing) else ():
                is_ours = getattr(member, "__module__", None) and "exactpdg" in member.__module__
                if inspect.isroutine(member) and callable(member) and is_ours and key[0] != "_":
                    yield pytest.param(member, id=f"{name}.{key}")


@pytest.mark.parametrize("function", list(public()))
def test_the_example_runs(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = NAMESPACE | {function.__name__: function}
    test = doctest.DocTestParser().get_doctest(function.__doc__ or "", names, "", None, 0)
    outcome = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted and not outcome.failed
