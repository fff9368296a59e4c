"""Coalitions from their labels. A table is its own checksum: every subset occurs exactly once."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ... import limits
from ...games.coalitions import members
from ...games.orders import masks_in
from ..options import ReadOptions
from ..to_table.names import name_key

Split = Callable[[str], list[str]]
MOST_NAMES = 64

_NOBODY = re.compile(
    r"|[0∅Øø⌀φϕΦ–—-]|\\?(?:empty|varnothing|emptyset)"
    r"|(?:the )?(?:empty|null)[ _-]?(?:set|coalition)?"
    r"|none|nobody|no ?one|nothing|nil|void|na|nan|n/a|leer|vide|baseline",
    re.IGNORECASE,
)
_EVERYONE = re.compile(
    r"n|[Ω*]|gc|(?:the )?(?:grand|full)(?:[ _-]?coalition)?(?: \(?n\)?)?|all(?:[ _-]\w+)?|alle|tous"
    r"|every(?:one|body)|together|total",
    re.IGNORECASE,
)
_WRAPPED = re.compile(
    r"(?:[vcw]_?|(?:frozen)?set|coalition|list|(?:int|uint|any|string|vector|symbol)[\w{}]*)? ?"
    r"(?:\((.*)\)|\[(.*)\]|\\?\{(.*?)\\?\}|<(.*)>)|(?:character|integer|numeric)\(0\)",
    re.IGNORECASE,
)
_SEPARATORS = (
    r"\+",
    ",",
    ";",
    r"\|",
    "&",
    "∪",
    ", and |,| and | & ",
    "/",
    " - ",
    "-",
    "_",
    " ",
    r"[.:*]",
)


class Way(NamedTuple):
    """One reading of the labels: each row's mask over `players`, and the row that repeats one."""

    players: list[str]
    masks: list[int]
    spellings: dict[str, int]  # each name as written, and the first row that has it
    repeat: tuple[int, int] | None

    @property
    def absent(self) -> int:
        return (1 << len(self.players)) - len({0, *self.masks})

    @property
    def complete(self) -> bool:
        return not self.repeat and not self.absent

    @property
    def has_everyone(self) -> bool:
        return (1 << len(self.players)) - 1 in self.masks


def _unwrapped(label: str) -> str:
    for _ in range(4):
        if match := _WRAPPED.fullmatch(label):
            label = "".join(match.groups("")).strip()
    return label


def _at(separator: str) -> Split:
    pattern = re.compile(separator)

    def split(label: str) -> list[str]:
        names = (part.strip() for part in pattern.split(label))
        return [n[1:-1] if n[0] == n[-1] in "'\"" and n[2:] else n for n in names if n]

    return split


def _run_together(labels: Sequence[str]) -> Split:
    """P1P2, or AlderBirch: a label that earlier, shorter ones do not spell is a player."""
    names: list[str] = []
    pattern = re.compile("(?!)")
    for label in sorted(set(labels), key=len):
        if label and len(names) <= limits.TABLE_PLAYERS and pattern.sub("", label):
            names.insert(0, label)
            pattern = re.compile("|".join(map(re.escape, names)))
    return lambda label: [label] if pattern.sub("", label) else pattern.findall(label)


def way_of(
    listed: Sequence[Sequence[str] | None], options: ReadOptions, players: Sequence[str] = ()
) -> Way | None:
    """From each row's members, None standing for everyone. Players who stand alone come first."""
    spellings: dict[str, int] = {}
    for row, names in enumerate(listed):
        for name in names or ():
            spellings.setdefault(name, row)
        if len(spellings) > 2 * MOST_NAMES:
            return None
    singles = (names[0] for names in listed if names and len(names) == 1)
    first: dict[str, str] = {}
    for name in (*players, *singles, *spellings):
        first.setdefault(name_key(name, options), name)
    places = {key: 1 << k for k, key in enumerate(first)}
    bits = {name: places[name_key(name, options)] for name in spellings}
    masks, repeat = [], None
    rows: dict[int, int] = {}
    for row, names in enumerate(listed):
        masks.append((1 << len(first)) - 1 if names is None else sum(map(bits.__getitem__, names)))
        if names is not None and masks[-1].bit_count() != len(names):
            return None
        if rows.setdefault(masks[-1], row) != row:
            repeat = repeat or (row, rows[masks[-1]])
    return (
        Way(list(first.values()), masks, spellings, repeat)
        if 0 < len(first) <= MOST_NAMES
        else None
    )


def _with_words(labels: Sequence[str], split: Split) -> list[list[str] | None]:
    """A word for nobody or for everyone means that, unless it is a member somewhere."""
    is_word = [bool(_NOBODY.fullmatch(text) or _EVERYONE.fullmatch(text)) for text in labels]
    listed = [[] if word else split(text) for text, word in zip(labels, is_word)]
    names = {name for names in listed for name in names}

    def meaning(word: str) -> list[str] | None:
        if word in names:
            return [word]
        return [] if _NOBODY.fullmatch(word) else None

    return [meaning(text) if word else own for text, word, own in zip(labels, is_word, listed)]


def named_ways(labels: Sequence[str], options: ReadOptions) -> Iterator[Way]:
    """Each way to split the labels into names, the likeliest first."""
    literal = [
        [] if text in ("{}", "∅", "") else [n.strip() for n in text.split("+")] for text in labels
    ]
    if (way := way_of(literal, options)) and way.complete and "" not in way.spellings:
        yield way
        return
    bare = [_unwrapped(label) for label in labels]
    if all(re.match(r"[vc]_?[\dA-Z]", label) for label in bare):
        bare = [label[1:].removeprefix("_") for label in bare]
    joined = "\n".join(bare)
    splits = [_at(sign) for sign in _SEPARATORS if re.search(sign, joined)] or [_at(r"\+")]
    wordless = [
        text for text in bare if not _NOBODY.fullmatch(text) and not _EVERYONE.fullmatch(text)
    ]
    if all(map(str.isalnum, wordless)):
        splits.append(list)
    if not options.missing and len(wordless) > 1:
        splits.append(_run_together(wordless))
    for split in splits:
        way = way_of(_with_words(bare, split), options)
        if way and (len(way.players) > 1 or split is splits[0]):
            yield way


def mask_digits(labels: Sequence[str]) -> tuple[list[int], int] | None:
    """The labels as bit masks, decimal or binary, and how many players those need."""
    bare = [re.sub(r"^0b|^'|[, ]", "", _unwrapped(label)) for label in labels]
    bare = [text if not _NOBODY.fullmatch(text) else "0" for text in bare]
    if not all(
        text.isascii() and text.isdigit() and len(text) <= limits.TABLE_PLAYERS for text in bare
    ):
        return None
    if set("".join(bare)) <= {"0", "1"}:
        return [int(text, 2) for text in bare], max(map(len, bare))
    if any(re.search("[, ]", label) for label in labels):
        return None
    numbers = list(map(int, bare))
    return (numbers, n) if (n := max(numbers).bit_length()) <= limits.TABLE_PLAYERS else None


def mask_way(numbers: list[int], n: int, order: str, options: ReadOptions) -> Way | None:
    """Number k is the k-th coalition in `order`, which for the binary orders is its mask."""
    masks = range(1 << n) if order == "binary" else [0, *masks_in(order, n)]
    players = [str(player + 1) for player in range(n)]
    return way_of([[players[i] for i in members(masks[k])] for k in numbers], options, players)
