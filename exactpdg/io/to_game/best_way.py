"""Which of the ways to read a column of labels is meant. Where two fit, none is guessed."""

from ...errors import InputError, unsettled
from ..options import ReadOptions
from ..to_cells.cell import Cell
from .coalition_values import order_remedies
from .labels import Way, mask_digits, mask_way, named_ways


def is_whole(way: Way, options: ReadOptions) -> bool:
    """Whether no name is misspelt or stray, which `--missing` must not hide."""
    if way.has_everyone:
        return True
    singles = {1 << player for player in range(len(way.players))}
    return options.missing == "split" and singles < set(way.masks) - {0}


def fits(way: Way, options: ReadOptions) -> bool:
    """Whether it makes a game, once `--missing` has filled its gaps."""
    if way.complete:
        return True
    return bool(options.missing) and not way.repeat and is_whole(way, options)


def _nearness(way: Way) -> tuple[bool, int, bool]:
    return not way.has_everyone, way.absent, bool(way.repeat)


def _may_be_run_together(fitting: list[Way]) -> bool:
    """With coalitions absent, AB, AC, BC and N could be three players alone, or three pairs."""
    if not fitting:
        return False
    first = fitting[0]
    n = len(first.players)
    if any(1 < mask.bit_count() < n for mask in first.masks):
        return False
    return any(len(way.players) <= n + 1 and way.masks != first.masks for way in fitting)


def _as_masks(cells: list[Cell], by_name: list[Way], options: ReadOptions) -> Way | None:
    """The labels as numbers in `--order`.

    Without that flag, labels that do as well as masks as they do `by_name` end in an error: one
    that asks for the order, or the one about a repeat that the way returned will cause.
    """
    digits = mask_digits([cell.text for cell in cells])
    if digits is None:
        return None
    way = mask_way(*digits, options.order or "binary", options)
    if way is None or options.order:
        return way
    if any(other.absent < way.absent for other in by_name):
        return None
    if way.repeat:
        return way
    if options.missing or way.absent < len(cells):
        cause = "the coalitions are bit masks, and the order of the bits is never guessed"
        raise unsettled(cells[0].place, cause, *order_remedies(("binary", "binary-high")))
    return None


def best_way(cells: list[Cell], options: ReadOptions) -> Way | None:
    """The one way that fits, or else the nearest, whose faults make the most useful message."""
    ways = list(named_ways([cell.text for cell in cells], options))
    complete = [way for way in ways if way.complete]
    fitting = [way for way in ways if fits(way, options)]
    if len({tuple(way.masks) for way in complete}) > 1 or _may_be_run_together(fitting):
        raise InputError(f"{cells[-1].place}: the labels split in two ways; join the names with +")
    if complete:
        return complete[0]
    if options.order or not fitting:
        if masks := _as_masks(cells, ways, options):
            return masks
    if fitting:
        return fitting[0]
    return min(ways, key=_nearness, default=None)


def _is_most_of_a_game(way: Way, options: ReadOptions) -> bool:
    """Any column of n names has n coalitions of one. With `--missing`, n − 1 may make a game."""
    n = len(way.players)
    coalitions = len(set(way.masks))
    if n < 2 or not is_whole(way, options):
        return False
    if options.missing:
        return coalitions >= n - 1
    return coalitions > n and way.absent < len(way.masks)


def is_coalition_column(cells: list[Cell], options: ReadOptions) -> bool:
    """Whether these labels, under no telling header, are most of a game's coalitions."""
    ways = named_ways([cell.text for cell in cells], options)
    return len(cells) > 2 and any(_is_most_of_a_game(way, options) for way in ways)
