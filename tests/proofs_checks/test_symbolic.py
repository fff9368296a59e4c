"""sympy proves the paper's identities, and refutes wrong ones."""

import subprocess
import sys

import pytest
from support import FULL, ROOT

from proofs_checks.symbolic import lemmas, prove_all
from proofs_checks.symbolic.market import Market
from proofs_checks.symbolic.proofs import first_residual


def test_the_identities_hold_and_the_printed_sign_is_refuted():
    outcomes = prove_all() if FULL else prove_all(4)
    sizes = {2, 3, 4, 5, 6} if FULL else {2, 3, 4}
    assert {outcome.n for outcome in outcomes} == sizes
    for outcome in outcomes:
        assert (outcome.residual is not None) == (outcome.claim == "shapley-as-printed")


@pytest.mark.parametrize(
    ("identities", "mistake"),
    [
        (lemmas.step_keeps_invariants, lambda x, fixed, mu: lemmas.step(x, frozenset(), mu)),
        (lemmas.step_keeps_invariants, lambda x, fixed, mu: lemmas.step(x, fixed, 2 * mu)),
        (lemmas.dual_balances, lambda players, chosen: lemmas.dual(players, chosen)[1:]),
        (lemmas.singleton_identity, lambda market, i: 0),
    ],
)
def test_a_wrong_formula_is_refuted(identities, mistake):
    assert first_residual(identities(Market(3), mistake)) is not None


def test_the_command():
    command = [sys.executable, "-m", "proofs_checks.symbolic", "--max-players", "2"]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert (ran.stdout.count("proved"), ran.stdout.count("refuted")) == (5, 1)
