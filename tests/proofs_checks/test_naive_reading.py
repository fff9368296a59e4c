"""The checker agrees with a naive reading of its specification, also where one condition fails."""

import re
from fractions import Fraction
from functools import cache
from random import Random

import pytest
from chains import independent_chain
from flint import fmpq_mat
from forgeries import KINDS, corpus, dense_certificates
from naive_checker import Naive
from reference import indicator, paid
from support import FULL

from proofs_checks import Accepted, Check, Malformed, Rejected, check
from proofs_checks.claims import REFERENCES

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
    document = naive.document
    levels = naive.document["levels"]
    first = levels[0] if levels else None
    if "least_core" in document:
        first = document["least_core"]["level"]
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
        documents = dense_certificates(0, 8)
        if FULL:
            documents += dense_certificates(1, 8)
    else:
        games = 5 if kind == "boxes" else 24
        documents = corpus(kind, games if FULL else games // 4, 16)
    results = []
    for document in documents:
        naive = Naive(document)
        # A nudged capacity can turn a priced game into an uncapacitated one, which has other keys.
        if ("plans" in document) == (naive.kind not in ("explicit", "uncapacitated", "netting")):
            naive.optimality()
            naive.other_claims()
            results.append((document, naive.faults, None if naive.faults else summary(naive)))
    return results


def outcome_of(document):
    try:
        return check(document)
    except (Rejected, Malformed) as error:
        return error


@pytest.mark.parametrize("kind", [*KINDS, "dense"])
@pytest.mark.sampled
def test_the_same_verdict(kind):
    for document, broken, expected in judged(kind):
        outcome = outcome_of(document)
        if isinstance(outcome, Rejected):
            assert broken, document
            assert outcome.claim in REFERENCES, document
        elif isinstance(outcome, Malformed):
            assert re.search("second plan|a leaf needs", str(outcome))
        else:
            assert outcome == expected, (broken, document)
    alone = {name for _, broken, _ in judged(kind) if len(broken) == 1 for name in broken}
    assert alone
    if FULL:
        assert alone >= ALONE[kind]


@pytest.mark.parametrize("seed", range(6))
def test_entry_levels_on_dense_chains(seed):
    """Every coalition of 11 players against elimination, on a chain with fractional pivots."""
    rng = Random(seed)
    n = 11
    span, chain = independent_chain(rng, n, anchor=seed)
    inverse = fmpq_mat([indicator(mask, n) for mask in chain]).inv()
    signatures, level_by_length = span.signatures()
    for mask in range(2**n):
        weights = (fmpq_mat([indicator(mask, n)]) * inverse).entries()
        expected = max((k for k, weight in enumerate(weights) if weight), default=0)
        assert level_by_length[paid(signatures, mask).bit_length()] == expected
        if mask % 16 == 0:
            assert span.entry_level(mask) == expected
