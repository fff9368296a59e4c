"""`verify` under weights, and the causes that are the nucleolus's relatives."""

from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest
import reference
from known_games import sign_of
from support import BOUNDS_BIND, ONE_MARKET, THREE_PLAYERS

from benchmarks.games import sole_leader
from exactpdg import ExplicitGame, InputError, game_from_dict, nucleolus, verify
from exactpdg.validation.kernel import kernel_violation

NAMES = ["per-capita", "proportional"]
# Its plain, per-capita and proportional nucleoli all differ.
UNEVEN = ExplicitGame([1, 2, 9, 3, 7, 6, 14], order="binary")


def by_mask(game, weighting):
    masks = range(2 ** len(game.players))
    if weighting == "per-capita":
        return [mask.bit_count() for mask in masks]
    if weighting == "proportional":
        return [abs(value) for value in reference.table(game)]
    return [1 for _ in masks]


def by_definition(game, weighting, pre=False, fault=None):
    weights = by_mask(game, weighting)
    shares = reference.nucleolus(
        reference.table(game), rational=not pre, fault=fault, weights=weights
    )
    return [sign_of(game) * share for share in shares]


def random_table(seed):
    """Four players. Odd seeds give costs, and some games have an empty core."""
    rng = Random(seed)
    sizes = [mask.bit_count() for mask in range(1, 15)]
    if seed % 2:
        costs = [rng.randint(8, 12) + rng.randint(0, 4 * size) for size in sizes]
        return ExplicitGame([*costs, rng.randint(15, 30)], order="binary", sense="cost")
    values = [rng.randint(1, 2 * size**2) for size in sizes]
    return ExplicitGame([*values, rng.randint(10, 30)], order="binary")


def causes(game, shares, **settings):
    return {cause.code: cause.message for cause in verify(game, shares, **settings).causes}


@pytest.mark.parametrize("pre", [False, True])
@pytest.mark.parametrize("weighting", NAMES)
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.sampled
def test_a_witness_can_be_worked_out_by_hand(seed, weighting, pre):
    game = random_table(seed)
    values = reference.table(game)
    sign = sign_of(game)
    right = by_definition(game, weighting, pre)
    assert verify(game, right, weights=weighting, prenucleolus=pre).verdict == "exact"
    for gainer, loser, amount in [(0, 1, Fraction(1, 50)), (2, 3, Fraction(1, 50)), (3, 0, 9)]:
        shares = list(right)
        shares[gainer] += amount
        shares[loser] -= amount
        witness = verify(game, shares, weights=weighting, prenucleolus=pre, tolerance=0).witness
        mask = witness.coalition.mask
        weight = by_mask(game, weighting)[mask] if witness.kind == "level" else 1
        assert witness.weight == weight
        assert witness.excess == (sign * reference.paid(shares, mask) - values[mask]) / weight
        assert witness.excess < witness.required
        assert witness.required <= (sign * reference.paid(right, mask) - values[mask]) / weight


def test_a_weighted_witness_in_words():
    """The gain of 6 goes as 1 to 2, so each can have twice its own value on top."""
    game = ExplicitGame({"A": 1, "B": 2, "A+B": 9})
    assert verify(game, [4, 5], weights="proportional").witness.message == (
        "Player B gets 5 and earns 2 alone, an excess of 3, or 1.5 once divided by its weight "
        "of 2. It is worse off than it need be: at level 1 every coalition not yet settled can "
        "have a weighted excess of 2."
    )


def test_a_player_of_weight_zero_keeps_its_bound():
    game = ExplicitGame([0, 0, 10, 0, 1, 1, 2], order="binary")
    assert verify(game, [2, 1, -1], weights="proportional").witness.kind == "player"
    assert verify(game, [0, 0, 2], weights="proportional").witness.kind == "level"


@pytest.mark.parametrize(("asked", "given"), list(permutations([None, *NAMES], 2)))
def test_another_weighting_is_named(asked, given):
    found = causes(UNEVEN, by_definition(UNEVEN, given), weights=asked)
    assert found.keys() & {"nucleolus", "kernel", *NAMES} == {given or "nucleolus"}


@pytest.mark.parametrize("weighting", NAMES)
def test_a_weighted_nucleolus_is_named_for_markets(weighting):
    assert weighting in causes(ONE_MARKET, by_definition(ONE_MARKET, weighting))


def test_the_weighted_prenucleolus_is_named():
    shares = by_definition(BOUNDS_BIND, "per-capita", pre=True)
    found = causes(BOUNDS_BIND, shares, weights="per-capita")
    assert found["prenucleolus"] == "It is the per-capita prenucleolus."


def test_weights_from_a_function():
    result = verify(UNEVEN, by_definition(UNEVEN, "per-capita"), weights=len)
    assert (result.verdict, result.concept) == ("exact", "weighted nucleolus")
    assert "proportional" in causes(UNEVEN, by_definition(UNEVEN, "proportional"), weights=len)


def test_markets_are_sent_to_export():
    with pytest.raises(InputError, match="export"):
        verify(ONE_MARKET, [1, 1, 1, 1], weights="per-capita")


def test_the_command_says_which_nucleolus(cli, save):
    game = save(ExplicitGame({"A": 1, "B": 2, "A+B": 9}).to_dict())
    ran = cli("verify", game, save("[3, 6]", "answer"), "--weights", "proportional")
    assert "EXACT: this is the proportional nucleolus." in ran.out


@pytest.mark.parametrize("weighting", [None, *NAMES])
@pytest.mark.sampled
def test_fixing_every_tight_coalition_is_named(weighting):
    wrong = 0
    for game in map(random_table, range(24)):
        shares = by_definition(game, weighting, fault="fix tight")
        result = verify(game, shares, weights=weighting, tolerance=0)
        if result.verdict == "refuted":
            wrong += 1
            assert "tight at one optimum" in result.causes[-1].message
    assert wrong > 0


def test_the_bug_is_only_suggested_if_no_coalition_is_held():
    """The least core runs from (2, 4.5, 5.5) to (3.5, 3, 5.5), and this is inside."""
    found = causes(THREE_PLAYERS, [3, 3.5, 5.5])
    assert found["least-core"] == (
        "It is in the least core, but wrong from level 2. "
        "One cause may be fixing every coalition that is tight at one optimum."
    )


def test_the_bug_is_named_in_a_game_too_large_to_tabulate():
    game = game_from_dict(sole_leader(20, 1, 1))
    solution = nucleolus(game)
    first = solution.levels[0]
    last = solution.levels[-1]
    (name,) = set(game.players) - set(last.coalitions[0])
    shares = solution.shares
    shares[name] += last.excess - first.excess
    shares[game.players[0]] -= last.excess - first.excess
    assert "tight at one optimum" in causes(game, shares)["least-core"]


def test_the_plain_least_core_is_not_the_weighted_one():
    assert "least-core" not in causes(UNEVEN, by_definition(UNEVEN, None), weights="proportional")


def in_kernel(values, shares, pre):
    """Davis and Maschler's definition, for a split of v(N)."""

    def surplus(i, j):
        parting = [mask for mask in range(len(values)) if mask >> i & 1 and not mask >> j & 1]
        return max(values[mask] - reference.paid(shares, mask) for mask in parting)

    if not pre and any(share < values[1 << i] for i, share in enumerate(shares)):
        return False
    pairs = permutations(range(len(shares)), 2)
    outweighed = [j for i, j in pairs if surplus(i, j) > surplus(j, i)]
    if pre:
        return not outweighed
    return all(shares[j] == values[1 << j] for j in outweighed)


def ring(sign=1):
    """Four in a ring, where neighbours earn 4. Each (t, 4 − t, t, 4 − t) is in the kernel."""
    pairs = (0b0011, 0b0110, 0b1100, 0b1001)
    values = [4 if any(mask & pair == pair for pair in pairs) else 0 for mask in range(1, 15)]
    values = [sign * value for value in [*values, 8]]
    return ExplicitGame(values, order="binary", sense="profit" if sign > 0 else "cost")


@pytest.mark.parametrize("pre", [False, True])
@pytest.mark.parametrize("game", [ring(), ring(-1), BOUNDS_BIND, THREE_PLAYERS])
def test_the_kernel_on_a_grid(game, pre):
    values = reference.table(game)
    for first in product(range(-1, 6), repeat=len(game.players) - 1):
        gains = [*first, values[-1] - sum(first)]
        shares = tuple(Fraction(sign_of(game) * gain) for gain in gains)
        assert (kernel_violation(game, shares, pre) == 0) == in_kernel(values, gains, pre)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_point_of_the_kernel_is_named(sign):
    shares = [sign * share for share in (1, 3, 1, 3)]
    assert causes(ring(sign), shares)["kernel"] == "It is a point of the kernel."


def test_a_point_of_the_prekernel_in_floats():
    found = causes(ring(), [1 / 3, 11 / 3, 1 / 3, 11 / 3], prenucleolus=True)
    assert found["kernel"] == "It is a point of the prekernel."


def test_a_point_of_the_core_alone_is_not():
    assert "kernel" not in causes(THREE_PLAYERS, [3.5, 3, 5.5])


def test_a_near_miss_of_the_nucleolus_is_not_put_down_to_the_kernel():
    assert "kernel" not in causes(THREE_PLAYERS, [2.751, 3.749, 5.5])
