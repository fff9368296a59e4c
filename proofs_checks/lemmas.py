"""Lemmas 1 to 3 and Remark 2, on one instance."""

from collections.abc import Sequence

from . import work
from .document import position, record
from .errors import Rejected
from .games import Game, Markets, Technology
from .games.game import Plan
from .production import revenue, worth
from .rationals import Rational, in_integers, longest, number, pay_for, quotient, text, total


def check_owen(game: Technology, prices: list[Rational], plan: Plan) -> list[Rational]:
    """Lemma 2. Feasible prices pay each S at least v(S); a plan that earns their total is best."""
    point, unit = worth(game, prices, "Owen's price vector", "owen-core-point")
    earned = revenue(game, (1 << len(point)) - 1, plan, "owen-core-point")
    paid = quotient(sum(point), unit)
    if paid != earned:
        reason = f"the prices pay out {text(paid)}, and the plan earns {text(earned)}"
        raise Rejected("owen-core-point", reason)
    return [quotient(share, unit) for share in point]


def _exceeds(amount: int, unit: int, limit: Rational) -> bool:
    """Whether `amount` over `unit` is more than `limit`."""
    pay_for(max(amount, unit), limit)
    return amount * limit.denominator > limit.numerator * unit


def check_linear_production(game: Markets, plan: Plan, value: Rational) -> None:
    """Lemma 1 at N: the linear production game's best plan solves program (1), and earns v(N)."""
    claim = "linear-production-form"
    m = len(game.profit)
    amounts, unit = in_integers(list(plan.values()))
    work.products(8 * len(plan), longest(amounts))
    work.products(len(plan), longest(amounts), game.profit_bits)
    made = [0] * len(game.players)
    sold = [0] * m
    whole_earned = 0
    for product, amount in zip(plan, amounts):
        player, market = divmod(product, m)
        made[player] += amount
        sold[market] += amount
        whole_earned += game.whole_profit[market][player] * amount
    if any(q is not None and _exceeds(amount, unit, q) for amount, q in zip(made, game.capacity)):
        raise Rejected(claim, "the plan exceeds a capacity")
    if any(_exceeds(amount, unit, total(demand)) for amount, demand in zip(sold, game.demand)):
        raise Rejected(claim, "the plan exceeds a market's demand")
    earned = quotient(whole_earned, unit * game.profit_scale)
    if earned != value:
        raise Rejected(claim, f"the plan earns {text(earned)}, not v(N) = {text(value)}")


def check_conversion(game: Game, converted: Game) -> None:
    """Lemma 1 for all S: `converted` is the lemma's construction, entry by entry."""
    if not isinstance(game, Markets) or not isinstance(converted, Technology):
        raise Rejected("linear-production-form", "the games are of the wrong kinds")
    built = game.technology
    owned = [{r: row.get(r, 0) for r in range(built.resources)} for row in built.endowments]
    if converted != Technology(built.players, built.resources, built.recipes, built.prices, owned):
        raise Rejected("linear-production-form", "the converted game is not Lemma 1's")


def _lead(game: Markets, market: int) -> Rational:
    """α^N − α^(N∖i) for the market's leader i. For any other player it is 0."""
    profit = game.profit[market]
    order = game.order[market]
    if len(order) == 1:
        return 0
    pay_for(profit[order[0]], profit[order[1]])
    return profit[order[0]] - profit[order[1]]


def check_transfer(game: Markets, transfer: object) -> bool:
    """Lemma 3: whether the core is one point. If not, `transfer` must lead to a second.

    At the prices β_j = α^N_j, a coalition with k and without j's leader has d_kj·lead to spare,
    so k can pay the leader that much and the point stays in the core.
    """
    n = len(game.players)
    m = len(game.profit)
    if transfer is None:
        for j, order in enumerate(game.order):
            if _lead(game, j) and any(game.demand[j][k] for k in order[1:]):
                raise Rejected("singleton-core", f"condition (iii) fails in market {j + 1}")
        return True
    given = record(transfer, "transfer", "market from to amount")
    j = position(given["market"], "transfer.market", m)
    payer = position(given["from"], "transfer.from", n)
    payee = position(given["to"], "transfer.to", n)
    amount = number(given["amount"], "transfer.amount")
    if payee != game.order[j][0] or payer == payee:
        raise Rejected("singleton-core", "the transfer must go from another player to the leader")
    demand = game.demand[j][payer]
    lead = _lead(game, j)
    pay_for(demand, lead)
    spare = demand * lead
    pay_for(amount, spare)
    if not 0 < amount <= spare:
        raise Rejected("singleton-core", "the transfer is not shown to give a second core point")
    return False


def check_singleton(
    singleton: bool, x: list[Rational], owen: list[Rational], excesses: Sequence[Rational]
) -> None:
    """The levels give a second opinion: the core is one point exactly when every ε_k is 0."""
    if singleton and x != owen:
        raise Rejected("singleton-core", "the core is one point, yet x is not Owen's point")
    if singleton == any(excesses):
        raise Rejected("singleton-core", "condition (iii) and the levels disagree about the core")
