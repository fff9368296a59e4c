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
        self.document = document
        self.game = document["game"]
        self.sign = -1 if self.game.get("sense") == "cost" else 1
        self.x = [self.sign * share for share in exact(document["allocation"])]
        n = len(self.x)
        self.n = n
        self.all = [frozenset(i for i in range(n) if k >> i & 1) for k in range(2**n)]
        self.entry = dict.fromkeys(self.all, 0)
        self.kind = self.game["kind"]
        self.faults = set()
        if self.kind == "explicit":
            values = [self.sign * value for value in exact(self.game["values"])]
            self.table = dict(zip(self.all, [0, *values]))
        elif self.kind == "netting":
            self.read_meters()
        elif self.kind == "linear-production":
            self.uses = exact(self.game["technology"])
            self.sells = exact(self.game["prices"])
            self.owns = exact(self.game["endowments"])
        else:
            self.read_markets()

    def read_meters(self):
        self.periods = list(zip(*exact(self.game["net"])))
        c = exact(self.game["profit"])
        self.c = c if isinstance(c, list) else [c] * len(self.periods)
        self.table = {s: self.netted(s) for s in self.all}

    def netted(self, s):
        earned = 0
        for c, a in zip(self.c, self.periods):
            surplus = sum(max(0, a[i]) for i in s)
            need = sum(max(0, -a[i]) for i in s)
            earned += c * min(surplus, need)
        return earned

    def read_markets(self):
        """α, d and q, and the linear production game of Lemma 1."""
        n = self.n
        self.d = exact(self.game["demand"])
        self.a = [[max(a, 0) for a in row] for row in exact(self.game["profit"])]
        self.q = [q if q is None else exact(q) for q in self.game.get("capacity", [None] * n)]
        self.markets = range(len(self.d[0]))

        products = [(i, j) for i in range(n) for j in self.markets]
        resources = range(n + len(self.markets))
        self.uses = [[int(r in (i, n + j)) for i, j in products] for r in resources]
        self.sells = [self.a[i][j] for i, j in products]
        unlimited = sum(map(sum, self.d)) + 1
        self.owns = []
        for i, q in enumerate(self.q):
            capacities = [0] * n
            capacities[i] = unlimited if q is None else q
            self.owns.append(capacities + self.d[i])

        self.ranked = [self.ranking(j) for j in self.markets]
        if all(q is None or self.load(i) <= q for i, q in enumerate(self.q)):
            self.kind = "uncapacitated"
            self.table = {s: self.led(s) for s in self.all}

    def ranking(self, j):
        return sorted(range(self.n), key=lambda i: (-self.a[i][j], i))

    def load(self, i):
        load = 0
        for j, ranked in enumerate(self.ranked):
            if self.a[i][j] > 0:
                load += sum(self.d[k][j] for k in ranked[ranked.index(i) :])
        return load

    def led(self, s):
        """What a coalition earns if its leader in each market serves all its demand."""
        earned = 0
        for j in self.markets:
            best = max((self.a[i][j] for i in s), default=0)
            earned += best * sum(self.d[i][j] for i in s)
        return earned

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
        self.require(name, min(y) >= 0)
        self.require(name, all(dot(row, y) <= b for row, b in zip(self.uses, self.stock(s))))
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
        basis = [(0, [1] * self.n)]
        outside = set(self.all[1:-1])
        floor = dict.fromkeys(self.all, min([0, *(exact(k["excess"]) for k in levels[:1])]))
        room = {s: sum(x[i] for i in s) - self.upper(s) for s in self.all}
        for k, level in enumerate(levels, 1):
            e = exact(level["excess"])
            listed = [
                (players_of(c["members"]), exact(c["weight"]), e) for c in level["coalitions"]
            ]
            self.require(prefix + "1", listed)
            for bound in level.get("bounds", []):
                listed.append((frozenset([bound["player"] - 1]), exact(bound["weight"]), 0))
            for s, weight, stated in listed:
                is_tight = s in outside and sum(x[i] for i in s) - self.value(s) == stated
                self.require(prefix + "1", is_tight)
                self.require(prefix + "2", weight > 0)
            self.require(prefix + "2", not any(self.rest([(s, w) for s, w, _ in listed], basis)))
            self.require(prefix + "3", all(room[s] >= e for s in outside))
            if not prefix:
                self.entry |= dict.fromkeys(outside, k)
            floor |= {s: max(floor[s], e) if k > 1 else e for s in outside}
            for s, _, _ in listed:
                self.extend(basis, s)
            if len(basis) == self.n:
                outside = set()
            outside = {s for s in outside if any(self.rest([(s, 1)], basis))}
        return len(basis), floor

    def extend(self, basis, s):
        row = self.rest([(s, 1)], basis)
        if any(row):
            pivot = next(i for i, a in enumerate(row) if a)
            basis.append((pivot, [a / row[pivot] for a in row]))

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

    def discounted_worth(self, leaf, required, free):
        """Version 2: w for each player of the node."""
        step = exact(self.document["tree"]["step"])
        allowed = required | free
        worth = dict.fromkeys(allowed, 0)
        for j in self.markets:
            first, *others = [int(c) for c in leaf[j].split()] or [0] * (len(free) + 1)
            discounts = dict.fromkeys(required, first) | dict(zip(sorted(free), others))
            best = max((self.a[i][j] for i in allowed), default=0)
            for k, discount in discounts.items():
                beta = best - step * discount
                worth[k] += self.d[k][j] * beta
                for i in allowed:
                    worth[i] += self.d[k][j] * max(0, self.a[i][j] - beta)
        return worth

    def leaf(self, leaf, required, free, floor):
        if "step" in self.document["tree"]:
            worth = self.discounted_worth(leaf, required, free)
        else:
            worth = self.leaf_worth(leaf)
        allowed = required | free
        gain = {i: self.x[i] - worth[i] for i in allowed}
        for s in self.all:
            if required <= s <= allowed:
                self.require("3", sum(gain[i] for i in s) >= floor[s])

    def tree(self, floor):
        nodes = list(self.document["tree"]["nodes"])

        def visit(required, free):
            entry = nodes.pop(0) if nodes else 0
            if not isinstance(entry, int):
                self.leaf(entry, required, free, floor)
            elif entry - 1 in free:
                player = {entry - 1}
                visit(required, free - player)
                visit(required | player, free - player)
            else:
                self.faults.add("tree")

        visit(frozenset(), frozenset(range(self.n)))
        self.require("tree", not nodes)

    def optimality(self):
        document = self.document
        if self.kind == "explicit" and document["concept"] == "nucleolus":
            for i, share in enumerate(self.x):
                self.require("rationality", share >= self.table[frozenset([i])])
        else:
            for level in document["levels"]:
                self.require("rationality", not level.get("bounds"))
        self.require("prices", all(map(self.are_feasible, exact(document.get("prices", [])))))
        rank, floor = self.levels(self.x, document["levels"])
        self.require("4", rank == self.n)
        if "tree" in document:
            self.tree(floor)

    def steps(self):
        leader = self.ranked[0][0]
        fixed = set()
        previous = 0
        z = [self.a[leader][0] * d[0] - x for d, x in zip(self.d, self.x)]
        for level in self.document["levels"]:
            listed = [(players_of(c["members"]), exact(c["weight"])) for c in level["coalitions"]]
            chosen = listed[-1][0] if listed else frozenset()
            e = exact(level["excess"])
            fresh = sorted(chosen - fixed)
            dual = [(self.all[-1] - {i}, 1) for i in fresh] + [(chosen, 1)]
            surplus = sum(self.a[leader][0] * self.d[i][0] for i in chosen)
            surplus -= sum(z[i] for i in chosen & fixed)
            self.require("step", leader not in chosen and fresh)
            self.require("step", listed == dual)
            self.require("step", e >= previous)
            self.require("step", all(z[i] == e for i in fresh))
            self.require("step", surplus - self.table[chosen] == e * (1 + len(fresh)))
            fixed |= chosen
            previous = e

    def singleton(self, owen):
        leads = [
            self.a[r[0]][j] - self.a[r[min(1, self.n - 1)]][j] for j, r in enumerate(self.ranked)
        ]
        moves = any(exact(level["excess"]) for level in self.document["levels"])
        transfer = self.document.get("transfer")
        if transfer is None:
            spare = [leads[j] * self.d[k][j] for j in self.markets for k in self.ranked[j][1:]]
            self.require("singleton", not any(spare) and self.x == owen and not moves)
            return
        j, payer, payee = (transfer[key] - 1 for key in ("market", "from", "to"))
        self.require("singleton", payer != payee == self.ranked[j][0] and moves)
        self.require("singleton", 0 < exact(transfer["amount"]) <= leads[j] * self.d[payer][j])

    def other_claims(self):
        document = self.document
        levels = self.document["levels"]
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
            self.require("owen", paid == self.table[self.all[-1]])
            return
        earned = self.earned("owen", document["owen"]["plan"], self.all[-1])
        self.require(
            "owen", self.are_feasible(prices) and dot(prices, self.stock(self.all[-1])) == earned
        )
        self.require("lemma 1", self.kind == "linear-production" or earned == sum(self.x))
        if self.kind == "uncapacitated":
            self.singleton([dot(prices, row) for row in self.owns])
            if len(self.markets) == 1:
                self.steps()
