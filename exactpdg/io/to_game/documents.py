"""Games from JSON: exactpdg's own game files, and other programs' tables of values."""

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from ...arithmetic.exact import number, to_significant
from ...door import FORMAT
from ...errors import InputError, Remedy, doubt, unsettled
from ...games import (
    ExplicitGame,
    Game,
    LinearProductionGame,
    NettingGame,
    ProductionDistributionGame,
    fields,
)
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Sheet
from ..to_cells.objects import json_sheet, sheet_of
from ..to_table.headers import fit, says_cost
from ..to_table.long_form import selected
from ..to_table.table import for_each
from .value_list import list_game

SheetReader = Callable[[Sheet, ReadOptions], Game]
_HOLDERS = ("game", "data", "characteristic_function", "cf")
_NAMES = ("kind", "order", "sense", "players", "markets", "periods")

# Each kind's class, its required keys and its optional ones.
_KINDS: dict[str, tuple[type[Game], str, str]] = {
    "production-distribution": (
        ProductionDistributionGame,
        "demand",
        "profit price cost capacity players markets",
    ),
    "explicit": (ExplicitGame, "values", "order sense players"),
    "linear-production": (LinearProductionGame, "technology prices endowments", "players"),
    "netting": (NettingGame, "net profit", "players periods"),
}


def game_from_dict(document: Mapping[str, Any]) -> Game:
    """The game that a parsed JSON game file describes.

    >>> game_from_dict({"kind": "explicit", "order": "binary", "values": [1, 2, 6]}).players
    ('1', '2')
    """
    if not isinstance(document, Mapping):
        raise InputError("a JSON game is an object with the key 'kind'")
    if document.get("format") == FORMAT:
        raise InputError("this is a certificate, not a game; `exactpdg check` reads it")
    kind = document.get("kind")
    if not isinstance(kind, str) or kind not in _KINDS:
        found = f"found {quoted(kind)}" if "kind" in document else "the key is missing"
        raise InputError(f"kind: expected one of {', '.join(_KINDS)}; {found}")
    build, required, optional = _KINDS[kind]
    keys = ["kind", *required.split(), *optional.split()]
    for key in document:
        if key not in keys:
            close = get_close_matches(str(key)[:50].lower(), keys, 1)
            hint = f"did you mean '{close[0]}'?" if close else f"the keys are {', '.join(keys)}"
            raise InputError(f"unknown key {quoted(key)}; {hint}")
    for key in required.split():
        if key not in document:
            raise InputError(f"{key}: is missing")
    return build(**document)


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, Mapping):
        return {key: _rounded(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [_rounded(entry, digits) for entry in value]
    with suppress(InputError):  # the game's constructor says where
        return to_significant(number(value, ""), digits)
    return value


def _with_flags(document: Mapping[str, Any], options: ReadOptions) -> dict[str, Any]:
    """`--sense` and `--order` stand in for a key that is absent, and never overrule one."""
    given = dict(document)
    for key, flag in (("sense", options.sense), ("order", options.order)):
        if flag and given["kind"] == "explicit" and given.setdefault(key, flag) != flag:
            raise InputError(f"--{key} is for a table; this JSON game has the key '{key}'")
    if options.sense == "cost" and given["kind"] != "explicit":
        raise InputError("--sense is for a table of coalitions")
    if digits := options.significant:
        return {key: v if key in _NAMES else _rounded(v, digits) for key, v in given.items()}
    return given


def _foreign(content: Any, heading: str, options: ReadOptions, read: SheetReader) -> Game:
    if isinstance(content, list) and content and all(isinstance(row, list) for row in content):
        if len(content) == 1 or {len(row) for row in content} == {1}:  # a matrix with one side
            content = [entry for row in content for entry in row]
    if sheet := json_sheet(content, "cost" if says_cost(heading) else "value"):
        return read(sheet, options)
    if isinstance(content, list) and not any(isinstance(v, list | Mapping) for v in content):
        return list_game(content, heading, options)
    raise InputError("a JSON game is an object with the key 'kind', or coalitions and their values")


def _own(document: Mapping[str, Any], options: ReadOptions, read: SheetReader) -> Game:
    """A game file. Labels other than A+B, and absent coalitions, go through the table reader."""
    given = _with_flags(document, options)
    if options.fill:
        raise InputError("--fill is for a table; a JSON game file holds all its figures")
    if options.where:
        raise InputError("--where: a JSON game file holds one game")
    try:
        return game_from_dict(given)
    except InputError as error:
        labelled = given["kind"] == "explicit" and isinstance(given.get("values"), Mapping)
        if not labelled or given.keys() - {*_NAMES[:4], "values"}:
            raise
        try:
            game = _foreign(given["values"], "", replace(options, sense=given.get("sense")), read)
        except InputError as second:
            raise (second if second.remedies and "players" not in given else error) from None
        if "players" not in given:
            return game
        sense = given.get("sense", "profit")
        if {*map(str, fields.entries(given["players"], "players"))} != {*game.players}:
            raise
        return ExplicitGame(game.value, players=given["players"], sense=sense)._with_reading(
            game._remarks()
        )


def _wrapped(
    document: Mapping[str, Any], holder: str, options: ReadOptions, read: SheetReader
) -> Game:
    """The values are under the key `holder`, and the other keys describe them."""
    stated = {key: document[key] for key in ("order", "sense") if key in document}
    for key, value in stated.items():
        if getattr(options, key) not in (None, value):
            raise InputError(f"--{key} differs from the file's key '{key}'")
    others = {key: v for key, v in document.items() if key not in (holder, *stated)}
    said = [key if v is True else v for key, v in others.items() if isinstance(v, str) or v is True]
    game = _foreign(document[holder], " ".join([holder, *said]), replace(options, **stated), read)
    is_list = isinstance(document[holder], list) and not json_sheet(document[holder], "")
    if is_list and isinstance(game, ExplicitGame) and isinstance(others.get("players"), list):
        names = others.pop("players")
        game = ExplicitGame(
            game.values, order="binary", sense=game.sense, players=names
        )._with_reading(game._remarks())
    notes = [f"Keys not used: {some(map(quoted, others))}."] * bool(others)
    if numeric := [
        key
        for key, v in others.items()
        if key not in options.ignore_columns and v not in (len(game.players), [*game.players])
        if re.search(r'(?:^|[\[ ])"?-?\d[\d./e+-]*"?(?:$|[],}])', json.dumps(v))
    ]:
        cause = f"Keys with numbers were not used: {some(map(quoted, numeric))}"
        notes.append(doubt(cause, for_each("To leave them out", "--ignore-column", numeric)))
    return game._with_reading(notes)


def _is_request(document: Mapping[str, Any]) -> bool:
    inner = document.get("game")
    return "values" in document and isinstance(inner, Mapping) and "kind" in inner


def _requested(request: Mapping[str, Any], options: ReadOptions, read: SheetReader) -> Game:
    """What `conform` sends. It holds the game twice, and the two must agree."""
    game, values = _own(request["game"], options, read), fields.entries(request["values"], "values")
    given = (number(value, "values") for value in values)
    if len(values) != 2 ** len(game.players) - 1 or any(
        value != game._value(mask) for mask, value in enumerate(given, 1)
    ):
        raise InputError("'values' differs from the values of 'game'; keep only one of the two")
    return game


def _holders(document: Mapping[str, Any]) -> list[str]:
    """The keys that may hold a game's values."""
    nested = (key for key, part in document.items() if isinstance(part, list | Mapping))
    return [key for key in nested if fit(key, "value") or fit(key, "coalition") or key in _HOLDERS]


def _is_game(entry: Any) -> bool:
    if not isinstance(entry, Mapping):
        return False
    return "kind" in entry or any(not fit(key, "coalition") for key in _holders(entry))


def _one_of(games: list[Any], options: ReadOptions, read: SheetReader) -> Game:
    """The game that `--where` picks by its plain keys. Each also has a `number`, from 1."""
    keys = list({k: 0 for game in games for k, v in game.items() if isinstance(v, str | int)})
    keys += ["number"] * ("number" not in keys)
    table = ([{"number": k, **game}.get(key) for key in keys] for k, game in enumerate(games, 1))
    header, *rows = sheet_of([keys, *table])
    if (chosen := list(selected(rows, header, options)))[1:]:
        name = max(header, key=lambda h: len({row[h.column].text for row in chosen}))
        labels = (row[name.column].text for row in chosen)
        choices = (Remedy(f"For {quoted(v)}", ("--where", f"{name.text}={v}")) for v in labels)
        raise unsettled("the list", f"holds {len(chosen):,} games", *choices)
    game = games[chosen[0][0].row - 2]
    picked = {key for key in game if key.casefold() in map(str.casefold, options.where)}
    rest = {key: v for key, v in game.items() if key not in picked - {*_NAMES}}
    return json_game(rest, replace(options, where={}), read)


def json_game(document: Any, options: ReadOptions, read: SheetReader) -> Game:
    if isinstance(document, Mapping) and [*document] == ["games"]:
        document = document["games"]
    if isinstance(document, list) and document and all(map(_is_game, document)):
        return _one_of(document, options, read)
    if not isinstance(document, Mapping):
        return _foreign(document, "", options, read)
    if "kind" in document:
        return _own(document, options, read)
    if _is_request(document):
        return _requested(document, options, read)
    nested = [key for key, part in document.items() if isinstance(part, list | Mapping)]
    if not document or document.get("format") == FORMAT or {"demand", "technology"} & {*nested}:
        return game_from_dict(document)
    if len(holders := _holders(document)) == 1:
        return _wrapped(document, holders[0], options, read)
    return _foreign(document, "", options, read)
