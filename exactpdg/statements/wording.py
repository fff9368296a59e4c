"""The statement's sentences. They use no term of game theory, and are plain, unescaped text."""

from typing import NamedTuple

from ..allocations.excess import WorstExcess
from ..allocations.rounding import Rounded
from ..certifying.solution import Solution
from ..games import Coalition
from .money import Money

TIE = (
    "Because of a tie, another plan earns as much. It would change the takings and payments, but "
    "not the shares."
)


class Words(NamedTuple):
    total: str
    amount: str
    alone: str
    gain: str
    earn: str
    more: str


def words_for(sense: str) -> Words:
    if sense == "cost":
        return Words("cost", "Pays", "Cost alone", "Saving", "pay", "less")
    return Words("profit", "Share", "Profit alone", "Gain", "earn", "more")


def better_apart(group: Coalition, amount: str, words: Words) -> str:
    how = "on its own" if len(group) == 1 else "together, without the others"
    return f"{group} would {words.earn} {amount} {words.more} {how}"


def warnings_about(
    solution: Solution,
    rounded: Rounded | None,
    leaving: WorstExcess | None,
    words: Words,
    money: Money,
) -> tuple[str, ...]:
    """Empty exactly when the amounts add up, and the cash is in the core."""
    said, is_empty = [], (solution.least_core_value or 0) < 0
    apart = leaving and better_apart(leaving.coalition, money.gap(-leaving.excess), words)
    if is_empty:
        said.append(
            f"No split keeps everyone. However the {words.total} is divided, some group does "
            "better by leaving."
        )
        said[0] += f" With this split, {apart}." if apart else ""
    elif apart:
        said.append(
            f"Rounding gives a reason to leave: {apart}. The exact shares give nobody one, so a "
            "smaller unit may help."
        )
    if rounded and rounded.total_gap:
        side = "more" if rounded.total_gap > 0 else "less"
        said.append(
            f"The rounded amounts add up to {money(rounded.total)}. That is "
            f"{money.gap(abs(rounded.total_gap))} {side} than the joint {words.total}."
        )
    return tuple(said)
