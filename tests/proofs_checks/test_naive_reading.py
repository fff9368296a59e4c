"""The checker agrees with a naive reading of its specification, also where one condition fails."""

from fractions import Fraction
from functools import cache
from random import Random

import pytest
from flint import fmpq_mat
from forgeries import KINDS, corpus, dense_certificates
from naive_checker import Naive
from reference import indicator, paid, rank
from support import FULL

from proofs_checks import Accepted, Check, Malformed, Rejected, check
from proofs_checks.claims import REFERENCES
from proofs_checks.span import Span

# The conditions that, for each kind, some certificate of the full corpus fails alone.
ALONE = {
    "table": {"efficiency", "1", "2", "3", "4", "rationality"},
    "bounds": {"1", "2", "3", "4", "rationality", "least", "least 2"},
    "costs": {"efficiency", "1", "2", "3", "4"},
    "one market": {"step", "owen", "singleton"},
    "boxes": {"2", "3", "4", "owen", "singleton"},
    "dense": {"3"},
    "markets": {"1", "2", "3", "owen", "singleton"},
    "tree": {"2", "3", "owen"},
    "capacities": {"2", "3", "plans", "prices", "owen"},
    "linear": {"2", "plans", "prices", "owen"},
    "market leaves": {"2", "3", "owen"},
    "resource leaves": {"2", "3", "prices", "owen"},
    "netting": {"2", "3", "owen"},
}


def summary(naive):
    """What `check` must return for a certificate that has no fault."""
    document, levels = naive.document, naive.document["levels"]
    first = document.get("least_core", {}).get("level") or (levels and levels[0])
    is_free = naive.kind == "uncapacitated"
    applies = {
        "optimality": True,
        "core-membership": not levels or Fraction(levels[0]["excess"]) >= 0,
        "characterization-set": True,
        "single-step-primal-dual": is_free and len(naive.markets) == 1,
        "linear-production-form": "demand" in document["game"],
        "owen-core-point": naive.kind != "explicit",
        "singleton-core": is_free,
    }
    return Accepted(
        document["concept"],
        tuple(document["game"]["players"]),
        tuple(map(Fraction, document["allocation"])),
        tuple(
            Check(claim, "verified" if applies[claim] else "not-applicable", REFERENCES[claim])
            for claim in applies
        ),
        Fraction(first["excess"]) if first else None,
        tuple(naive.entry[frozenset([i])] for i in range(naive.n)),
        "transfer" not in document if is_free else None,
    )


@cache
def judged(kind):
    """Each certificate, the conditions it fails, and its summary if it fails none."""
    if kind == "dense":
        documents = [*dense_certificates(0, 8), *dense_certificates(1, 8)]
    else:
        documents = corpus(kind, (5 if kind == "boxes" else 24) // (1 if FULL else 4), 16)
    results = []
    for document in documents:
        naive = Naive(document)
        # A nudged capacity can turn a priced game into an uncapacitated one, which has other keys.
        if ("plans" in document) == (naive.kind not in ("explicit", "uncapacitated", "netting")):
            naive.optimality()
            naive.other_claims()
            results.append((document, naive.faults, None if naive.faults else summary(naive)))
    return results


@pytest.mark.parametrize("kind", [*KINDS, "dense"])
def test_the_same_verdict(kind):
    for document, broken, expected in judged(kind):
        try:
            assert check(document) == expected, (broken, document)
        except Rejected as error:
            assert broken and error.claim in REFERENCES, document
        except Malformed as error:
            assert "second plan" in str(error) or "a leaf needs" in str(error)
    alone = {name for _, broken, _ in judged(kind) if len(broken) == 1 for name in broken}
    assert alone >= ALONE[kind] if FULL else alone


@pytest.mark.parametrize("seed", range(6))
def test_entry_levels_on_dense_chains(seed):
    """Every coalition of 11 players against elimination, on a chain with fractional pivots."""
    rng, n = Random(seed), 11
    span, chain = Span(n, seed), [2**n - 1]
    while len(chain) < n:
        if rank([*chain, mask := rng.randrange(2**n)], n) > len(chain):
            span.add(mask, len(chain))
            chain.append(mask)
    inverse = fmpq_mat([indicator(mask, n) for mask in chain]).inv()
    signatures, level_by_length = span.signatures()
    for mask in range(2**n):
        weights = (fmpq_mat([indicator(mask, n)]) * inverse).entries()
        expected = max((k for k, weight in enumerate(weights) if weight), default=0)
        assert level_by_length[paid(signatures, mask).bit_length()] == expected
        assert mask % 16 or span.entry_level(mask) == expected
