"""Chains of subspaces, for tests of condition 3."""

from reference import rank

from proofs_checks.span import Span


def independent_chain(rng, n, anchor):
    """N and n − 1 random coalitions, one a level. Returns their span and their masks."""
    span = Span(n, anchor)
    chain = [2**n - 1]
    while len(chain) < n:
        mask = rng.randrange(2**n)
        if rank([*chain, mask], n) > len(chain):
            span.add(mask, len(chain))
            chain.append(mask)
    return span, chain


def raised_from(floors, k, rise):
    """Floor k is higher by `rise`, and the later ones keep up with it."""
    return floors[:k] + [max(floor, floors[k] + rise) for floor in floors[k:]]
