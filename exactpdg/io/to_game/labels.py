"""Coalitions from their labels. A table is its own checksum: every subset occurs exactly once."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ... import limits
from ...games.coalitions import everyone, members
from ...games.orders import masks_in
from ..options import ReadOptions
from ..to_table.names import name_key

Split = Callable[[str], list[str]]
# More than a game may have, so that a table with too many players is refused for that reason.
MOST_NAMES = 64
_MOST_BRACKETS = 4  # around one label, as in v(frozenset({A, B}))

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
        return everyone(len(self.players)) in self.masks


def _is_word(label: str) -> bool:
    """Whether it may stand for nobody or for everyone."""
    return bool(_NOBODY.fullmatch(label) or _EVERYONE.fullmatch(label))


def _unwrapped(label: str) -> str:
    for _ in range(_MOST_BRACKETS):
        if match := _WRAPPED.fullmatch(label):
            label = "".join(match.groups("")).strip()
    return label


def _unquoted(name: str) -> str:
    is_quoted = len(name) > 2 and name[0] in "'\"" and name[-1] == name[0]
    return name[1:-1] if is_quoted else name


def _at(separator: str) -> Split:
    pattern = re.compile(separator)

    def split(label: str) -> list[str]:
        names = (part.strip() for part in pattern.split(label))
        return [_unquoted(name) for name in names if name]

    return split


def _run_together(labels: Sequence[str]) -> Split:
    """P1P2, or AlderBirch: a label that earlier, shorter ones do not spell is a player."""
    names: list[str] = []
    pattern = re.compile("(?!)")  # matches nothing
    for label in sorted(set(labels), key=len):
        if label and len(names) <= limits.TABLE_PLAYERS and pattern.sub("", label):
            names.insert(0, label)
            pattern = re.compile("|".join(map(re.escape, names)))
    return lambda label: [label] if pattern.sub("", label) else pattern.findall(label)


def _first_repeat(masks: list[int]) -> tuple[int, int] | None:
    """The first row that repeats a coalition, and the earlier row that has it."""
    rows: dict[int, int] = {}
    for row, mask in enumerate(masks):
        earlier = rows.setdefault(mask, row)
        if earlier != row:
            return row, earlier
    return None


def way_of(
    listed: Sequence[Sequence[str] | None], options: ReadOptions, players: Sequence[str] = ()
) -> Way | None:
    """From each row's members, None standing for everyone. Players who stand alone come first.

    None if a row names a player twice, or if there are no names or too many.
    """
    spellings: dict[str, int] = {}
    for row, names in enumerate(listed):
        for name in names or ():
            spellings.setdefault(name, row)
        if len(spellings) > 2 * MOST_NAMES:
            return None
    singles = (names[0] for names in listed if names and len(names) == 1)
    by_key: dict[str, str] = {}
    for name in (*players, *singles, *spellings):
        by_key.setdefault(name_key(name, options), name)
    if not 0 < len(by_key) <= MOST_NAMES:
        return None
    places = {key: place for place, key in enumerate(by_key)}
    bits = {name: 1 << places[name_key(name, options)] for name in spellings}
    masks = []
    for names in listed:
        if names is None:
            masks.append(everyone(len(by_key)))
            continue
        mask = sum(map(bits.__getitem__, names))
        if mask.bit_count() != len(names):  # a label names a player twice
            return None
        masks.append(mask)
    return Way(list(by_key.values()), masks, spellings, _first_repeat(masks))


def _with_words(labels: Sequence[str], split: Split) -> list[list[str] | None]:
    """A word for nobody or for everyone means that, unless it is a member somewhere."""
    listed = {label: split(label) for label in labels if not _is_word(label)}
    names = set[str]().union(*listed.values())

    def meaning(label: str) -> list[str] | None:
        if label in listed:
            return listed[label]
        if label in names:
            return [label]
        return [] if _NOBODY.fullmatch(label) else None

    return list(map(meaning, labels))


def _literal_names(label: str) -> list[str]:
    """In exactpdg's own form, A+B, where a name may hold any other character."""
    if label in ("{}", "∅", ""):
        return []
    return [name.strip() for name in label.split("+")]


def _splits(labels: Sequence[str], options: ReadOptions) -> list[Split]:
    """At each separator that occurs, into single characters, and into names that run together."""
    joined = "\n".join(labels)
    splits = [_at(sign) for sign in _SEPARATORS if re.search(sign, joined)] or [_at(r"\+")]
    wordless = [label for label in labels if not _is_word(label)]
    if all(map(str.isalnum, wordless)):
        splits.append(list)
    if not options.missing and len(wordless) > 1:
        splits.append(_run_together(wordless))
    return splits


def named_ways(labels: Sequence[str], options: ReadOptions) -> Iterator[Way]:
    """Each way to split the labels into names, the likeliest first."""
    literal = way_of(list(map(_literal_names, labels)), options)
    if literal and literal.complete and "" not in literal.spellings:
        yield literal
        return
    bare = [_unwrapped(label) for label in labels]
    if all(re.match(r"[vc]_?[\dA-Z]", label) for label in bare):  # as v12 and c_AB are
        bare = [label[1:].removeprefix("_") for label in bare]
    splits = _splits(bare, options)
    for split in splits:
        way = way_of(_with_words(bare, split), options)
        if way and (len(way.players) > 1 or split is splits[0]):
            yield way


def mask_digits(labels: Sequence[str]) -> tuple[list[int], int] | None:
    """The labels as bit masks, decimal or binary, and how many players those need."""
    bare = [re.sub(r"^0b|^'|[, ]", "", _unwrapped(label)) for label in labels]
    bare = ["0" if _NOBODY.fullmatch(text) else text for text in bare]
    if not all(
        text.isascii() and text.isdigit() and len(text) <= limits.TABLE_PLAYERS for text in bare
    ):
        return None
    if set("".join(bare)) <= {"0", "1"}:
        return [int(text, 2) for text in bare], max(map(len, bare))
    if any(re.search("[, ]", label) for label in labels):
        return None
    numbers = list(map(int, bare))
    n = max(numbers).bit_length()
    return (numbers, n) if n <= limits.TABLE_PLAYERS else None


def mask_way(numbers: list[int], n: int, order: str, options: ReadOptions) -> Way | None:
    """Number k is the k-th coalition in `order`, which for the binary orders is its mask."""
    masks = range(1 << n) if order == "binary" else [0, *masks_in(order, n)]
    players = [str(player + 1) for player in range(n)]
    return way_of([[players[i] for i in members(masks[k])] for k in numbers], options, players)
