"""Page one's sentences as plain text, for a terminal or a workbook."""

from collections.abc import Iterable, Sequence

from ..rationals import number
from . import cautions, front
from .blocks import name, unmarked
from .money import Money
from .names import spellings
from .summary import Summary


def warnings(summary: Summary) -> list[str]:
    return list(map(unmarked, cautions.checked_warnings(summary)))


def lead(summary: Summary) -> str:
    """What all earn together, and who could gain by leaving."""
    return " ".join(map(unmarked, front.lead_sentences(summary)))


def rule(summary: Summary) -> str:
    return " ".join(map(unmarked, front.rule_sentences(summary)))


def look_alikes(*name_lists: Iterable[str]) -> list[str]:
    return list(map(unmarked, cautions.look_alike_warnings(*name_lists)))


def better_apart(players: Sequence[str], group: int, gain: str, sense: str, places: int) -> str:
    spelt = [name(spelling) for spelling in spellings(players).values()]
    return unmarked(cautions.better_apart(spelt, group, number(gain, "gain"), sense, Money(places)))
