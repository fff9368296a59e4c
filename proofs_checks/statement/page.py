"""The figures as they are printed, and the two sections of a report that hold them."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from ..coalitions import members
from ..games.game import Row
from ..rationals import Rational, text
from .figures import Part, fingerprint, nearest, settle, totals
from .template import fill, template

MOST_PLACES = 30
INPUT_ROWS, INPUT_CELLS, FEWEST_ROWS = 5_000, 50_000, 31
FEW_PLAYERS, LISTED = 8, 12
Fields = dict[str, Any]


def _places(amount: Rational) -> int | None:
    """How many decimals write it exactly."""
    return next((k for k in range(MOST_PLACES + 1) if 10**k % amount.denominator == 0), None)


def _decimal(amount: Rational, places: int) -> str:
    units = nearest(amount * 10**places)
    digits = text(abs(units)).zfill(places + 1)
    whole = digits[: len(digits) - places]
    groups = [whole[max(0, end - 3) : end] for end in range(len(whole), 0, -3)]
    return "-" * (units < 0) + ",".join(groups[::-1]) + f".{digits[len(whole) :]}" * bool(places)


def _percent(part: Rational, whole: Rational) -> str:
    return f"{_decimal(Fraction(100 * part, max(whole, -whole)), 1)}%" if whole else "n/a"


def _group(part: Part, mask: int) -> str:
    names = [part.game.players[i] for i in members(mask)]
    if len(names) > LISTED:
        names[LISTED - 2 :] = [f"{len(names) - LISTED + 2} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


class _Page:
    def __init__(self, parts: Sequence[Part], terms: Mapping[str, Any]) -> None:
        self.parts, self.terms, self.labels = parts, terms, terms.get("labels", [])
        self.unit, self.sign = parts[0].unit, parts[0].game.sign
        self.amounts = totals(parts, "amounts")
        # Two decimals, or more to show the unit, or three digits of the largest share.
        largest = max(max(x, -x) for x in totals(parts, "shares").values())
        self.places = max(2, _places(self.unit or 1) or 0)
        while 0 < largest * 10**self.places < 100 and self.places < MOST_PLACES:
            self.places += 1

    def money(self, amount: Rational) -> str:
        return _decimal(amount, self.places)

    def shown(self, amount: Rational) -> Rational:
        return Fraction(nearest(amount * 10**self.places), 10**self.places)

    def gap(self, amount: Rational) -> str:
        """A positive difference, which must not read as zero."""
        least = Fraction(1, 10**self.places)
        return self.money(amount) if self.shown(amount) else f"less than {self.money(least)}"

    def share_rows(self, parts: Sequence[Part]) -> list[Fields]:
        amounts, alone = totals(parts, "amounts"), totals(parts, "alone")
        total = sum(amounts.values())
        rows = [
            *zip(amounts, amounts.values(), alone.values()),
            ("Total", total, sum(alone.values())),
        ]
        return [
            {
                "name": name,
                "amount": self.money(amount),
                "alone": self.money(own),
                "gain": self.money(self.sign * (amount - own)),
                "rate": _percent(self.sign * (amount - own), own),
                "portion": _percent(amount, total),
                "last": k == len(amounts),
            }
            for k, (name, amount, own) in enumerate(rows)
        ]

    def accounts(self) -> Fields:
        """Each row adds up as it is printed."""
        payments, rows = settle(totals(self.parts, "surplus")), []
        takings, surplus = (totals(self.parts, key) for key in ("takings", "surplus"))
        for name, amount in self.amounts.items():
            flows = takings[name], max(0, -surplus[name]), max(0, surplus[name]), amount
            own, receives, pays, due = map(self.shown, flows)
            figures = map(self.money, (own, receives, pays, due - own - receives + pays, due))
            keys = "takings", "receives", "pays", "rounding", "amount"
            rows.append({"name": name, **dict(zip(keys, figures))})
        return {
            "has_accounts": True,
            "accounts": rows,
            "has_rounding": bool(self.unit) or any(r["rounding"] != self.money(0) for r in rows),
            "payments": [{"payer": a, "payee": b, "amount": self.money(x)} for a, b, x in payments],
            "has_payments": bool(payments),
        }

    def fault(self, part: Part) -> Fields:
        """What the signers must be told about one game. It is empty if there is nothing."""
        said: Fields = {} if part.has_core else {"no_core": True}
        if part.leaving:
            mask, gain = part.leaving
            said |= {
                "group": _group(part, mask),
                "one": mask.bit_count() == 1,
                "by": self.gap(gain),
            }
        if gap := sum(part.amounts) - sum(part.shares):
            said |= {
                "sum": self.money(sum(part.amounts)),
                "off": self.gap(max(gap, -gap)),
                "over": gap > 0,
            }
        return said

    def table(self, rows: Iterable[Row], most: int) -> Fields:
        """Figures are never rounded here: a column has the decimals it needs, or fractions."""
        listed = iter(rows)
        header = next(listed)
        most = max(FEWEST_ROWS, min(most, most * INPUT_CELLS // INPUT_ROWS // len(header)))
        body, columns = list(islice(listed, most + 1)), []
        for title, column in zip(header, zip(*body[:most])):
            needed = [None if isinstance(cell, str) else _places(cell) for cell in column]
            least = self.places * (title in ("Price", "Cost", "Profit", "Value"))
            places = max(least, *(k or 0 for k in needed))
            cells = [
                cell
                if isinstance(cell, str)
                else text(cell)
                if k is None
                else _decimal(cell, places)
                for cell, k in zip(column, needed)
            ]
            is_figure = not all(isinstance(cell, str) for cell in column)
            columns.append([{"text": cell, "figure": is_figure} for cell in (title, *cells)])
        head, *lines = map(list, zip(*columns))
        return {"head": head, "rows": [{"cells": row} for row in lines], "cut": bool(body[most:])}

    def details(self, part: Part, label: str) -> Fields:
        most, names = INPUT_ROWS // len(self.parts), part.game.players
        plan: list[Row] = [["Market", "Served by", "Quantity", "Unit profit", "Profit"]]
        plan += [[market, names[i], y, a, y * a] for market, i, y, a in part.served or ()]
        return {
            "label": label,
            "faults": [fault] if (fault := self.fault(part)) else [],
            "shares": self.share_rows([part]),
            "plan": [self.table(plan, most)] if plan[1:] else [],
            "inputs": [self.table(part.game.rows(part.terms), most)],
        }

    def line(self, part: Part, label: str) -> Fields:
        amounts = dict(zip(part.game.players, part.amounts))
        cells = [
            {"name": name, "amount": self.money(amounts[name]) if name in amounts else "absent"}
            for name in (self.amounts if len(self.amounts) <= FEW_PLAYERS else ())
        ]
        return {"label": label, "cells": cells, "amount": self.money(sum(part.amounts))}

    def fields(self) -> Fields:
        parts, terms, labelled = self.parts, self.terms, list(zip(self.parts, self.labels or [""]))
        faults = [fault | {"label": label} for p, label in labelled if (fault := self.fault(p))]
        risk = 0 if faults else max(part.risk() for part in parts)
        ceiling = Fraction(-(-risk * 10**self.places // 1), 10**self.places)
        given = {key: terms.get(key) for key in ("title", "currency", "source", "each", "version")}
        return (
            given
            | (self.accounts() if all(part.takings for part in parts) else {})
            | {
                "cost": self.sign < 0,
                "doubts": terms.get("warnings", []),
                "notes": terms.get("notes", []),
                "faults": faults[:LISTED],
                "more_faults": str(len(faults) - LISTED) if faults[LISTED:] else "",
                "warned": bool(faults or terms.get("warnings")),
                "stable": not faults and risk <= 0,
                "risk": self.money(ceiling) if risk > 0 else "",
                "together": self.money(sum(totals(parts, "shares").values())),
                "apart": self.money(sum(totals(parts, "alone").values())),
                "shares": self.share_rows(parts),
                "rational": all(part.concept == "nucleolus" for part in parts),
                "unit": self.money(self.unit) if self.unit else "",
                "inexact": any(self.shown(x) != x for part in parts for x in part.amounts),
                "tie": any(part.terms.get("tie") for part in parts),
                "few": len(self.amounts) <= FEW_PLAYERS,
                "players": list(self.amounts),
                "lines": [self.line(part, label) for part, label in labelled if label],
                "games": [self.details(part, label) for part, label in labelled],
                "fingerprint": fingerprint(parts, self.labels),
            }
        )


def draw(parts: Sequence[Part], terms: Mapping[str, Any]) -> tuple[str, str]:
    """The HTML of page one, and of the plan and the inputs."""
    fields = _Page(parts, terms).fields()
    return fill(template("statement.html"), fields), fill(template("inputs.html"), fields)
