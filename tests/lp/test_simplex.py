import reference
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactpdg.arithmetic.exact import to_fraction
from exactpdg.lp import Infeasible, LinearProgram, Optimal, Row, Unbounded


def rows_of(pairs, start=0):
    return [Row(k, a, fmpq(b)) for k, (a, b) in enumerate(pairs, start)]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


@st.composite
def programs(draw):
    size = draw(st.integers(1, 4))
    small = st.integers(-3, 3)
    vector = st.lists(small, min_size=size, max_size=size)
    return draw(vector), draw(st.lists(st.tuples(vector, small), max_size=7))


@settings(max_examples=400)
@given(programs(), st.integers(0, 7))
def test_each_outcome_matches_a_tableau_and_carries_its_proof(program, split):
    objective, pairs = program
    size = len(objective)
    lp = LinearProgram(objective)
    lp.add_rows(rows_of(pairs[:split]))
    lp.solve()
    lp.add_rows(rows_of(pairs[split:], split))
    result = lp.solve()
    signs = {("sign", j): (reference.indicator(1 << j, size), 0) for j in range(size)}
    rows = dict(enumerate(pairs)) | signs
    expected = reference.maximise([-c for c in objective], list(rows.values()))

    def combined(weights):
        assert all(weight > 0 for weight in weights.values())
        left = [sum(w * rows[key][0][j] for key, w in weights.items()) for j in range(size)]
        return left, sum(w * rows[key][1] for key, w in weights.items())

    if expected == "infeasible":
        assert isinstance(result, Infeasible)
        left, right = combined(result.weights)
        assert not any(left)
        assert right > 0
    elif expected == "unbounded":
        assert isinstance(result, Unbounded)
        assert dot(objective, result.ray) < 0
        assert all(dot(a, result.ray) >= 0 for a, _ in rows.values())
    else:
        assert isinstance(result, Optimal)
        assert to_fraction(result.value) == -expected[0]
        assert all(dot(a, result.point) >= b for a, b in rows.values())
        assert combined(result.duals) == (objective, dot(objective, result.point))


def test_beales_cycling_example_ends_in_both_forms():
    """Beale (1955), times 100. Dantzig's rule cycles on it; the optimum is -1/20 unscaled."""
    costs = [-75, 15000, -2, 600]
    bounds = [0, 0, -1]
    matrix = [[-25, 6000, 4, -900], [-50, 9000, 2, -300], [0, 0, -1, 0]]
    primal = LinearProgram(costs)
    dual = LinearProgram([-b for b in bounds])
    primal.add_rows(rows_of(zip(matrix, bounds)))
    dual.add_rows(rows_of(([-a for a in column], -c) for column, c in zip(zip(*matrix), costs)))
    assert (primal.solve().value, dual.solve().value) == (-5, 5)


def test_an_added_row_starts_from_the_last_basis():
    lp = LinearProgram([1] * 10)
    lp.add_rows(rows_of((reference.indicator(1 << j, 10), 1) for j in range(10)))
    assert (lp.solve().value, lp.pivots) == (10, 10)
    lp.add_rows([Row("new", reference.indicator(1, 10), fmpq(7, 2))])
    assert (lp.solve().value, lp.pivots) == (fmpq(25, 2), 11)
