"""The least and the most that each player can get in the core. Costs are negated here."""

from fractions import Fraction

from .. import limits
from ..allocations.excess import blocking_coalitions
from ..arithmetic.exact import to_fmpq, to_fraction
from ..games import Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector
from ..games.integer_markets import IntegerMarkets
from ..lp import LinearProgram, Optimal, Row
from ..solvers.methods import Engine, run_method
from ..solvers.scheme.maschler import Oracle
from ..work.budget import Meter
from ..work.progress import report

Range = tuple[Fraction, Fraction]


def _one_market(game: IntegerMarkets) -> list[Range]:
    """In the core, each other player pays the leader something out of its share at Owen's point.

    A coalition without the leader can pay at most its demand times its best member's lag behind
    the leader. For one player the tightest is itself, alone or with one who ranks above it.
    """
    (profit,) = game.profit
    (demand,) = game.demand
    leader, *others = game.order[0]
    best = profit[leader]
    ranges = [(0, 0)] * game.n
    adds = game.value(everyone(game.n)) - game.values_without()[leader]
    ranges[leader] = best * demand[leader], adds
    partners: list[tuple[int, int]] = []  # a lag, and what that player alone can pay
    for player in others:
        lag = best - profit[player]
        own = demand[player]
        most = min([lag * own, *(behind * own + paid for behind, paid in partners)])
        ranges[player] = best * own - most, best * own
        if not partners or lag * own < partners[-1][1]:
            partners.append((lag, lag * own))
    return [(Fraction(low, game.scale), Fraction(high, game.scale)) for low, high in ranges]


def _pivoting_order(engine: Engine) -> list[int]:
    """The engine's order of the players, which spares pivots and never changes an optimum."""
    if isinstance(engine, IntegerMarkets):
        return list(range(engine.n))
    if isinstance(engine, Oracle):
        return engine.order
    return engine.bounds.order


class _Programs:
    """The variables are what each gets less than it adds, which the core keeps from being negative.

    A program over some coalitions gives a bound, and its optimum reaches it if no other blocks.
    """

    def __init__(self, game: Game, engine: Engine) -> None:
        self._game = game
        self._engine = engine
        self._sign = game._sign
        self._order = _pivoting_order(engine)
        self._meter = Meter()
        n = len(game.players)
        self.adds = [self._sign * added for added in game._adds]
        whole = self._row(everyone(n))
        opposite = Row("at most", [1] * n, -whole.bound)
        self._first = [whole, opposite, *(self._row(1 << i) for i in range(n))]

    def _missed(self, shares: Vector, player: int, is_most: bool) -> list[int]:
        """What a quick search may have overlooked. Only that of branching ever does."""
        engine = self._engine
        if isinstance(engine, Oracle | IntegerMarkets):
            return []
        mask = 1 << player if is_most else everyone(len(shares)) ^ (1 << player)
        paid = sum((shares[i] for i in members(mask)), Fraction(0))
        return engine.blocking_face(mask, to_fmpq(paid) * engine.scale)

    def _row(self, mask: int) -> Row:
        need = self._sign * self._game._value(mask) - sum(self.adds[i] for i in members(mask))
        return Row(mask, [-(mask >> player & 1) for player in self._order], to_fmpq(need))

    def extreme(self, player: int, is_most: bool) -> Fraction | None:
        """The player's most or least, or None if the core is empty.

        The variables have a fixed sum. So to pay the player least, the others give up least.
        """
        n = len(self.adds)
        giving_up = 1 << player if is_most else everyone(n) ^ (1 << player)
        program = LinearProgram([giving_up >> i & 1 for i in self._order])
        program.add_rows(self._first)
        while True:
            pivots = program.pivots
            best = program.solve()
            self._meter.spend_on_pivots(1 + program.pivots - pivots, n)
            if not isinstance(best, Optimal):
                return None
            less = dict(zip(self._order, map(to_fraction, best.point)))
            shares = tuple(self._sign * (self.adds[i] - less[i]) for i in range(n))
            masks = blocking_coalitions(self._game, self._engine, shares, thorough=False)
            if not masks:
                masks = self._missed(shares, player, is_most)
            if not masks:
                return self._sign * shares[player]
            program.add_rows(map(self._row, masks))


def core_ranges(game: Game) -> list[Range] | None:
    """None if the core is empty."""
    markets = game._uncapacitated
    n = len(game.players)
    if n == 1:
        own = game._sign * game._value(1)
        return [(own, own)]
    if markets and markets.m == 1:
        return _one_market(markets)
    limits.within(n, limits.CORE_PLAYERS, "the core's ranges: players")

    def search(_: str, engine: Engine) -> list[Range] | None:
        programs = _Programs(game, engine)
        ranges = []
        for player, adds in enumerate(programs.adds):
            report(f"core: player {player + 1} of {n}")
            least = programs.extreme(player, is_most=False)
            # Each market's core can pay a player all that it adds there, and so can their sum.
            most = adds if markets else programs.extreme(player, is_most=True)
            if least is None or most is None:
                return None
            ranges.append((least, most))
        return ranges

    return run_method(game, "auto", search)
