"""A check has one budget, and a small certificate cannot make much work without paying for it."""

import json
from fractions import Fraction
from random import Random

import pytest
from trees import complete_tree

from proofs_checks import check, limits, work
from proofs_checks.errors import OverLimit
from proofs_checks.games import read_game
from proofs_checks.rationals import number, text
from proofs_checks.statement.report import Report

STEPS = 10**6


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    monkeypatch.setattr(limits, "WORK", STEPS)


def refused():
    return pytest.raises(OverLimit, match="budget")


def test_an_inner_check_shares_the_open_budget():
    with work.allowed(1):
        with work.allowed(5):
            work.spend(STEPS)
        with work.allowed(5), refused():
            work.spend(1)


def test_each_call_of_a_decorated_function_has_its_own_budget():
    spend = work.allowed(1)(work.spend)
    spend(STEPS)
    spend(STEPS)
    with refused():
        spend(STEPS + 1)


@pytest.mark.parametrize(
    ("budget", "size", "steps"),
    [
        (1, 0, STEPS),
        (1, limits.SMALL_BYTES, STEPS),
        (1, 2 * limits.SMALL_BYTES, 4 * STEPS),
        (3, 2 * limits.SMALL_BYTES, 12 * STEPS),
    ],
)
def test_the_steps_grow_with_the_square_of_the_size(budget, size, steps):
    with work.allowed(budget, size=size):
        work.spend(steps)
        with refused():
            work.spend(1)


def test_the_steps_stop_growing():
    assert work.allowance(10 * limits.LARGE_BYTES) == work.allowance(limits.LARGE_BYTES)


def test_a_given_size_is_not_added_to():
    with work.allowed(1, size=1), refused():
        work.reading("0" * limits.LARGE_BYTES)
        work.spend(STEPS + 1)


def test_memory_is_paid_for():
    with work.allowed(1), refused():
        work.store(STEPS + 1, work.STORED_BITS)


def matrix(rows, columns, entry=lambda: 0):
    return [[entry() for _ in range(columns)] for _ in range(rows)]


def unrelated(digits):
    """Draws fractions whose denominators share few factors."""
    rng = Random(digits)
    return lambda: f"1/{rng.randrange(10 ** (digits - 1), 10**digits)}"


def level(masks, weight=lambda: 1):
    return {"excess": 0, "coalitions": [{"members": hex(m), "weight": weight()} for m in masks]}


def worthless(game, n, version=1, **parts):
    """The certificate of a game in which no coalition earns anything."""
    head = {"format": "exactpdg-certificate", "version": version, "concept": "nucleolus"}
    singletons = level(1 << player for player in range(n))
    return head | {"game": game, "allocation": [0] * n, "levels": [singletons]} | parts


def markets(n, m, version=1, demand=lambda: 0, **parts):
    rng = Random(n)
    profit = matrix(n, m, lambda: rng.randint(1, 99))
    game = {"kind": "production-distribution", "profit": profit, "demand": matrix(n, m, demand)}
    return worthless(game, n, version, owen={"prices": [0] * n + [99] * m, "plan": {}}, **parts)


def production(n, products, version=1, owned=1, **parts):
    game = {"kind": "linear-production", "technology": [[1] * products], "prices": [0] * products}
    game["endowments"] = [[owned]] * n
    plans = [{"members": str(player + 1), "plan": {}} for player in range(n)]
    return worthless(game, n, version, owen={"prices": [0], "plan": {}}, plans=plans, **parts)


def netting(periods, profit, nodes):
    game = {"kind": "netting", "net": [[1] * periods, [-1] * periods] * 4, "profit": profit}
    return worthless(game, 8, 3, owen={"prices": [0] * periods}, tree={"nodes": nodes})


def dense_levels(n):
    rng = Random(n)
    masks = [rng.getrandbits(n) for _ in range(n - 1)]
    return [level([mask, mask ^ (2**n - 1)]) for mask in masks]


def table(values, **parts):
    game = {"kind": "explicit", "order": "binary", "values": values}
    return worthless(game, len(values).bit_length(), **parts)


LONG = "7" * 4000
HEAVY = {
    "denominators": lambda: markets(2, 500, demand=unrelated(13)),
    "shares": lambda: markets(100, 1, allocation=matrix(1, 100, unrelated(400))[0]),
    "weights": lambda: table(
        [0] * 7, least_core={"allocation": [0] * 3, "level": level([1] * 600, unrelated(50))}
    ),
    "a table's scale": lambda: table([0, 0, f"-1/{LONG}"] + [0] * (2**13 - 4)),
    "boxes": lambda: markets(30, 5),
    "a table of markets": lambda: markets(22, 16),
    "a dense span": lambda: markets(60, 2, levels=dense_levels(60)),
    "leaves of markets": lambda: markets(
        30, 30, 2, tree={"step": 1, "nodes": complete_tree(8, [""] * 30)}
    ),
    "a long step": lambda: markets(
        8, 2, 2, tree={"step": f"{LONG}/1{LONG}", "nodes": complete_tree(8, ["", ""])}
    ),
    "a table of prices": lambda: production(22, 1, prices=[[0]]),
    "vectors times products": lambda: production(2, 500, prices=[[0]] * 500),
    "vectors times digits": lambda: production(8, 1, owned=LONG, prices=[[1]] * 600),
    "leaves of production": lambda: production(
        8, 1000, 3, tree={"nodes": complete_tree(8, [1, 0])}
    ),
    "leaves of netting": lambda: netting(1500, 0, complete_tree(8, [1] * 9)),
    "a long leaf": lambda: netting(1000, 0, [[LONG] * 2 + [1] * 7]),
    "one long profit": lambda: netting(1000, LONG, [[1] * 9]),
}


@pytest.mark.parametrize("kind", HEAVY)
def test_a_small_certificate_of_much_work_is_refused(kind):
    certificate = HEAVY[kind]()
    assert len(json.dumps(certificate)) < 60_000
    with refused():
        check(certificate)


def test_a_parsed_certificate_is_measured(monkeypatch):
    certificate = HEAVY["leaves of markets"]()
    size = len(json.dumps(certificate, separators=(",", ":")))
    monkeypatch.setattr(limits, "SMALL_BYTES", size // 3)
    assert check(certificate).concept == "nucleolus"


def test_a_game_is_measured(monkeypatch):
    # The texts all differ, since one that repeats is read only once.
    values = [f"{k}/3" for k in range(2**14 - 1)]
    game = {"kind": "explicit", "order": "binary", "values": values}
    with work.allowed(1), refused():
        read_game(game)
    monkeypatch.setattr(limits, "SMALL_BYTES", 2**14)
    with work.allowed(1):
        assert len(read_game(game).players) == 14


def test_useless_price_vectors_do_not_each_cost_a_table():
    assert check(production(16, 1, prices=[[2]] * 100 + [[0]])).concept == "nucleolus"


def test_markets_do_not_each_cost_a_table():
    assert check(markets(16, 60)).concept == "nucleolus"


def test_a_long_name_is_paid_for_in_each_row():
    def draw(first_name):
        certificate = table([0] * 127)
        certificate["game"]["players"] = [first_name, *"BCDEFG"]
        return Report(json.dumps(certificate).encode()).check(redraw=True).redrawn

    assert draw("A")
    with refused():
        draw("A" * 10_000)


def test_a_long_name_is_paid_for_in_each_comparison():
    game = read_game(markets(1, 2000)["game"])
    with work.allowed(1), refused():
        list(game.compared(game, [("A" * 20_000, 0, 0)]))


def test_writing_a_number_is_paid_for():
    with work.allowed(1), refused():
        text(1 << 600_000)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "value", [10**9000, 2**40_000 - 1, Fraction(3**9000, 2**20_001)], ids="abc"
)
def test_a_long_number_is_written_exactly(value, sign):
    assert number(text(sign * value), "") == sign * value
