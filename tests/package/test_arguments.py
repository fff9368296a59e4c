"""A public function says so when an argument is of the wrong kind."""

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


@pytest.mark.parametrize("name", ["columns", "where", "fill"])
def test_a_list_is_no_mapping(name):
    with pytest.raises(exactpdg.InputError, match=f"^{name}: expected a mapping"):
        exactpdg.ReadOptions(**{name: ["player=Firm"]})


def test_one_column_to_ignore_is_a_name_and_not_its_letters():
    assert exactpdg.ReadOptions(ignore_columns="Note").as_flags() == ["--ignore-column=Note"]


def test_a_certificates_text_is_no_path():
    solution = exactpdg.nucleolus(exactpdg.ExplicitGame([0, 0, 1], order="binary"))
    with pytest.raises(exactpdg.InputError, match=r"parsed certificate, found JSON text$"):
        exactpdg.check_certificate(solution.certificate_json)
