"""docs/certificate.md, read literally and slowly. It shares nothing with either package.

It takes a well-formed certificate, and gathers in `faults` the conditions that it fails.
"""

from fractions import Fraction


def players_of(text):
    if text.startswith("0x"):
        return frozenset(i for i in range(400) if int(text, 16) >> i & 1)
    runs = [[int(end) for end in run.split("-")] for run in text.split(",")]
    return frozenset(i for run in runs for i in range(run[0] - 1, run[-1]))


def exact(value):
    return [exact(v) for v in value] if isinstance(value, list) else Fraction(value)


def dot(a, b):
    return sum(p * q for p, q in zip(a, b, strict=True))


class Naive:
    def __init__(self, document):
        self.document, self.game = document, document["game"]
        self.sign = -1 if self.game.get("sense") == "cost" else 1
        self.x = [self.sign * share for share in exact(document["allocation"])]
        self.n = n = len(self.x)
        self.all = [frozenset(i for i in range(n) if k >> i & 1) for k in range(2**n)]
        self.entry = dict.fromkeys(self.all, 0)
        self.kind, self.faults = self.game["kind"], set()
        if self.kind == "explicit":
            self.table = dict(
                zip(self.all, [0, *(self.sign * v for v in exact(self.game["values"]))])
            )
        elif self.kind == "netting":
            self.read_meters()
        elif self.kind == "linear-production":
            self.uses, self.sells, self.owns = (
                exact(self.game[k]) for k in ("technology", "prices", "endowments")
            )
        else:
            self.read_markets()

    def read_meters(self):
        self.periods, c = list(zip(*exact(self.game["net"]))), exact(self.game["profit"])
        self.c = c if isinstance(c, list) else [c] * len(self.periods)
        self.table = {
            s: sum(
                c * min(sum(max(0, a[i]) for i in s), sum(max(0, -a[i]) for i in s))
                for c, a in zip(self.c, self.periods)
            )
            for s in self.all
        }

    def read_markets(self):
        n, self.d = self.n, exact(self.game["demand"])
        self.a = [[max(a, 0) for a in row] for row in exact(self.game["profit"])]
        self.markets = markets = range(len(self.d[0]))
        unlimited = sum(map(sum, self.d)) + 1
        self.q = [q if q is None else exact(q) for q in self.game.get("capacity", [None] * n)]
        pairs = [(i, j) for i in range(n) for j in markets]
        self.uses = [[int(r in (i, n + j)) for i, j in pairs] for r in range(n + len(markets))]
        self.sells = [self.a[i][j] for i, j in pairs]
        self.owns = [
            [(unlimited if q is None else q) * (r == i) for r in range(n)] + self.d[i]
            for i, q in enumerate(self.q)
        ]
        self.ranked = [sorted(range(n), key=lambda i, j=j: (-self.a[i][j], i)) for j in markets]
        loads = [
            sum(
                self.d[k][j]
                for j in markets
                if self.a[i][j] > 0
                for k in self.ranked[j][self.ranked[j].index(i) :]
            )
            for i in range(n)
        ]
        if all(q is None or load <= q for q, load in zip(self.q, loads)):
            self.kind = "uncapacitated"
            self.table = {
                s: sum(
                    max((self.a[i][j] for i in s), default=0) * sum(self.d[i][j] for i in s)
                    for j in markets
                )
                for s in self.all
            }

    def require(self, name, holds):
        if not holds:
            self.faults.add(name)

    def stock(self, s):
        return [sum(self.owns[i][r] for i in s) for r in range(len(self.uses))]

    def are_feasible(self, prices):
        return min(prices) >= 0 and all(
            dot(prices, recipe) >= c for recipe, c in zip(zip(*self.uses), self.sells)
        )

    def earned(self, name, plan, s):
        y = [exact(plan.get(str(k + 1), 0)) for k in range(len(self.sells))]
        self.require(
            name, min(y) >= 0 and all(dot(row, y) <= b for row, b in zip(self.uses, self.stock(s)))
        )
        return dot(self.sells, y)

    def upper(self, s):
        if "plans" not in self.document:
            return self.table[s]
        if "tree" in self.document:
            return -(10**99)  # the tree alone bounds v
        return min((dot(p, self.stock(s)) for p in exact(self.document["prices"])), default=10**99)

    def value(self, s):
        if "plans" not in self.document:
            return self.table[s]
        plans = {players_of(p["members"]): p["plan"] for p in self.document["plans"]}
        plan = (plans | {self.all[-1]: self.document["owen"]["plan"]}).get(s)
        if "tree" in self.document:
            self.require("plans", plan is not None)
            return self.earned("plans", plan or {}, s)
        self.require("plans", plan is not None and self.earned("plans", plan, s) == self.upper(s))
        return self.upper(s)

    def rest(self, weights, basis):
        """What is left of a vector once the span is taken out."""
        vector = [Fraction(sum(w for s, w in weights if i in s)) for i in range(self.n)]
        for pivot, row in basis:
            if factor := vector[pivot]:
                vector = [a - factor * b if b else a for a, b in zip(vector, row)]
        return vector

    def levels(self, x, levels, prefix=""):
        """Conditions 1 to 3. Returns the rank, and the floor ε_t(S) of each coalition."""
        self.require(prefix + "efficiency", sum(x) == self.value(self.all[-1]))
        basis, outside = [(0, [1] * self.n)], set(self.all[1:-1])
        floor = dict.fromkeys(self.all, min([0, *(exact(k["excess"]) for k in levels[:1])]))
        room = {s: sum(x[i] for i in s) - self.upper(s) for s in self.all}
        for k, level in enumerate(levels, 1):
            e = exact(level["excess"])
            listed = [
                (players_of(c["members"]), exact(c["weight"]), e) for c in level["coalitions"]
            ]
            self.require(prefix + "1", listed)
            listed += [
                (frozenset([b["player"] - 1]), exact(b["weight"]), 0)
                for b in level.get("bounds", [])
            ]
            for s, weight, stated in listed:
                self.require(
                    prefix + "1", s in outside and sum(x[i] for i in s) - self.value(s) == stated
                )
                self.require(prefix + "2", weight > 0)
            self.require(prefix + "2", not any(self.rest([(s, w) for s, w, _ in listed], basis)))
            self.require(prefix + "3", all(room[s] >= e for s in outside))
            self.entry |= dict.fromkeys(() if prefix else outside, k)
            floor |= {s: max(floor[s], e) if k > 1 else e for s in outside}
            for s, _, _ in listed:
                if any(row := self.rest([(s, 1)], basis)):
                    pivot = next(i for i, a in enumerate(row) if a)
                    basis.append((pivot, [a / row[pivot] for a in row]))
            outside = {
                s for s in outside if len(basis) < self.n and any(self.rest([(s, 1)], basis))
            }
        return len(basis), floor

    def leaf_worth(self, leaf):
        """Version 3: w for every player."""
        unit, *tops = exact(leaf)
        if self.kind == "netting":
            worth = [0] * self.n
            for c, a in zip(self.c, self.periods):
                if min(a) < 0 < max(a):
                    tilt = max(-unit, min(unit, dot(tops, a) // sum(map(abs, a)))) / unit
                    worth = [w + c * (abs(own) - tilt * own) / 2 for w, own in zip(worth, a)]
            return worth
        prices = [top / unit for top in tops]
        if self.kind != "linear-production":
            prices = [max(0, *(a - b for a, b in zip(row, prices))) for row in self.a] + prices
        self.require("prices", self.are_feasible(prices))
        return [dot(prices, owned) for owned in self.owns]

    def tree(self, floor):
        nodes, step = list(self.document["tree"]["nodes"]), self.document["tree"].get("step")

        def node(required, free):
            entry = nodes.pop(0) if nodes else 0
            if isinstance(entry, int):
                if entry - 1 not in free:
                    return self.require("tree", False)
                node(required, free - {entry - 1})
                return node(required | {entry - 1}, free - {entry - 1})
            allowed, beta = required | free, {}
            if step is None:
                gain = [x - w for x, w in zip(self.x, self.leaf_worth(entry))]
                return covered(required, allowed, gain)
            for j in self.markets:
                first, *others = [int(c) for c in entry[j].split()] or [0] * (len(free) + 1)
                best = max((self.a[i][j] for i in allowed), default=0)
                for k, c in (
                    dict.fromkeys(required, first) | dict(zip(sorted(free), others))
                ).items():
                    beta[k, j] = best - exact(step) * c
            gain = {
                i: self.x[i]
                - sum(
                    self.d[k][j] * (b * (k == i) + max(0, self.a[i][j] - b))
                    for (k, j), b in beta.items()
                )
                for i in allowed
            }
            covered(required, allowed, gain)

        def covered(required, allowed, gain):
            for s in self.all:
                if required <= s <= allowed:
                    self.require("3", sum(gain[i] for i in s) >= floor[s])

        node(frozenset(), frozenset(range(self.n)))
        self.require("tree", not nodes)

    def optimality(self):
        document = self.document
        if self.kind == "explicit" and document["concept"] == "nucleolus":
            self.require(
                "rationality", all(x >= self.table[frozenset([i])] for i, x in enumerate(self.x))
            )
        else:
            self.require(
                "rationality", not any(level.get("bounds") for level in document["levels"])
            )
        self.require("prices", all(map(self.are_feasible, exact(document.get("prices", [])))))
        rank, floor = self.levels(self.x, document["levels"])
        self.require("4", rank == self.n)
        if "tree" in document:
            self.tree(floor)

    def steps(self):
        leader, fixed, previous = self.ranked[0][0], set(), 0
        z = [self.a[leader][0] * d[0] - x for d, x in zip(self.d, self.x)]
        for level in self.document["levels"]:
            listed = [(players_of(c["members"]), exact(c["weight"])) for c in level["coalitions"]]
            chosen, e = listed[-1][0] if listed else frozenset(), exact(level["excess"])
            fresh = sorted(chosen - fixed)
            dual = [(self.all[-1] - {i}, 1) for i in fresh] + [(chosen, 1)]
            surplus = sum(self.a[leader][0] * self.d[i][0] - z[i] * (i in fixed) for i in chosen)
            self.require(
                "step", leader not in chosen and fresh and listed == dual and e >= previous
            )
            self.require("step", all(z[i] == e for i in fresh))
            self.require("step", surplus - self.table[chosen] == e * (1 + len(fresh)))
            fixed, previous = fixed | chosen, e

    def singleton(self, owen):
        leads = [
            self.a[r[0]][j] - self.a[r[min(1, self.n - 1)]][j] for j, r in enumerate(self.ranked)
        ]
        moves = any(exact(level["excess"]) for level in self.document["levels"])
        if (transfer := self.document.get("transfer")) is None:
            idle = not any(
                leads[j] * self.d[k][j] for j in self.markets for k in self.ranked[j][1:]
            )
            return self.require("singleton", idle and self.x == owen and not moves)
        j, payer, payee = (transfer[key] - 1 for key in ("market", "from", "to"))
        self.require("singleton", payer != payee == self.ranked[j][0] and moves)
        self.require("singleton", 0 < exact(transfer["amount"]) <= leads[j] * self.d[payer][j])

    def other_claims(self):
        document, levels = self.document, self.document["levels"]
        listed = sum(len(level["coalitions"]) + len(level.get("bounds", [])) for level in levels)
        self.require("count", 1 + listed <= 2 * self.n - 1)
        is_empty = bool(levels) and exact(levels[0]["excess"]) < 0
        if least := document.get("least_core"):
            self.require("least", not least["level"].get("bounds"))
            self.levels(
                [self.sign * x for x in exact(least["allocation"])], [least["level"]], "least "
            )
        else:
            self.require("least", not (is_empty and levels[0].get("bounds")))
        if self.kind == "explicit":
            return
        self.require("core", not is_empty)
        prices = exact(document["owen"]["prices"])
        if self.kind == "netting":
            triples = list(zip(prices, self.c, self.periods))
            paid = sum(a * (p if a > 0 else p - c) for p, c, net in triples for a in net)
            self.require("owen", all(0 <= p <= c for p, c, _ in triples))
            return self.require("owen", paid == self.table[self.all[-1]])
        earned = self.earned("owen", document["owen"]["plan"], self.all[-1])
        self.require(
            "owen", self.are_feasible(prices) and dot(prices, self.stock(self.all[-1])) == earned
        )
        self.require("lemma 1", self.kind == "linear-production" or earned == sum(self.x))
        if self.kind == "uncapacitated":
            self.singleton([dot(prices, row) for row in self.owns])
            if len(self.markets) == 1:
                self.steps()
