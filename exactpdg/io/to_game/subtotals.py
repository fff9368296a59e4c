"""Rows that may be totals. Only `--totals skip` removes one, and only if it is plainly meant."""

import re
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import groupby
from math import factorial, gcd, prod

from ...errors import Remedy, doubt
from ...games.scaling import scale_for, times
from ...quoting import quoted
from ..to_cells.cell import Cell
from ..to_table.amounts import Amounts
from ..to_table.names import filled_down
from ..to_table.table import TOTAL, Table, for_each

BEYOND_CHANCE = 100_000
_TOTAL_WORDS = re.compile(
    r"(grand|sub)?(total[es]?|totaal|totaux|sum|summe|gesamt\w*|somme|overall|all|grand|sub)"
    r"|weighted|average|avg|of|for|pool|compan(y|ies)|(player|market|hub|carrier)s?|\d+"
)


def _parts(demand: list[int], keys: list[list[str]]) -> list[int]:
    """For each row, of how many others it is the sum: a group, a run, or all above or below."""
    parts, rows = [0] * len(demand), list(range(len(demand)))

    def test(group: list[int], candidates: list[int]) -> None:
        total, count = sum(demand[k] for k in group), sum(bool(demand[k]) for k in group)
        inside = set(group)
        for k in candidates:
            if 0 <= k < len(demand) and demand[k] * (1 + (k in inside)) == total > 0:
                parts[k] = max(parts[k], count - (k in inside))

    for names in keys:
        groups = defaultdict(list)
        for k in rows:
            groups[names[k]].append(k)
        for group in groups.values():
            test(group, group)
        for run in (list(run) for _, run in groupby(rows, names.__getitem__)):
            test(run, [run[0] - 1, run[-1] + 1])
    test(rows, [0, rows[-1]])
    test([k for k in rows[:-1] if not parts[k]], rows[-1:])
    return parts


def _odds(demand: list[int], parts: list[int], rows: list[int]) -> int:
    """Against these rows all being sums by chance. A sum d of k parts has about d·k! to one."""
    if not all(parts[k] for k in rows):
        return 0
    sums = list({(demand[k], min(parts[k], 6)) for k in rows if parts[k] > 1})[:20]
    return prod(size * factorial(k) for size, k in sums) * (5 if sums[1:] else 1)


def _rest(name: str, headers: set[str]) -> str:
    """What a name says beside the words of a total and of the header."""
    words = re.findall(r"[^\W_]+", name.casefold())
    kept = (
        w for w in words if not _TOTAL_WORDS.fullmatch(w) and w.removesuffix("s") not in headers
    )
    return " ".join(kept)


def _suspects(table: Table, value: Amounts) -> list[tuple[str, list[int], bool]]:
    """A role, the rows of one name, and whether they are totals beyond doubt."""
    exact = [value.peek(record["demand"]) or Fraction(0) for record in table.records]
    whole = times(exact, scale_for(exact, len(exact)))
    divisor, found = gcd(*whole) or 1, list[tuple[str, list[int], bool]]()
    demand = [amount // divisor for amount in whole]
    keys = {k: [r[k].text for r in table.records] for k in ("player", "market") if k in table.heads}
    parts = _parts(demand, [filled_down(names) for names in keys.values()])
    headers = {
        w for cells in table.heads.values() for c in cells for w in c.text.casefold().split()
    }
    named = {name for names in keys.values() for name in {*names} if TOTAL.fullmatch(name[:1000])}
    others = {_rest(name, headers) for names in keys.values() for name in {*names} - named if named}
    for role, names in keys.items():
        rows_of = defaultdict(list)
        for k, name in enumerate(names):
            rows_of[name].append(k)
        shapes = {name: re.sub(r"\d+|\b\w\b", "#", name) for name in rows_of}
        series = Counter(shapes.values())
        for name, rows in rows_of.items():
            odds = _odds(demand, parts, rows)
            if not odds and name not in named:
                continue
            cells = (c for k in rows for key, c in table.records[k].items() if key != "capacity")
            has_gaps = any(cell.blank for cell in cells)
            if name in named and (len(rows_of) > 1 or _rest(name, headers) or role == "player"):
                rest = _rest(name, headers)
                mean = (sum(exact) - exact[rows[0]]) / max(1, len(exact) - 1)
                is_mean = (
                    rest == "mean" and rows == [len(exact) - 1] and abs(exact[rows[0]] - mean) < 1
                )
                is_mean &= demand[rows[0]] >= 100  # or it may well be chance
                is_plain = not rest or has_gaps or is_mean or bool(odds and rest in others)
                found.append((role, rows, is_plain or 10 * odds >= BEYOND_CHANCE))
            elif odds > 1 and 2 * series[shapes[name]] <= len(rows_of) > 2:  # not one of A, B, C
                found.append((role, rows, has_gaps or odds >= BEYOND_CHANCE))
    return found


def drop_totals(table: Table, value: Amounts) -> None:
    """`--totals keep` for a company called Total does not vouch for the sums too."""
    options, records = table.options, table.records
    suspects = [
        (records[rows[0]][role], role, rows, c) for role, rows, c in _suspects(table, value)
    ]
    has_named = any(TOTAL.fullmatch(cell.text[:1000]) for cell, *_ in suspects)
    keep_sums = ("--accept", "sums") if has_named else ("--totals", "keep")
    dropped, doubts = dict[Cell, Remedy](), []
    for cell, role, rows, certain in suspects:
        is_named = bool(TOTAL.fullmatch(cell.text[:1000]))
        flags = ("--totals", "keep") if is_named else keep_sums
        if (options.totals == "keep" == flags[1]) or (not is_named and "sums" in options.accept):
            continue
        keep = Remedy("If that is a real name", flags)
        if certain:
            dropped |= {records[k][role]: keep for k in rows}
            continue
        numbers = dict.fromkeys(records[k]["demand"].row for k in rows)
        why = "it is named like one" if is_named else f"row {min(numbers)} is the sum of other rows"
        cause = f"{quoted(cell.text)} was read as a {role}, but may be a total: {why}"
        skip = for_each("If it is a total", "--skip-row", numbers)
        if cell.row not in numbers:  # a market that runs down a column
            skip = Remedy("If it is a total", ("--ignore-column", "HEADER"))
        doubts.append(doubt(cause, skip, keep))
    before = sum(value.peek(record["demand"]) or 0 for record in records)
    table.drop_totals(dropped, next(iter(dropped.values()), None))
    kept = sum(value.peek(record["demand"]) or 0 for record in table.records)
    if not dropped or before % (kept or 1):  # else the totals confirm the rows that are left
        table.notes += doubts
