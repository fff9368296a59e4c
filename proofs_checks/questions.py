"""What can be checked about a game without a whole certificate. Each takes documents."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from . import lemmas, work
from .certificate import read_owen
from .claims import check
from .errors import Rejected, printable, quoted
from .games import Markets, Netting, read_game, read_markets
from .rationals import text


def owen_point(game: Mapping[str, object], owen: object) -> tuple[Fraction, ...]:
    """Lemma 2: the core point that these prices give, if the plan shows them to be optimal."""
    if isinstance(found := read_game(game), Netting):
        return tuple(map(Fraction, found.owen_point(owen)))
    if (technology := found.technology) is None:
        raise Rejected("owen-core-point", "this kind of game has no prices")
    return tuple(map(Fraction, lemmas.check_owen(technology, *read_owen(owen, technology))))


def singleton_core(game: object, transfer: object) -> bool:
    return lemmas.check_transfer(read_markets(game), transfer)


def conversion(game: object, converted: object) -> None:
    lemmas.check_conversion(read_game(game), read_game(converted))


@work.allowed(1)
def same_game(
    certified: Mapping[str, object], given: Mapping[str, object], every_player: bool = True
) -> None:
    """The given players have the same figures, matched by name and in any order.

    Both games go through this checker's reader, so the first is the game it really checked.
    """
    claim = "same-game" if every_player else "my-figures"
    if certified["kind"] != given["kind"]:
        raise Rejected(claim, "the certificate is about another kind of game")
    first, second = read_game(certified), read_game(given)
    places = {name: k for k, name in enumerate(first.players)}
    for name in second.players:
        if name not in places:
            raise Rejected(claim, f"the certificate's game has no player {quoted(name)}")
    if every_player and (extra := sorted(places.keys() - set(second.players))):
        raise Rejected(claim, f"the certificate's game has one more player, {quoted(extra[0])}")
    pairs = [(name, places[name], h) for h, name in enumerate(second.players)]
    for what, *figures in first.compared(second, pairs) if first != second else ():
        if figures[0] != figures[1]:
            own, theirs = ("unlimited" if x is None else text(x) for x in figures)
            said = f"{printable(what)}: it has {own}, and the file has {theirs}"
            raise Rejected(claim, f"the certificate's game differs in {said}")


def market_sum(game: object, parts: Iterable[dict[str, object]]) -> tuple[Fraction, ...]:
    """Remark 2: v = Σ v_j, so a sum of points in the markets' cores is in the core. Return it."""
    whole = read_game(game)
    if not isinstance(whole, Markets) or not whole.uncapacitated:
        raise Rejected("market-sum", "the game is not uncapacitated")
    total, profit, demand = [Fraction(0)] * len(whole.players), [], []
    for part in parts:
        shares, market = check(part).allocation, read_game(part["game"])
        if not isinstance(market, Markets) or not market.uncapacitated:
            raise Rejected("market-sum", "a part is not an uncapacitated game")
        total = [a + b for a, b in zip(total, shares)]
        profit += market.profit
        demand += market.demand
    if (profit, demand) != (whole.profit, whole.demand):
        raise Rejected("market-sum", "the parts are not the game's markets")
    return tuple(total)
