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
    if size >= 1:
        return "" if size == 1 else f"{text(size)} times "
    if size.denominator not in _PARTS:
        return f"{text(size)} of "
    name = _PARTS[size.denominator] + "s" * (size.numerator > 1)
    return "half of " if name == "half" else f"{_COUNTS[size.numerator - 1]} {name} of "


def _subject(kind: str, groups: list[Coalition], n: int, words: Words) -> str:
    if kind == "total":
        return f"what all {words.earn} together"
    if kind.startswith("group"):
        verb = "add" if kind.endswith("adds") else f"would {words.earn}"
        return f"what {listed(list(groups[0]))} {verb} as a group"
    verb, after = ("add", "") if kind.endswith("adds") else (words.earn, " alone")
    names = [name for group in groups for name in group]
    if kind.startswith("own") or len(names) == 1:
        return f"what {'it' if kind.startswith('own') else names[0]} {verb}s{after}"
    if len(names) == n - 1 > 2:
        return f"what each of the others {verb}s{after}"
    return f"what {listed(names)} each {verb}{after}"


def lines_of(
    terms: Sequence[Term], players: tuple[str, ...], player: int, total: Fraction, words: Words
) -> list[Line]:
    """Their amounts add up to the share. `total` is the value of everyone."""
    whole, own, on_total = everyone(len(players)), 1 << player, Fraction(0)
    alike: dict[tuple[str, Fraction, int], list[tuple[int, Fraction]]] = defaultdict(list)
    for term in terms:
        mask, coefficient, value = term.members.mask, term.coefficient, term.value
        adds = mask != own and (2 * mask.bit_count() > len(players) or mask == whole ^ own)
        if adds:
            on_total += coefficient
            mask, coefficient, value = whole ^ mask, -coefficient, total - value
        if mask.bit_count() > 1:
            alike["group adds" if adds else "group", coefficient, mask].append((mask, value))
        elif mask:
            kind = "own " * (mask == own) + ("adds" if adds else "alone")
            alike[kind, coefficient, 0].append((mask, value))
    if on_total:
        alike["total", on_total, 0] = [(whole, total)]
    lines: list[Line] = []
    for key in sorted(alike, key=lambda key: (key[1] < 0, _ORDER.index(key[0]), -abs(key[1]))):
        (kind, coefficient, _), entries = key, sorted(alike[key])
        groups = [Coalition(mask, players) for mask, _ in entries]
        joint = "minus " if coefficient < 0 else "plus " * bool(lines)
        said = joint + _part(abs(coefficient)) + _subject(kind, groups, len(players), words)
        lines.append(Line(said, coefficient, [value for _, value in entries]))
    return lines


def meaning_of_adds(words: Words) -> str:
    return (
        f"What a player or a group adds is what all {words.earn} together, less what the others "
        f"would {words.earn} without it."
    )
