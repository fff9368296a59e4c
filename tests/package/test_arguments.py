"""Every public function that takes a game says so when it gets something else."""

import inspect

import pytest

import exactpdg

OTHER_ARGUMENTS = {"allocation": [1, 2], "order": "binary", "input": "value", "start": 0, "stop": 1}


def takes_a_game(name):
    function = getattr(exactpdg, name)
    if not inspect.isfunction(function):
        return False
    return next(iter(inspect.signature(function).parameters)) == "game"


@pytest.mark.parametrize("name", [name for name in exactpdg.__all__ if takes_a_game(name)])
def test_a_path_is_no_game(name):
    function = getattr(exactpdg, name)
    parameters = inspect.signature(function).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.name != "game"]
    with pytest.raises(exactpdg.InputError):
        function("game.csv", **{key: OTHER_ARGUMENTS[key] for key in needed})
