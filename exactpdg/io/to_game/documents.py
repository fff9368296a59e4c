"""Games from JSON: exactpdg's own game files, and other programs' tables of values."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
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
from ..to_cells.cell import Row, Sheet
from ..to_cells.objects import json_sheet, sheet_of
from ..to_table.headers import fit, says_cost
from ..to_table.long_form import selected
from ..to_table.table import for_each
from .value_list import list_game

SheetReader = Callable[[Sheet, ReadOptions], Game]
_HOLDERS = ("game", "data", "characteristic_function", "cf")  # keys for the values, elsewhere
_NAMES = ("kind", "order", "sense", "players", "markets", "periods")  # keys that hold no amounts
_EXPLICIT_KEYS = {"kind", "order", "sense", "players", "values"}
_JSON_NUMBER = re.compile(r'(?:^|[\[ ])"?-?\d[\d./e+-]*"?(?:$|[],}])')  # quoted or not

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


def _unknown_key(key: object, keys: list[str]) -> InputError:
    close = get_close_matches(str(key)[:50].lower(), keys, 1)
    hint = f"did you mean '{close[0]}'?" if close else f"the keys are {', '.join(keys)}"
    return InputError(f"unknown key {quoted(key)}; {hint}")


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
            raise _unknown_key(key, keys)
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
    if given["kind"] == "explicit":
        flags = {"sense": options.sense, "order": options.order}
        stated = {key: flag for key, flag in flags.items() if flag}
        for key, flag in stated.items():
            if given.get(key, flag) != flag:
                raise InputError(f"--{key} is for a table; this JSON game has the key '{key}'")
        given |= stated
    elif options.sense == "cost":
        raise InputError("--sense is for a table of coalitions")
    if digits := options.significant:
        given |= {key: _rounded(part, digits) for key, part in given.items() if key not in _NAMES}
    return given


def _is_nested(part: Any) -> bool:
    return isinstance(part, list | Mapping)


def _flattened(content: Any) -> Any:
    """A matrix of one row or one column, as a list."""
    if not isinstance(content, list) or not all(isinstance(row, list) for row in content):
        return content
    if len(content) == 1 or {len(row) for row in content} == {1}:
        return [entry for row in content for entry in row]
    return content


def _foreign(content: Any, heading: str, options: ReadOptions, read: SheetReader) -> Game:
    """Another program's values: as a table if they have labels, and else as a bare list."""
    content = _flattened(content)
    if sheet := json_sheet(content, "cost" if says_cost(heading) else "value"):
        return read(sheet, options)
    if isinstance(content, list) and not any(map(_is_nested, content)):
        return list_game(content, heading, options)
    raise InputError("a JSON game is an object with the key 'kind', or coalitions and their values")


def _through_table(given: dict[str, Any], options: ReadOptions, read: SheetReader) -> Game | None:
    """An explicit game with labels other than A+B, or with absent coalitions.

    None if the table reader does no better than the constructor, and has no flag to offer.
    """
    is_labelled = given["kind"] == "explicit" and isinstance(given.get("values"), Mapping)
    if not is_labelled or not given.keys() <= _EXPLICIT_KEYS:
        return None
    try:
        game = _foreign(given["values"], "", replace(options, sense=given.get("sense")), read)
    except InputError as error:
        if error.remedies and "players" not in given:
            raise error from None
        return None
    if "players" not in given:
        return game
    if set(map(str, fields.entries(given["players"], "players"))) != set(game.players):
        return None
    in_order = ExplicitGame(
        game.value, players=given["players"], sense=given.get("sense", "profit")
    )
    return in_order._with_reading(game._remarks())


def _own(document: Mapping[str, Any], options: ReadOptions, read: SheetReader) -> Game:
    """One of exactpdg's own game files."""
    given = _with_flags(document, options)
    if options.fill:
        raise InputError("--fill is for a table; a JSON game file holds all its figures")
    if options.where:
        raise InputError("--where: a JSON game file holds one game")
    try:
        return game_from_dict(given)
    except InputError:
        game = _through_table(given, options, read)
        if game is None:
            raise
        return game


def _heading(holder: str, others: Mapping[str, Any]) -> str:
    """The words that may say "cost", as `"type": "cost"` and `"cost": true` do."""
    words = [holder]
    for key, part in others.items():
        if part is True:
            words.append(key)
        elif isinstance(part, str):
            words.append(part)
    return " ".join(words)


def _renamed(game: Game, names: list[Any]) -> Game:
    values = [game._value(mask) for mask in range(1, 1 << len(game.players))]
    renamed = ExplicitGame(values, order="binary", sense=game._sense, players=names)
    return renamed._with_reading(game._remarks())


def _unused_key_remarks(unused: Mapping[str, Any], game: Game, options: ReadOptions) -> list[str]:
    """Numbers get a warning, unless they only count or name the players."""
    if not unused:
        return []
    remarks = [f"Keys not used: {some(map(quoted, unused))}."]
    numeric = []
    for key, part in unused.items():
        restates_players = part in (len(game.players), list(game.players))
        if key in options.ignore_columns or restates_players:
            continue
        if _JSON_NUMBER.search(json.dumps(part)):
            numeric.append(key)
    if numeric:
        cause = f"Keys with numbers were not used: {some(map(quoted, numeric))}"
        remarks.append(doubt(cause, for_each("To leave them out", "--ignore-column", numeric)))
    return remarks


def _wrapped(
    document: Mapping[str, Any], holder: str, options: ReadOptions, read: SheetReader
) -> Game:
    """The values are under the key `holder`, and the other keys describe them."""
    stated = {key: document[key] for key in ("order", "sense") if key in document}
    for key, value in stated.items():
        if getattr(options, key) not in (None, value):
            raise InputError(f"--{key} differs from the file's key '{key}'")
    others = {key: part for key, part in document.items() if key not in (holder, *stated)}
    content = document[holder]
    game = _foreign(content, _heading(holder, others), replace(options, **stated), read)
    is_bare_list = isinstance(content, list) and not json_sheet(content, "")
    if is_bare_list and game._is_table and isinstance(others.get("players"), list):
        game = _renamed(game, others.pop("players"))
    return game._with_reading(_unused_key_remarks(others, game, options))


def _is_request(document: Mapping[str, Any]) -> bool:
    inner = document.get("game")
    return "values" in document and isinstance(inner, Mapping) and "kind" in inner


def _has_values(game: Game, values: Sequence[Any]) -> bool:
    """Whether these are its values, in binary order."""
    if len(values) != 2 ** len(game.players) - 1:
        return False
    return all(number(value, "values") == game._value(mask) for mask, value in enumerate(values, 1))


def _requested(request: Mapping[str, Any], options: ReadOptions, read: SheetReader) -> Game:
    """What `conform` sends. It holds the game twice, and the two must agree."""
    game = _own(request["game"], options, read)
    if not _has_values(game, fields.entries(request["values"], "values")):
        raise InputError("'values' differs from the values of 'game'; keep only one of the two")
    if "weights" in request:
        note = "The request's weights are not part of the game; to use them, give --weights."
        return game._with_reading([note])
    return game


def _nested_keys(document: Mapping[str, Any]) -> list[str]:
    return [key for key, part in document.items() if _is_nested(part)]


def _holders(document: Mapping[str, Any]) -> list[str]:
    """The keys that may hold a game's values."""
    keys = _nested_keys(document)
    return [key for key in keys if fit(key, "value") or fit(key, "coalition") or key in _HOLDERS]


def _is_game(entry: Any) -> bool:
    """As opposed to one coalition's record, which has a list of its members."""
    if not isinstance(entry, Mapping):
        return False
    return "kind" in entry or any(not fit(key, "coalition") for key in _holders(entry))


def _index_of(games: list[Any]) -> Sheet:
    """A header, and a row for each game with its plain keys. Each also has a `number`, from 1."""
    keys = []
    for game in games:
        keys += [key for key, part in game.items() if isinstance(part, str | int)]
    header = list(dict.fromkeys([*keys, "number"]))
    rows = [header]
    for count, game in enumerate(games, 1):
        numbered = {"number": count, **game}
        rows.append([numbered.get(key) for key in header])
    return sheet_of(rows)


def _several_games(header: Row, rows: list[Row]) -> InputError:
    """It offers the key that tells the most of them apart."""
    key = max(header, key=lambda head: len({row[head.column].text for row in rows}))
    labels = [row[key.column].text for row in rows]
    choices = (Remedy(f"For {quoted(text)}", ("--where", f"{key.text}={text}")) for text in labels)
    return unsettled("the list", f"holds {len(rows):,} games", *choices)


def _one_of(games: list[Any], options: ReadOptions, read: SheetReader) -> Game:
    """The game that `--where` picks, without the keys that served only to pick it."""
    header, *rows = _index_of(games)
    chosen = list(selected(rows, header, options))
    if len(chosen) > 1:
        raise _several_games(header, chosen)
    game = games[chosen[0][0].row - 2]  # rows count from 1, and the first is the header
    asked = {name.casefold() for name in options.where}
    rest = {key: part for key, part in game.items() if key in _NAMES or key.casefold() not in asked}
    return json_game(rest, replace(options, where={}), read)


def json_game(document: Any, options: ReadOptions, read: SheetReader) -> Game:
    """The game in any parsed JSON. `read` takes over where that is a table."""
    if isinstance(document, Mapping) and list(document) == ["games"]:
        document = document["games"]
    if isinstance(document, list) and document and all(map(_is_game, document)):
        return _one_of(document, options, read)
    if not isinstance(document, Mapping):
        return _foreign(document, "", options, read)
    if "kind" in document:
        return _own(document, options, read)
    if _is_request(document):
        return _requested(document, options, read)
    lacks_only_kind = not {"demand", "technology"}.isdisjoint(_nested_keys(document))
    if not document or document.get("format") == FORMAT or lacks_only_kind:
        return game_from_dict(document)  # which refuses it, and says why
    holders = _holders(document)
    if len(holders) == 1:
        return _wrapped(document, holders[0], options, read)
    return _foreign(document, "", options, read)
