"""A share's formula in words: one line for each group, and for single players who count alike.

The value of a coalition of most players is written as the total less what the others add. That
keeps the figures small and the lists of names short.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic.exact import text
from ..games import Coalition
from ..games.coalitions import everyone, listed
from .formulas import Term
from .money import Money
from .wording import Words

FIGURES_SHOWN = 4
_ORDER = ("own alone", "own adds", "total", "adds", "alone", "group adds", "group")
_PARTS = {2: "half", 3: "third", 4: "quarter", 5: "fifth", 6: "sixth", 8: "eighth", 10: "tenth"}
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


class Line(NamedTuple):
    words: str
    coefficient: Fraction
    figures: list[Fraction]

    @property
    def amount(self) -> Fraction:
        return self.coefficient * sum(self.figures)

    def arithmetic(self, money: Money) -> str:
        figure = money(sum(self.figures, Fraction(0)))
        if 1 < len(self.figures) <= FIGURES_SHOWN:
            figure = f"({' + '.join(map(money, self.figures))})"
        return f"{text(self.coefficient)} × {figure}"


def _part(size: Fraction) -> str:
    """The words for a positive coefficient, such as "two thirds of "."""
    if size >= 1:
        return "" if size == 1 else f"{text(size)} times "
    if size.denominator not in _PARTS:
        return f"{text(size)} of "
    if size.denominator == 2:
        return "half of "
    name = _PARTS[size.denominator]
    if size.numerator > 1:
        name += "s"
    return f"{_COUNTS[size.numerator - 1]} {name} of "


def _subject(kind: str, groups: list[Coalition], n: int, words: Words) -> str:
    """What a line is about, such as "what A and B each earn alone". `kind` is one of `_ORDER`."""
    if kind == "total":
        return f"what all {words.earn} together"
    if kind.startswith("group"):
        verb = "add" if kind.endswith("adds") else f"would {words.earn}"
        return f"what {listed(list(groups[0]))} {verb} as a group"
    verb, after = ("add", "") if kind.endswith("adds") else (words.earn, " alone")
    names = [name for group in groups for name in group]
    if kind.startswith("own"):
        return f"what it {verb}s{after}"
    if len(names) == 1:
        return f"what {names[0]} {verb}s{after}"
    if len(names) == n - 1 > 2:
        return f"what each of the others {verb}s{after}"
    return f"what {listed(names)} each {verb}{after}"


class _Key(NamedTuple):
    """Terms with the same key share a line. `group` is 0 for single players, so that they can."""

    kind: str
    coefficient: Fraction
    group: int = 0

    def place(self) -> tuple[bool, int, Fraction]:
        """What is added comes before what is taken off; then by kind, and the largest first."""
        return self.coefficient < 0, _ORDER.index(self.kind), -abs(self.coefficient)


def _gathered(
    terms: Sequence[Term], n: int, player: int, total: Fraction
) -> dict[_Key, list[tuple[int, Fraction]]]:
    """Each line's masks and figures. c·v(S) may become c·v(N) − c·(what the rest add to S)."""
    whole = everyone(n)
    own = 1 << player
    on_total = Fraction(0)
    alike: dict[_Key, list[tuple[int, Fraction]]] = defaultdict(list)
    for term in terms:
        mask = term.members.mask
        coefficient = term.coefficient
        value = term.value
        adds = mask != own and (2 * mask.bit_count() > n or mask == whole ^ own)
        if adds:
            on_total += coefficient
            mask ^= whole
            coefficient = -coefficient
            value = total - value
        kind = "adds" if adds else "alone"
        if mask.bit_count() > 1:
            alike[_Key("group adds" if adds else "group", coefficient, mask)].append((mask, value))
        elif mask == own:
            alike[_Key(f"own {kind}", coefficient)].append((mask, value))
        elif mask:
            alike[_Key(kind, coefficient)].append((mask, value))
    if on_total:
        alike[_Key("total", on_total)] = [(whole, total)]
    return alike


def lines_of(
    terms: Sequence[Term], players: tuple[str, ...], player: int, total: Fraction, words: Words
) -> list[Line]:
    """Their amounts add up to the share. `total` is the value of everyone."""
    alike = _gathered(terms, len(players), player, total)
    lines: list[Line] = []
    for key in sorted(alike, key=_Key.place):
        entries = sorted(alike[key])
        groups = [Coalition(mask, players) for mask, _ in entries]
        said = _part(abs(key.coefficient)) + _subject(key.kind, groups, len(players), words)
        if key.coefficient < 0:
            said = f"minus {said}"
        elif lines:
            said = f"plus {said}"
        lines.append(Line(said, key.coefficient, [value for _, value in entries]))
    return lines


def meaning_of_adds(words: Words) -> str:
    return (
        f"What a player or a group adds is what all {words.earn} together, less what the others "
        f"would {words.earn} without it."
    )
