"""Coalitions: bit masks inside the package, player 1 lowest, and sets of names outside it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import FrozenInstanceError
from difflib import get_close_matches

from ..errors import InputError
from ..quoting import quoted

_ONE = re.compile("1")
# In a list, such a name could be taken for several names, for everyone, or for a quoted name.
_MISLEADING = re.compile(r""",|\band\b|^everyone\b|^['"]""")

NAMES_IN_WORDS = 12  # a longer list gives its first names, and counts the others
FIRST_NAMES = 10
NAMES_IN_A_HINT = 8
MOST_RUNS = 50


def members(mask: int) -> list[int]:
    """The players in a mask, in rising order.

    Each shift copies a long mask. So a sparse one is taken apart from the top, one copy a member,
    and a dense one is searched as text.
    """
    if mask.bit_length() <= 64:
        return [player for player in range(mask.bit_length()) if mask >> player & 1]
    if mask.bit_count() * 100 < mask.bit_length():
        found = []
        while mask:
            top = mask.bit_length() - 1
            found.append(top)
            mask ^= 1 << top
        return found[::-1]
    return [match.start() for match in _ONE.finditer(bin(mask)[:1:-1])]


def everyone(n: int) -> int:
    return (1 << n) - 1


def indicator(mask: int, n: int) -> list[int]:
    """1 for each member, and 0 for each other player."""
    return [mask >> player & 1 for player in range(n)]


def unit_vector(place: int, length: int) -> list[int]:
    vector = [0] * length
    vector[place] = 1
    return vector


def subsets_of(places: Iterable[int]) -> list[int]:
    """Each coalition of the players in these places, in the binary order of those players."""
    masks = [0]
    for place in places:
        masks += [mask | 1 << place for mask in masks]
    return masks


def ranges(mask: int) -> str:
    """The certificate's notation: "1-3,7", or the mask in hexadecimal past 50 runs."""
    edges = mask ^ (mask << 1)  # a bit where each run starts, and one just past its end
    if edges.bit_count() > 2 * MOST_RUNS:
        return hex(mask)
    places = members(edges)
    runs = zip(places[::2], places[1::2])
    return ",".join(str(end) if end == start + 1 else f"{start + 1}-{end}" for start, end in runs)


def place_of(name: object, players: Sequence[str], what: str, among: str = "players") -> int:
    if str(name) in players:
        return players.index(str(name))
    close = get_close_matches(str(name)[:100], players, 1)
    known = ", ".join(map(quoted, players[:NAMES_IN_A_HINT]))
    if len(players) > NAMES_IN_A_HINT:
        known += ", ..."
    hint = f"did you mean {quoted(close[0])}?" if close else f"they are {known}"
    raise InputError(f"{what}: {quoted(str(name))} is not one of the {among}; {hint}")


def _joined(names: Sequence[str]) -> str:
    if len(names) <= 1:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def listed(names: Sequence[str]) -> str:
    shown = list(names)
    if len(shown) > NAMES_IN_WORDS:
        shown[FIRST_NAMES:] = [f"{len(shown) - FIRST_NAMES} others"]
    return _joined(shown)


def _listed_in_full(names: Sequence[str]) -> str:
    return _joined([repr(name) if _MISLEADING.search(name) else name for name in names])


def mask_of(coalition: Iterable[str | int], players: Sequence[str]) -> int:
    """The mask of some players' names. A number stands for the name it prints as."""
    if isinstance(coalition, str):
        coalition = [coalition]
    index = {name: place for place, name in enumerate(players)}
    mask = 0
    for name in map(str, coalition):
        if name not in index:
            raise InputError(f"coalition: {quoted(name)} is not a player")
        mask |= 1 << index[name]
    return mask


# Not a dataclass, since `asdict`, and pandas with it, would take one apart and show its mask.
class Coalition(Set[str]):
    """A set of players' names, in the game's order. Bit i of `mask` is player i + 1."""

    mask: int
    _players: tuple[str, ...]
    __match_args__ = ("mask", "_players")

    def __init__(self, mask: int, _players: tuple[str, ...]) -> None:
        object.__setattr__(self, "mask", mask)
        object.__setattr__(self, "_players", _players)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __iter__(self) -> Iterator[str]:
        return (self._players[player] for player in members(self.mask))

    def __len__(self) -> int:
        return self.mask.bit_count()

    def __contains__(self, name: object) -> bool:
        return name in self._players and bool(self.mask >> self._players.index(name) & 1)

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self)) + "}"

    def __str__(self) -> str:
        return _in_words(self, listed)

    @property
    def _abridged(self) -> bool:
        """Whether `str` leaves some names out."""
        return min(len(self), len(self._players) - len(self)) > NAMES_IN_WORDS

    @classmethod
    def _from_iterable(cls, names: Iterable[object]) -> frozenset[object]:  # type: ignore[override]
        return frozenset(names)


def _in_words(coalition: Coalition, list_names: Callable[[Sequence[str]], str]) -> str:
    """Through whichever is shorter: the members or the others."""
    players = coalition._players
    others = Coalition(coalition.mask ^ everyone(len(players)), players)
    if not others:
        return "everyone"
    if len(coalition) > max(4, len(others)):
        return f"everyone except {list_names(list(others))}"
    return list_names(list(coalition))


def in_full(coalition: Coalition) -> str:
    """Like `str`, but no name is left out, and no other coalition of the game reads the same."""
    return _in_words(coalition, _listed_in_full)
