"""The public interface as data. Run this file to print `released/surface.json`."""

import dataclasses
import inspect
import json

import exactpdg
import proofs_checks
from exactpdg import strategies
from exactpdg.cli.parser import build_parser


def _parameters(name, function):
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        position = "keyword" if p.kind is p.KEYWORD_ONLY else f"position {place}"
        yield f"{name}({p.name}): {position}"
        if p.default is not p.empty:
            yield f"{name}({p.name}): defaults to {p.default!r}"


def _python(name, thing):
    yield name
    if inspect.isfunction(thing):
        yield from _parameters(name, thing)
    elif dataclasses.is_dataclass(thing):
        attributes = {*vars(thing), *(field.name for field in dataclasses.fields(thing))}
        yield from (f"{name}.{key}" for key in attributes if not key.startswith("_"))
        if name.endswith(("Game", "ReadOptions")):  # results are read by users, never built
            yield from _parameters(name, thing)
    elif thing is exactpdg.Coalition:
        yield from (f"{name}.{key}" for key in vars(thing(1, ("A",))) if not key.startswith("_"))
    elif inspect.isclass(thing):
        yield from (f"{name}: is a {base.__name__}" for base in thing.__bases__)


def _flags(name, parser):
    for action in parser._actions:
        yield from (f"{name} {flag}" for flag in action.option_strings)
        if isinstance(action.choices, dict):
            for command, subparser in action.choices.items():
                yield from _flags(f"{name} {command}", subparser)
        elif action.choices:
            yield from (f"{name} {action.option_strings[0]} {value}" for value in action.choices)


def surface():
    facts = set(_flags("exactpdg", build_parser()))
    for module in (exactpdg, strategies, proofs_checks):
        for name in module.__all__:
            facts.update(_python(f"{module.__name__}.{name}", getattr(module, name)))
    return facts


if __name__ == "__main__":
    print(json.dumps(sorted(surface()), indent=0))
