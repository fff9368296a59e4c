"""The statement's words in the sense of a game. The checker's wording.json has its sentences."""

from typing import NamedTuple

from ..door import words


class Words(NamedTuple):
    total: str
    amount: str
    alone: str
    gain: str
    earn: str


def words_for(sense: str) -> Words:
    return Words(
        total=sense,
        amount=words(f"column.amount.{sense}"),
        alone=words(f"column.alone.{sense}"),
        gain=words(f"column.gain.{sense}"),
        earn="pay" if sense == "cost" else "earn",
    )
