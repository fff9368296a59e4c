"""Trees of a certificate, as their nodes in preorder."""


def complete_tree(depth, leaf, player=1):
    """It branches on players 1 to `depth` in turn, and has this leaf at every end."""
    if player > depth:
        return [leaf]
    below = complete_tree(depth, leaf, player + 1)
    return [player, *below, *below]


def full_tree(n, m):
    """Version 2, for m markets: a leaf with no discounts for each coalition of n players."""
    return complete_tree(n, [""] * m)
